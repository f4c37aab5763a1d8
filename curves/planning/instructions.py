"""Standing instructions: giving one, stopping it, and submitting the suggestion under it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from curves.codes import objection_to_code, require_authorised
from curves.models import Curve, StandingInstruction, SupplyPoint, User
from curves.models.instructions import IS_ACTIVE
from curves.planning.deadlines import Deadline, deadline_of, next_deadline
from curves.planning.plan import week_plan
from curves.planning.submit import add_version
from curves.planning.suggest import suggest_for
from curves.refusals import Refusal
from curves.rules.clock import DAY, WEEK, local_date
from curves.rules.in_force import Reach

# A change of terms can bring a deadline forward, and a renewal can add weeks.
LONGEST_WAIT = timedelta(hours=6)


class Result(StrEnum):
    SUBMITTED = "submitted"
    NO_SUGGESTION = "no_suggestion"
    TOO_LATE = "too_late"


@dataclass(frozen=True)
class Outcome:
    """What became of a week that nobody had planned."""

    instruction: StandingInstruction
    deadline: Deadline
    result: Result
    curve: Curve | None = None


def active_instructions() -> QuerySet[StandingInstruction]:
    return StandingInstruction.objects.filter(IS_ACTIVE).select_related("point", "authorisation__person")


def instruction_of(point: SupplyPoint) -> StandingInstruction | None:
    return active_instructions().filter(point=point).first()


def submits_at(deadline: Deadline) -> datetime:
    """A day before the regular deadline, since nobody knows yet whether it will move."""
    return deadline.verdict.regular_at - DAY


def will_submit(instruction: StandingInstruction | None, deadline: Deadline) -> bool:
    """Whether the suggestion is still to go in for that week, if nobody plans it."""
    return instruction is not None and instruction.week <= deadline.week


def give_instruction(point: SupplyPoint, *, person: User, code: str, now: datetime) -> StandingInstruction:
    """It takes the place of any earlier one for the point."""
    authorisation = require_authorised(person, point.member_id)
    if (deadline := next_deadline(point, now)) is None:
        raise Refusal(_("This point has no week left to plan."))
    if objection := objection_to_code(person, code):
        raise Refusal(objection)
    with transaction.atomic():
        stop_instruction(point, person=person, now=now)
        return point.instructions.create(authorisation=authorisation, given_at=now, week=deadline.week, due_at=now)


@transaction.atomic
def stop_instruction(point: SupplyPoint, *, person: User, now: datetime) -> None:
    """Any authorised colleague can, and with no code: it changes no curve, and a locked code must not prevent it."""
    require_authorised(person, point.member_id)
    point.lock()
    point.instructions.filter(stopped_at=None).update(stopped_at=now, stopped_by=person)


@transaction.atomic
def carry_out(point: SupplyPoint, now: datetime) -> list[Outcome]:
    """Deal, once, with each week whose time has come.

    Under the point's lock a person's version is either seen here, or stored after ours and so prevails.
    """
    point.lock()
    if (instruction := instruction_of(point)) is None:
        return []
    outcomes, instruction.due_at = [], now + LONGEST_WAIT
    while True:
        if deadline := deadline_of(point, instruction.week, now):
            if now < submits_at(deadline):
                instruction.due_at = min(instruction.due_at, submits_at(deadline))
                break
            if outcome := _fill_in(instruction, deadline):
                outcomes.append(outcome)
        elif instruction.week > local_date(now):
            # A renewal may yet supply it.
            break
        instruction.week += WEEK
    instruction.save(update_fields=["week", "due_at"])
    return outcomes


def _fill_in(instruction: StandingInstruction, deadline: Deadline) -> Outcome | None:
    point, week, now = instruction.point, deadline.week, deadline.asked_at
    if (plan := week_plan(point, week)) is None or plan.is_own:
        return None
    if not deadline.is_open:
        return Outcome(instruction, deadline, Result.TOO_LATE)
    if (suggestion := suggest_for(point, week, now)) is None:
        return Outcome(instruction, deadline, Result.NO_SUGGESTION)
    origin, author = Curve.Origin.STANDING, instruction.person
    curve = add_version(point, week, Reach.ONE_WEEK, suggestion.values_wh, origin, now, author=author)
    return Outcome(instruction, deadline, Result.SUBMITTED, curve)
