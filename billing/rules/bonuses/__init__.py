"""The programming and regularity bonuses of each week, month and supply year.

A running period is scored like an ended one, on its hours so far. The standing on screen and the credit note both
come from here.
"""

from billing.rules.bonuses.results import Distance, Result, Status
from billing.rules.bonuses.scoring import Scoring
from billing.rules.bonuses.tiers import BONUS_CODES, Bonus, Span, bonuses_for

__all__ = ["BONUS_CODES", "Bonus", "Distance", "Result", "Scoring", "Span", "Status", "bonuses_for"]
