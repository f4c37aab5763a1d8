from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from billing.models import JournalAccount
from portal.staff.frame.base import StaffAdmin


@admin.register(JournalAccount)
class JournalAccountAdmin(StaffAdmin):
    purpose = _("The accounts that the journal names. A change also reaches past months, when you download them again.")
    when_empty = _("Ask your accountant for the codes of members' debts, the bank, VAT, excise and revenue.")
    undo = _("To undo this, change it back on the same page. Its history keeps the old values.")
    list_display = ["used_for", "code"]
    fields = ["purpose", "code"]
    search_fields = ["code"]

    @admin.display(description=_("used for"))
    def used_for(self, account: JournalAccount) -> str:
        return str(account)
