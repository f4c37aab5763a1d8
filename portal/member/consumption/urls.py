from django.urls import path

from portal.member.consumption import views
from portal.member.consumption.download import hourly_csv, quarter_hourly_csv
from portal.member.consumption.history import history

urlpatterns = [
    path("", views.consumption, name="consumption"),
    path("history/<date:day>/", history, name="consumption-history"),
    path("totals.csv", views.download_totals, name="consumption-totals"),
    path("hours.csv", views.download, {"write": hourly_csv, "step": "60min"}, name="consumption-hours"),
    path("quarters.csv", views.download, {"write": quarter_hourly_csv, "step": "15min"}, name="consumption-quarters"),
]
