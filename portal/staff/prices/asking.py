"""What the previews of prices share."""

from collections.abc import Sequence

from django.utils.translation import gettext_lazy as _

from curves import wording

MOST_DOUBTS = 12
ALSO_LATER = _("Months that have not ended follow this too, and are not in the amounts shown.")


def first_of(doubts: Sequence[str]) -> list[str]:
    """A file that is wrong all through would fill the page."""
    if len(doubts) <= MOST_DOUBTS:
        return list(doubts)
    more = _("Further doubts, not shown: %(count)s.") % {"count": wording.number(len(doubts) - MOST_DOUBTS)}
    return [*doubts[:MOST_DOUBTS], more]
