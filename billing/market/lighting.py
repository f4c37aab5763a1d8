"""Storing and reading the hourly profiles of public lighting."""

from collections import defaultdict
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.models import LightingProfile
from curves import wording
from curves.files.contents import Contents
from curves.refusals import Refusal
from curves.rules.clock import quarter_start
from curves.rules.readings import Quality


def read_profile(name: str) -> dict[int, int]:
    hours = LightingProfile.objects.filter(name=name).values_list("hours", flat=True).first() or {}
    return {int(quarter): energy_wh for quarter, energy_wh in hours.items()}


@transaction.atomic
def load_profile(name: str, contents: Contents, now: datetime) -> int:
    """Say how many hours the file gave. They replace those stored under that name, and the others stay."""
    hours = _hours_of(contents)
    profile, _is_new = LightingProfile.objects.select_for_update().get_or_create(name=name, defaults={"loaded_at": now})
    profile.hours |= {str(quarter): energy_wh for quarter, energy_wh in hours.items()}
    profile.loaded_at = now
    profile.save()
    return len(hours)


def _hours_of(contents: Contents) -> dict[int, int]:
    quarters_wh = defaultdict(list)
    if len(contents.points) == 1:
        readings = contents.points[0].readings
        readings = readings[(readings.quality != Quality.CANCELLED) & (readings.energy_wh >= 0)]
        for quarter, energy_wh in zip(readings.quarter.tolist(), readings.energy_wh.tolist(), strict=True):
            quarters_wh[quarter - quarter % 4].append(energy_wh)
    if not quarters_wh:
        raise Refusal(_("A profile is one series of energy. Give a file with just one."))
    if partial := [first for first, parts in quarters_wh.items() if len(parts) < 4]:
        cause = _("The hour from %(moment)s is not whole. Give all its quarters.")
        raise Refusal(cause % {"moment": wording.moment(quarter_start(partial[0]))})
    return {first: sum(parts) for first, parts in quarters_wh.items()}
