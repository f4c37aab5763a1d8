from django.urls import path

from portal.member.editor import planner_views, transfer, views

urlpatterns = [
    path("", views.curve, name="curve"),
    path("<date:week>/", views.curve_week, name="curve_week"),
    path("<date:week>/backtest/", planner_views.curve_backtest, name="curve_backtest"),
    path("<date:week>/past/", planner_views.curve_past, name="curve_past"),
    path("<date:week>/templates/", planner_views.curve_templates, name="curve_templates"),
    path("versions/", views.versions, name="curve_versions"),
    path("versions/<int:number>/", views.receipt, name="curve_receipt"),
    path("<date:week>/download/", transfer.download, name="curve_download"),
    path("read/", transfer.read, name="curve_read"),
]
