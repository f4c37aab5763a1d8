import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from curves.models import SupplyPoint
from portal.models import SignedPaper
from portal.ui.attachments import AttachmentField

CODE_FORMATS = {
    SupplyPoint.Commodity.ELECTRICITY.value: (
        r"IT[0-9]{3}E[0-9A-Z]{8,9}",
        _("A POD is IT, three digits, E and eight or nine more characters, as IT001E12345678. Copy it from a bill."),
    ),
    SupplyPoint.Commodity.GAS.value: (r"[0-9]{14}", _("A PDR has 14 digits. Copy it from a bill.")),
}


class PointForm(forms.ModelForm[SupplyPoint]):
    def clean(self) -> None:
        """A code that is already stored may stay as it is. District heat has no national format."""
        super().clean()
        code, commodity = self.cleaned_data.get("code"), self.cleaned_data.get("commodity", self.instance.commodity)
        if code and commodity in CODE_FORMATS and {"code", "commodity"} & set(self.changed_data):
            pattern, advice = CODE_FORMATS[commodity]
            if not re.fullmatch(pattern, code):
                self.add_error("code", advice)


class PaperForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Signed paper"), choices=SignedPaper.Kind.choices, widget=widgets.UnfoldAdminSelectWidget
    )
    file: Any = AttachmentField(label=_("File"), widget=widgets.UnfoldAdminFileFieldWidget)


class InvitationForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=120, widget=widgets.UnfoldAdminTextInputWidget)
    email = forms.EmailField(label=_("E-mail"), max_length=254, widget=widgets.UnfoldAdminEmailInputWidget)
    is_manager = forms.BooleanField(
        label=_("member's manager"),
        help_text=_("Invites colleagues, and asks for and revokes authorisations."),
        required=False,
        widget=widgets.UnfoldBooleanWidget,
    )
