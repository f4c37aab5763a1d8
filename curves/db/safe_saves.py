"""A plain `save` that cannot put back what someone else has changed since the object was loaded."""

from collections.abc import Collection, Iterable
from typing import Any, Self

from django.db import models, transaction
from django.db.models.fields.files import FieldFile


class SafeModel(models.Model):
    """`save` writes only the fields edited on this object, so a stale one puts nothing back.

    A field stays edited until `refresh_from_db`, so that a save which was rolled back can be made again.
    """

    _as_loaded: dict[str, object] | None = None
    _as_saved: tuple[tuple[str, object], ...] = ()
    """Each field and value that this object has saved since the field was loaded."""

    class Meta:
        abstract = True

    def save(self, *positional: Any, **options: Any) -> None:
        # Django 5.2 still takes its options by position.
        options |= dict(zip(("force_insert", "force_update", "using", "update_fields"), positional, strict=False))
        is_new = self._state.adding or self.pk is None
        # One transaction holds the row and whatever its listeners write.
        with transaction.atomic(savepoint=False):
            if options.get("update_fields") is None and not options.get("force_insert") and self._is_stored():
                options["update_fields"] = self.edited_fields()
            super().save(**options)
        if is_new:
            self._note_inserted()
        else:
            self._keep_edits()

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any]) -> Self:
        row = super().from_db(db, field_names, values)
        row._as_loaded = dict(zip(field_names, map(_frozen, values), strict=True))
        return row

    def refresh_from_db(
        self, using: str | None = None, fields: Iterable[str] | None = None, from_queryset: Any = None
    ) -> None:
        names = None if fields is None else list(fields)
        super().refresh_from_db(using, names, from_queryset)
        fresh = self._values(names)
        self._as_loaded = (self._as_loaded or {}) | fresh
        self._as_saved = tuple((name, value) for name, value in self._as_saved if name not in fresh)

    def edited_fields(self) -> list[str]:
        loaded, saved, values = self._as_loaded or {}, dict(self._as_saved), self._values()
        return [
            field.name
            for field in self._meta.concrete_fields
            if not field.primary_key
            and (name := field.attname) in values
            and (name in saved or name not in loaded or loaded[name] != values[name] or self._awaits_key(field))
        ]

    def catch_up(self) -> set[str]:
        """Give the fields that others have changed since this was loaded, and reload those not edited here."""
        if not self._is_stored():
            return set()
        stored, own = type(self)._base_manager.get(pk=self.pk)._values(), self._values()
        moved = {
            self._meta.get_field(name).name
            for name, value in (self._as_loaded or {}).items()
            if stored[name] not in (value, own[name]) and (name, stored[name]) not in self._as_saved
        }
        self.refresh_from_db(fields=moved.difference(self.edited_fields()))
        return moved

    def _values(self, names: Collection[str] | None = None) -> dict[str, object]:
        """Deferred fields are left out."""
        held = vars(self)
        return {
            field.attname: _frozen(held[field.attname])
            for field in self._meta.concrete_fields
            if field.attname in held and (names is None or field.name in names or field.attname in names)
        }

    def _note_inserted(self) -> None:
        self._as_loaded, self._as_saved = self._values(), ()

    def _keep_edits(self) -> None:
        """Note what is being saved, or changing a field back would pass for no edit."""
        loaded = self._as_loaded or {}
        edits = [(name, value) for name, value in self._values().items() if name not in loaded or loaded[name] != value]
        self._as_saved += tuple(edit for edit in edits if edit not in self._as_saved)

    def _is_stored(self) -> bool:
        key = self._meta.pk.attname
        is_same_row = not self._state.adding and self.pk is not None and (self._as_loaded or {}).get(key) == self.pk
        return is_same_row and type(self)._base_manager.filter(pk=self.pk).exists()

    def _awaits_key(self, field: "models.Field[Any, Any]") -> bool:
        """Whether it was given an object that had no id yet. Django copies the id only while saving."""
        is_empty = isinstance(field, models.ForeignKey) and getattr(self, field.attname) is None
        return is_empty and getattr(self, field.name, None) is not None


def _frozen(value: object) -> object:
    """JSON values and files are edited in place, so they are compared by their text."""
    if isinstance(value, dict | list):
        return repr(value)
    return value.name if isinstance(value, FieldFile) else value
