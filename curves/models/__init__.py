from curves.models.adjustments import CurveAdjustment
from curves.models.closures import Closure
from curves.models.curve_templates import CurveTemplate
from curves.models.drafts import Draft
from curves.models.estimates import Estimate
from curves.models.imports import Import
from curves.models.instructions import StandingInstruction
from curves.models.members import Company, Member
from curves.models.people import Authorisation, User
from curves.models.planning import Curve, DeadlineExtension, DeadlineOutcome
from curves.models.points import Supply, SupplyPoint, SupplyTerms
from curves.models.quality import Alert, QualityCheck
from curves.models.readings import ReadingDay
from curves.models.stated import RegisterReading, StatedMaximum
from curves.models.totals import MeterTotal
from curves.models.waiting import WaitingData
from curves.models.waivers import Waiver

__all__ = [
    "Alert",
    "Authorisation",
    "Closure",
    "Company",
    "Curve",
    "CurveAdjustment",
    "CurveTemplate",
    "DeadlineExtension",
    "DeadlineOutcome",
    "Draft",
    "Estimate",
    "Import",
    "Member",
    "MeterTotal",
    "QualityCheck",
    "ReadingDay",
    "RegisterReading",
    "StandingInstruction",
    "StatedMaximum",
    "Supply",
    "SupplyPoint",
    "SupplyTerms",
    "User",
    "WaitingData",
    "Waiver",
]
