from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from billing.guards import GUARDS
from curves.db.guards import keep_guarded


class BillingConfig(AppConfig):
    name = "billing"
    verbose_name = _("Billing")

    def ready(self) -> None:
        from billing.settlement.inputs import watch_inputs

        keep_guarded(self, GUARDS)
        watch_inputs()
