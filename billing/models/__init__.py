from billing.models.contracts import Contract, Supplier
from billing.models.documents import Document, DocumentFile, Line, NumberSeries, Statement
from billing.models.market import IndexValue, PriceDay
from billing.models.settlements import Blocker, Charge, Score, Settlement

__all__ = [
    "Blocker",
    "Charge",
    "Contract",
    "Document",
    "DocumentFile",
    "IndexValue",
    "Line",
    "NumberSeries",
    "PriceDay",
    "Score",
    "Settlement",
    "Statement",
    "Supplier",
]
