"""What a use case is doing, and why. The audit trail stores both with each change that is made meanwhile."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import pgettext_lazy


class Action(TextChoices):
    """The values are stored in the trail, so they never change. A new one needs no migration."""

    CHANGE_TERMS = "change_terms", pgettext_lazy("action", "Set terms")
    RENEW = "renew", pgettext_lazy("action", "Renew")
    END_EARLY = "end_early", pgettext_lazy("action", "End early")
    UNDO_EARLY_END = "undo_early_end", pgettext_lazy("action", "Undo an early end")
    CORRECT_DATES = "correct_dates", pgettext_lazy("action", "Correct a contract's dates")
    WITHDRAW_TERMS = "withdraw_terms", pgettext_lazy("action", "Withdraw a change of terms")
    ADD_MANUAL_LINE = "add_manual_line", pgettext_lazy("action", "Add a manual line")
    REVERSE_MANUAL_LINE = "reverse_manual_line", pgettext_lazy("action", "Reverse a manual line")
    REVERSE_PAYMENT = "reverse_payment", pgettext_lazy("action", "Reverse a payment")
    SET_HOLIDAYS = "set_holidays", pgettext_lazy("action", "Set holidays")
    ENTER_CURVE = "enter_curve", pgettext_lazy("action", "Enter a curve")
    EXTEND_DEADLINE = "extend_deadline", pgettext_lazy("action", "Extend a deadline")
    ADJUST_CURVE = "adjust_curve", pgettext_lazy("action", "Adjust a curve")
    WITHDRAW_ADJUSTMENT = "withdraw_adjustment", pgettext_lazy("action", "Withdraw an adjustment")
    WAIVE_EXCLUSION = "waive_exclusion", pgettext_lazy("action", "Waive an exclusion")
    WITHDRAW_WAIVER = "withdraw_waiver", pgettext_lazy("action", "Withdraw a waiver")
    ESTIMATE = "estimate", pgettext_lazy("action", "Fill a gap with an estimate")
    WITHDRAW_ESTIMATE = "withdraw_estimate", pgettext_lazy("action", "Withdraw an estimate")
    WITHDRAW_TOTAL = "withdraw_total", pgettext_lazy("action", "Withdraw a meter total")
    WITHDRAW_IMPORT = "withdraw_import", pgettext_lazy("action", "Withdraw an import")
    READ_AGAIN = "read_again", pgettext_lazy("action", "Read an import again")
    DISMISS_WAITING_DATA = "dismiss_waiting_data", pgettext_lazy("action", "Dismiss waiting data")
    ACCEPT_REQUEST = "accept_request", pgettext_lazy("action", "Accept a request")
    DECLINE_REQUEST = "decline_request", pgettext_lazy("action", "Decline a request")
    WITHDRAW_REQUEST = "withdraw_request", pgettext_lazy("action", "Withdraw a request")
    ACCEPT_QUOTE = "accept_quote", pgettext_lazy("action", "Accept a quote")
    WITHDRAW_QUOTE = "withdraw_quote", pgettext_lazy("action", "Withdraw a quote")
    ISSUE_CODE = "issue_code", pgettext_lazy("action", "Issue a personal code")
    REVOKE_ACCESS = "revoke_access", pgettext_lazy("action", "Revoke access")
    REMOVE_PERSON = "remove_person", pgettext_lazy("action", "Remove a person")


class Purpose(NamedTuple):
    action: str = ""
    reason: str = ""


_purpose: ContextVar[Purpose | None] = ContextVar("purpose", default=None)


@contextmanager
def with_reason(reason: str) -> Iterator[None]:
    """For a caller that has asked why, and leaves it to the use case to name the action."""
    outer = current_purpose()
    previous = _purpose.set(outer._replace(reason=outer.reason or reason))
    try:
        yield
    finally:
        _purpose.reset(previous)


@contextmanager
def recorded_as(action: Action, reason: str = "") -> Iterator[None]:
    """Name the changes of a block or, as a decorator, of a function.

    The outermost name stands, because it is what the person asked for. So does the outermost reason that was given.
    """
    outer = current_purpose()
    previous = _purpose.set(Purpose(outer.action or action.value, outer.reason or reason.strip()))
    try:
        yield
    finally:
        _purpose.reset(previous)


def current_purpose() -> Purpose:
    return _purpose.get() or Purpose()
