from django.urls import path

from portal.member.debrief import views

urlpatterns = [
    path("", views.last_debrief, name="last_debrief"),
    path("<date:week>/", views.debrief, name="debrief"),
    path("correction/", views.carry_correction, name="debrief_correction"),
]
