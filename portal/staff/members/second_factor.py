from allauth.mfa.models import Authenticator
from django import forms
from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext_lazy as _

from curves.models import User
from curves.refusals import Refusal
from portal.actions.guard import Preview
from portal.staff.frame.pages import ObjectPage


class ResetSecondFactor(ObjectPage[User]):
    slug = "reset_second_factor"
    title = _("Reset the second factor")
    intro = _("First make sure who is asking. The password alone will open the account until they set up a new app.")
    icon = "lock_reset"
    permission = "curves.change_user"
    preview = Preview.ALWAYS
    undo = _("This cannot be undone: only the person can set up a new second factor.")

    @classmethod
    def is_offered_for(cls, subject: User) -> bool:
        return bool(Authenticator.objects.filter(user=subject).exists())

    def admit(self) -> None:
        super().admit()
        # Only superusers may weaken an account that has rights.
        if not self.model_admin.has_change_permission(self.request, self.subject):
            raise PermissionDenied

    def carry_out(self, form: forms.Form) -> str:
        if not self.is_offered_for(self.subject):
            raise Refusal(_("%(person)s has no second factor.") % {"person": self.subject})
        Authenticator.objects.filter(user=self.subject).delete()
        return _("The second factor of %(person)s is removed.") % {"person": self.subject}
