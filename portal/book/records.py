"""Storing one table of book.toml through a model's own validation."""

from collections.abc import Callable, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.forms import model_to_dict

from curves.refusals import Refusal

M = TypeVar("M", bound=models.Model)
_TOML_TYPES: list[tuple[type[models.Field[Any, Any]], tuple[type, ...], str]] = [
    (models.BooleanField, (bool,), "true or false"),
    (models.DateTimeField, (datetime,), "a time without quotes, as 2026-01-31T08:45:00+01:00"),
    (models.DateField, (date,), "a date without quotes, as 2026-01-31"),
    (models.CharField, (str,), "text in quotes"),
    (models.DecimalField, (Decimal, int), "a number"),
]


class BadKeys(Refusal):
    def __init__(self, by_key: Mapping[str, str]) -> None:
        self.by_key = by_key
        super().__init__(*by_key.values())


def store(
    row: M,
    values: Mapping[str, Any],
    renamed: Mapping[str, str] = {},
    save: Callable[[M], None] | None = None,
    *,
    check_constraints: bool = True,
) -> bool:
    """Set the given fields, validate and save, and say whether anything changed. `renamed` maps keys to fields.

    The caller has looked up the row by what is unique in it, and the rows that it refers to. Neither is queried again.
    """
    fields = {field.name: field for field in row._meta.fields if field.editable and not field.primary_key}
    before, faults, found = None if row._state.adding else model_to_dict(row, fields), {}, set()
    for key, value in values.items():
        if (field := fields.get(renamed.get(key, key))) is None:
            faults[key] = "There is no such key. Check its spelling."
        elif field.is_relation and not isinstance(value, models.Model):
            faults[key] = "A book cannot set this. Choose it in the admin."
        elif wanted := _wrong_type(field, value):
            faults[key] = f"Write {wanted}."
        else:
            setattr(row, field.name, value)
            found |= {field.name} if field.is_relation else set()
    if not faults and before == model_to_dict(row, fields):
        return False
    try:
        row.full_clean(exclude=found, validate_unique=False, validate_constraints=check_constraints)
    except ValidationError as invalid:
        keys = {name: key for key, name in renamed.items()} | {"__all__": ""}
        faults = {keys.get(name, name): " ".join(causes) for name, causes in invalid.message_dict.items()} | faults
    if faults:
        raise BadKeys(faults)
    if before == model_to_dict(row, fields):
        return False
    if save:
        save(row)
    else:
        row.save()
    return True


def _wrong_type(field: models.Field[Any, Any], value: object) -> str | None:
    for kind, types, how in _TOML_TYPES:
        if isinstance(field, kind):
            return None if type(value) in types else how
    return None
