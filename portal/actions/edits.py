"""A change form stores only what was edited, because it carries what it was filled from.

Django's `show_hidden_initial` cannot do this: when a form comes back, it forgets the first value of an empty multiple
choice and of a date with a time, and would then take an edit for untouched.
"""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import normalize_newlines

from curves.refusals import Refusal

FIELD = "filled_from"


class EditsOnlyForm(forms.ModelForm[Any]):
    refusal: Refusal | None = None
    """With one, the form comes back as it was typed and stores nothing."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = self._stored_values()
        self.filled_from = stored.urlencode()
        if FIELD in self.data and isinstance(self.data, QueryDict):
            self.data = self._over(stored, self.data)

    def full_clean(self) -> None:
        super().full_clean()
        for cause in self.refusal.causes if self.refusal else ():
            self.add_error(None, cause)

    def is_valid(self) -> bool:
        return super().is_valid() and self.refusal is None

    def _stored_values(self) -> QueryDict:
        values = QueryDict(mutable=True)
        for name, field in self.fields.items():
            # Not the bound field's, which would be cached before a page can set it.
            initial = self.get_initial_for_field(field, name)
            for key, texts in _as_sent(field.widget, name, field.prepare_value(initial)):
                values.setlist(key, texts)
        return values

    def _over(self, stored: QueryDict, typed: QueryDict) -> QueryDict:
        """What was typed, with today's value in each field that was left alone."""
        first, merged = QueryDict(typed[FIELD]), typed.copy()  # type: ignore[arg-type]
        for name, field in self.fields.items():
            if _plain(field.widget, name, first) == _plain(field.widget, name, typed):
                for key, _texts in _as_sent(field.widget, name, None):
                    merged.setlist(key, stored.getlist(key))
        return merged


def _as_sent(widget: forms.Widget, name: str, value: Any) -> Iterator[tuple[str, list[str]]]:
    """What a browser sends for a widget that shows this value."""
    if isinstance(widget, forms.MultiWidget):
        suffixes: list[str] = widget.widgets_names  # type: ignore[attr-defined]  # The stubs lack it.
        for suffix, part, each in zip(suffixes, widget.widgets, widget.decompress(value) or (), strict=True):
            yield from _as_sent(part, name + suffix, each)
    elif isinstance(widget, forms.CheckboxInput):
        yield name, ["on"] if value else []
    elif not widget.needs_multipart_form:
        shown: Any = widget.format_value(value)
        yield name, shown if isinstance(shown, list) else [shown or ""]


def _plain(widget: forms.Widget, name: str, data: QueryDict) -> list[list[str]]:
    """Without the differences that a browser makes by itself."""
    return [
        sorted(filter(None, (normalize_newlines(text).strip() for text in data.getlist(key))))
        for key, _texts in _as_sent(widget, name, None)
    ]
