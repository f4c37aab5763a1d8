"""The base of every model on the audit trail. It announces the bulk writes for which Django sends no signal."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Any, TypeVar, cast

from django.db import models
from django.dispatch import Signal

from curves.db.safe_saves import SafeModel

M = TypeVar("M", bound="RecordedModel")

# A receiver returns a context manager, inside which the write is made.
updating = Signal()
"""Sent with the queryset as `rows`, and the names of the `fields`."""
bulk_creating = Signal()
"""Sent with the objects as `rows`, and with `may_clash` and `unique_fields` for those that may be stored already."""


@contextmanager
def _announced(signal: Signal, model: type[models.Model], **details: Any) -> Iterator[None]:
    with ExitStack() as watchers:
        for _receiver, watcher in signal.send(model, **details):
            watchers.enter_context(cast(AbstractContextManager[None], watcher))
        yield


class RecordedQuerySet(models.QuerySet[M]):
    def update(self, **values: Any) -> int:
        with _announced(updating, self.model, rows=self, fields=values.keys()):
            return super().update(**values)

    def bulk_create(
        self,
        objs: Iterable[M],
        batch_size: int | None = None,
        ignore_conflicts: bool = False,
        update_conflicts: bool = False,
        update_fields: Collection[str] | None = None,
        unique_fields: Collection[str] | None = None,
    ) -> list[M]:
        if not (rows := list(objs)):
            return rows
        may_clash = ignore_conflicts or update_conflicts
        with _announced(bulk_creating, self.model, rows=rows, may_clash=may_clash, unique_fields=unique_fields or ()):
            super().bulk_create(rows, batch_size, ignore_conflicts, update_conflicts, update_fields, unique_fields)
        for row in rows:
            row._note_inserted()
        return rows

    def bulk_update(self, objs: Iterable[M], fields: Iterable[str], batch_size: int | None = None) -> int:
        """Django writes it through `update`, which announces it."""
        rows = list(objs)
        for row in rows:
            row._keep_edits()
        return super().bulk_update(rows, fields, batch_size)


class RecordedModel(SafeModel):
    objects = RecordedQuerySet.as_manager()

    class Meta:
        abstract = True
        # Django's own writes, such as a related manager's `add`, go through the base manager.
        base_manager_name = "objects"
