from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.plans import PLANS
from billing.rate_wording import ITEM_NAMES
from billing.rules.usual_items import usual_items
from billing.wording import plan_choices
from curves.db.recorded import RecordedModel
from curves.models import SupplyPoint


class InapplicableItem(RecordedModel):
    """Staff's statement that a usual item needs no rate. It ends a warning, and changes no bill."""

    plan_code = models.CharField(_("price plan"), max_length=20, choices=plan_choices)
    code = models.CharField(_("item"), max_length=20, choices=ITEM_NAMES)
    point = models.ForeignKey(
        SupplyPoint,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("supply point"),
        help_text=_("If empty, every contract on this plan."),
    )
    reason = models.CharField(_("reason"), max_length=200)

    class Meta:
        ordering = ["plan_code", "code", "pk"]
        verbose_name = _("item that does not apply")
        verbose_name_plural = _("items that do not apply")

    def __str__(self) -> str:
        return " · ".join(map(str, filter(None, [self.get_code_display(), self.get_plan_code_display(), self.point])))

    def clean(self) -> None:
        if (plan := PLANS.get(self.plan_code)) is None or not self.code:
            return
        if self.code not in usual_items(plan.commodity, plan.includes):
            raise ValidationError({"code": _("The close never asks for this item on that plan.")})
        others = InapplicableItem.objects.filter(plan_code=self.plan_code, code=self.code).exclude(pk=self.pk)
        if others.filter(models.Q(point=None) | models.Q(point=self.point)).exists():
            raise ValidationError(_("This has already been stated."))
