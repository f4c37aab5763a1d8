from billing.models.basis import Basis
from billing.models.bookkeeping import JournalAccount
from billing.models.calendars import Calendar
from billing.models.citations import Citation
from billing.models.closing import Approval, Closing, SettlingFault
from billing.models.contracts import Contract, Supplier
from billing.models.declarations import Declaration
from billing.models.documents import Document, DocumentFile, Line, NumberSeries, Statement
from billing.models.extras import Maintenance, ManualLine, MeterCheck
from billing.models.inapplicable import InapplicableItem
from billing.models.lighting import LightingProfile
from billing.models.market import IndexValue, PriceDay
from billing.models.outages import Outage
from billing.models.payments import Account, Payment
from billing.models.peak_hours import PeakHours
from billing.models.pools import Draw, Pool, Share
from billing.models.rates import Rate
from billing.models.settlements import Blocker, Charge, Score, Settlement

__all__ = [
    "Account",
    "Approval",
    "Basis",
    "Blocker",
    "Calendar",
    "Charge",
    "Citation",
    "Closing",
    "Contract",
    "Declaration",
    "Document",
    "DocumentFile",
    "Draw",
    "InapplicableItem",
    "IndexValue",
    "JournalAccount",
    "LightingProfile",
    "Line",
    "Maintenance",
    "ManualLine",
    "MeterCheck",
    "NumberSeries",
    "Outage",
    "Payment",
    "PeakHours",
    "Pool",
    "PriceDay",
    "Rate",
    "Score",
    "Settlement",
    "SettlingFault",
    "Share",
    "Statement",
    "Supplier",
]
