from django.urls import path

from portal.member.bonuses import views

urlpatterns = [
    path("", views.bonuses, name="bonuses"),
    path("<str:span>/<date:start>/", views.bonus_period, name="bonus_period"),
]
