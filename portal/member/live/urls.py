from django.urls import path

from portal.member.live import views

urlpatterns = [path("", views.live, name="live")]
