"""A calendar's bands in words."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext, gettext_lazy, pgettext_lazy

from curves.rules.arrays import runs
from curves.rules.bands import ARERA

DAY_KINDS = (
    gettext_lazy("Monday to Friday"),
    pgettext_lazy("in a sentence", "Saturday"),
    pgettext_lazy("in a sentence", "Sunday"),
)


def band_hours(names: Sequence[str], grid: Sequence[Sequence[int]]) -> str:
    if (tuple(names), tuple(map(tuple, grid))) == (ARERA.names, ARERA.grid):
        return gettext(
            "F1: Monday to Friday, 08–19. F2: Monday to Friday, 07–08 and 19–23, and Saturday, 07–23. "
            "F3: nights, Sundays and holidays."
        )
    sentences = [f"{name}: {_hours(band, grid)}." for band, name in enumerate(names[:-1])]
    return " ".join([*sentences, gettext("%(band)s: all other hours, and holidays.") % {"band": names[-1]}])


def _hours(band: int, grid: Sequence[Sequence[int]]) -> str:
    return "; ".join(
        ", ".join([str(kind), *(f"{start:02}–{end:02}" for start, end in runs(np.array(day) == band))])
        for kind, day in zip(DAY_KINDS, grid, strict=True)
        if band in day
    )
