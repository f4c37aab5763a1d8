"""What a kind of request provides: the member's form, a summary, and what accepting it does."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any, ClassVar, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from curves import wording
from curves.models import SupplyPoint, User
from portal.models import MemberRequest
from portal.ui.attachments import AttachmentField

MOST_FILES = 5

Details = dict[str, Any]


class Reversal(NamedTuple):
    withdrawn_at: datetime
    withdrawal_reason: str = ""


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class AttachmentsField(AttachmentField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        if len(data or ()) > MOST_FILES:
            raise ValidationError(_("Attach at most %(count)s files.") % {"count": MOST_FILES})
        clean_one = super().clean
        return [clean_one(upload) for upload in data or ()]


class RequestForm(forms.Form):
    message = forms.CharField(label=_("Your message"), max_length=1000, widget=forms.Textarea({"rows": 4}))
    papers = AttachmentsField(label=_("Attachments (optional)"), required=False)

    def __init__(self, *args: Any, point: SupplyPoint, query: Mapping[str, Any], now: datetime) -> None:
        super().__init__(*args)
        self.label_suffix = ""

    def details(self) -> Details:
        """What the kind needs beyond the message, as JSON."""
        return {}


class Kind(ABC):
    name: ClassVar[str]
    title: ClassVar[StrOrPromise]
    intro: ClassVar[StrOrPromise]
    """What the member should know before asking."""
    permission: ClassVar[str]
    """What staff need in order to answer."""
    undo: ClassVar[StrOrPromise] = _("What this records has a page of its own, where it can be withdrawn.")
    """How staff can undo their acceptance."""
    only_authorised: ClassVar[bool] = False
    form: ClassVar[type[RequestForm]] = RequestForm
    template: ClassVar[str] = "member/requests/new.html"
    acceptance_form: ClassVar[type[forms.BaseForm]] = forms.Form

    def offered_to(self, points: QuerySet[SupplyPoint], today: date) -> QuerySet[SupplyPoint]:
        return points

    def obstacles(self, point: SupplyPoint, today: date) -> list[str]:
        """Why it cannot be asked for the point today, whatever the form would say."""
        return []

    def check(self, point: SupplyPoint, details: Details, now: datetime) -> None:  # noqa: B027
        """Raises `Refusal` if it could not be accepted as things stand."""

    @abstractmethod
    def summary(self, asked: MemberRequest) -> str:
        """What is asked or, once accepted, what was agreed."""

    def reversal(self, asked: MemberRequest) -> Reversal | None:
        """If staff have since withdrawn what accepting it stored."""
        return None

    def evidence(self, asked: MemberRequest) -> dict[str, Any]:
        """For the request's page: a `table` template, and its context."""
        return {}

    def preview(self, asked: MemberRequest, now: datetime) -> dict[str, Any]:
        """For staff, before they accept: a `template`, and its context. Raises `Refusal`."""
        return {}

    @abstractmethod
    def accept(self, asked: MemberRequest, terms: Mapping[str, Any], by: User, now: datetime) -> Details:
        """Call the use case with the cleaned `acceptance_form`, and return the outcome to keep, as JSON."""


class QuotedKind(Kind):
    """Staff's acceptance is only a quote. It takes effect if an authorised person takes it up in time."""

    undo = _("You can withdraw the quote until the member accepts it.")

    def open_until(self, asked: MemberRequest) -> datetime:
        return datetime.fromisoformat(asked.outcome["open_until"])

    def with_expiry(self, terms: str, asked: MemberRequest) -> str:
        if not asked.is_quoted:
            return terms
        until = gettext("The quote holds until %(moment)s.") % {"moment": wording.moment(self.open_until(asked))}
        return f"{terms} {until}"

    def agreed(self, asked: MemberRequest, now: datetime) -> Details:
        """The outcome to keep if the quote is accepted now."""
        outcome: Details = asked.outcome
        return outcome

    @abstractmethod
    def take_up(self, asked: MemberRequest) -> None:
        """Call the use case with what was agreed, in `outcome`. Raises `Refusal`."""
