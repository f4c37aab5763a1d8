from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from curves.db.guards import GUARDS, keep_guarded


class CurvesConfig(AppConfig):
    name = "curves"
    verbose_name = _("Members and curves")

    def ready(self) -> None:
        keep_guarded(self, GUARDS)
