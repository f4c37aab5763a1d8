from django.urls import include, path

from portal.member import (
    bulletin,
    closures,
    document,
    einvoices,
    home,
    instruction,
    overview,
    statements,
    true_ups,
    workbook,
)
from portal.member.contract import views as contract

urlpatterns = [
    path("", home.home, name="home"),
    path("statements/", statements.statements, name="statements"),
    path("statements/<int:pk>/pdf/", statements.statement_pdf, name="statement_pdf"),
    path("statements/<int:pk>/xlsx/", workbook.download, name="statement_workbook"),
    path("documents/<int:pk>/", document.document, name="document"),
    path("documents/<int:pk>/pdf/", statements.document_pdf, name="document_pdf"),
    path("documents/<int:pk>/xml/", einvoices.document_xml, name="document_xml"),
    path("bulletin/", bulletin.bulletin, name="bulletin"),
    path("closures/", closures.closures, name="closures"),
    path("closures/<int:pk>/remove/", closures.remove, name="remove_closure"),
    path("requests/", include("portal.member.requests")),
    path("points/", overview.points, name="points"),
    path("points/<str:code>/bonuses/true-ups/", true_ups.true_ups, name="true_ups"),
    path("points/<str:code>/bonuses/help/", contract.bonus_help, name="bonus_help"),
    path("points/<str:code>/contract/", contract.contract, name="contract"),
    path("points/<str:code>/contract/<int:pk>/", contract.contract, name="contract_by_id"),
    path("points/<str:code>/instruction/", instruction.instruction, name="instruction"),
    path("points/<str:code>/", home.point_home, name="point_home"),
    path("points/<str:code>/curve/", include("portal.member.editor.urls")),
    path("points/<str:code>/live/", include("portal.member.live.urls")),
    path("points/<str:code>/debrief/", include("portal.member.debrief.urls")),
    path("points/<str:code>/consumption/", include("portal.member.consumption.urls")),
    path("points/<str:code>/bonuses/", include("portal.member.bonuses.urls")),
]
