from django.urls import include, path

urlpatterns = [
    path("points/<str:code>/curve/", include("portal.member.editor.urls")),
    path("points/<str:code>/consumption/", include("portal.member.consumption.urls")),
    path("points/<str:code>/bonuses/", include("portal.member.bonuses.urls")),
]
