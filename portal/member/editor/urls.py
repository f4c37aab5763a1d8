from django.urls import path

from portal.member.editor import draft_views, planner_views, transfer, version_views, views

urlpatterns = [
    path("", views.curve, name="curve"),
    path("<date:week>/", views.curve_week, name="curve_week"),
    path("<date:week>/backtest/", planner_views.curve_backtest, name="curve_backtest"),
    path("<date:week>/past/", planner_views.curve_past, name="curve_past"),
    path("<date:week>/templates/", planner_views.curve_templates, name="curve_templates"),
    path("versions/", version_views.versions, name="curve_versions"),
    path("versions/<int:number>/", version_views.receipt, name="curve_receipt"),
    path("versions/<int:number>/compare/", version_views.compare, name="curve_compare"),
    path("versions/<int:number>/restore/", version_views.restore, name="curve_restore"),
    path("<date:week>/status/", draft_views.status, name="curve_status"),
    path("<date:week>/draft/", draft_views.save, name="curve_draft"),
    path("<date:week>/draft/discard/", draft_views.discard, name="curve_discard"),
    path("<date:week>/download/", transfer.download, name="curve_download"),
    path("read/", transfer.read, name="curve_read"),
]
