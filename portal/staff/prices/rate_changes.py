"""What the preview of every change to the rate tables shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from django.utils.translation import gettext as _

from billing.models import Rate
from billing.rates.doubts import doubts_about
from billing.rates.sample import compared_bills
from portal.actions.effects import ComparedLine, Effect, SampleBill
from portal.staff.prices.asking import ALSO_LATER, first_of

MOST_SAMPLES = 6


@contextmanager
def changing_rates(effect: Effect) -> Iterator[None]:
    """Ask about what the block does to the table, and show what it does to a sample factory's bill."""
    before = list(Rate.objects.all())
    yield
    after = list(Rate.objects.all())
    effect.doubts += first_of(doubts_about(before, after))
    effect.notes.append(str(ALSO_LATER))
    compared = compared_bills(before, after)
    for sample, old, new in islice(compared, MOST_SAMPLES):
        names = [*(name for name in old if name not in new), *new]
        lines = [ComparedLine(name=name, before_cents=old.get(name, 0), after_cents=new.get(name, 0)) for name in names]
        effect.samples.append(SampleBill(title=str(sample), lines=lines))
    if next(compared, None):
        effect.notes.append(_("This reaches more kinds of factory than the samples shown."))
