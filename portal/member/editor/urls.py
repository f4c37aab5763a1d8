from django.urls import path

from portal.member.editor import views

urlpatterns = [
    path("", views.curve, name="curve"),
    path("<date:week>/", views.curve_week, name="curve_week"),
    path("versions/", views.versions, name="curve_versions"),
    path("versions/<int:number>/", views.receipt, name="curve_receipt"),
]
