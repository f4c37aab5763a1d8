from decimal import Decimal
from typing import Any

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper


class ExactDecimalField(models.DecimalField[Decimal, Decimal]):
    """A decimal stored as text, because SQLite would make a float of it. Do not sum or order it in SQL."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.update(max_digits=24, decimal_places=8)
        super().__init__(*args, **kwargs)

    def get_internal_type(self) -> str:
        return "TextField"

    def get_db_prep_value(self, value: Any, connection: BaseDatabaseWrapper, prepared: bool = False) -> str | None:
        return None if value is None else f"{self.to_python(value).normalize() + 0:f}"

    def from_db_value(self, value: str | None, *_: Any) -> Decimal | None:
        return None if value is None else Decimal(value)
