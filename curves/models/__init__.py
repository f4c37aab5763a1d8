from curves.models.imports import Import
from curves.models.members import Company, Member
from curves.models.people import Authorisation, User
from curves.models.planning import Curve, DeadlineExtension, DeadlineOutcome
from curves.models.points import Supply, SupplyPoint, SupplyTerms
from curves.models.readings import ReadingDay

__all__ = [
    "Authorisation",
    "Company",
    "Curve",
    "DeadlineExtension",
    "DeadlineOutcome",
    "Import",
    "Member",
    "ReadingDay",
    "Supply",
    "SupplyPoint",
    "SupplyTerms",
    "User",
]
