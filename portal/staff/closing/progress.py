"""How far the background jobs have come with a month."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Q

from billing.closing.approval import State
from billing.models import Closing
from billing.settlement.settle import unsettled_contracts
from curves.rules.clock import Period
from portal.queue.heartbeat import is_stale, last_tick


@dataclass(frozen=True)
class Progress:
    queued_members: int
    issued_members: int
    unsettled_contracts: int
    is_settling: bool
    jobs_have_stopped: bool

    @property
    def all_members(self) -> int:
        return self.queued_members + self.issued_members

    @property
    def is_running(self) -> bool:
        return self.is_settling or self.queued_members > 0


def progress_of(month: Period, now: datetime, *, asked_to_settle: bool) -> Progress:
    states = {state.value: Count("pk", filter=Q(state=state)) for state in (State.QUEUED, State.ISSUED)}
    members = Closing.objects.filter(month=month.start).aggregate(**states)
    unsettled = unsettled_contracts(month.last_day).aggregate(all=Count("pk"), failed=Count("settling_fault"))
    return Progress(
        queued_members=members[State.QUEUED],
        issued_members=members[State.ISSUED],
        unsettled_contracts=unsettled["all"],
        is_settling=asked_to_settle and unsettled["all"] > unsettled["failed"],
        jobs_have_stopped=is_stale(last_tick(), now),
    )
