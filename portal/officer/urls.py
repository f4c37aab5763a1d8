from django.urls import path

from portal.officer import consumption, register

urlpatterns = [
    path("", consumption.consumption, name="officer_home"),
    path("members/", register.members, name="officer_members"),
    path("members/csv/", register.members_csv, name="officer_members_csv"),
    path("members/add/", register.add_member, name="officer_add_member"),
    path("members/<int:pk>/", register.edit_member, name="officer_edit_member"),
    path("members/<int:pk>/points/add/", register.add_point, name="officer_add_point"),
    path("points/<str:code>/", register.edit_point, name="officer_edit_point"),
]
