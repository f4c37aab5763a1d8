"""The form field for one plain term, with the limits that its model declares."""

from collections.abc import Callable
from datetime import date, time
from decimal import Decimal
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _
from pydantic.fields import FieldInfo
from unfold import widgets

from billing.term_wording.glossary import Term
from portal.ui.fields import DayField, NumberField


class Shape(NamedTuple):
    kind: Any
    limits: dict[str, Any]
    is_optional: bool


class AboveValidator(MinValueValidator):
    message = _("Enter a value above %(limit_value)s.")

    def compare(self, a: Any, b: Any) -> bool:
        return bool(a <= b)


class BelowValidator(MaxValueValidator):
    message = _("Enter a value below %(limit_value)s.")

    def compare(self, a: Any, b: Any) -> bool:
        return bool(a >= b)


_VALIDATORS: dict[str, Callable[[Any], Any]] = {
    "ge": MinValueValidator,
    "gt": AboveValidator,
    "le": MaxValueValidator,
    "lt": BelowValidator,
}


def shape_of(info: FieldInfo) -> Shape:
    kind, metadata = info.annotation, info.metadata
    is_optional = get_origin(kind) in (Union, UnionType) and NoneType in get_args(kind)
    if is_optional:
        (given,) = (each for each in get_args(kind) if each is not NoneType)
        inner = FieldInfo.from_annotation(given)
        kind, metadata = inner.annotation, [*metadata, *inner.metadata]
    names = [*_VALIDATORS, "decimal_places"]
    limits = {name: getattr(each, name) for each in metadata for name in names if hasattr(each, name)}
    return Shape(kind, limits, is_optional)


def field_for(shape: Shape, term: Term, *, required: bool) -> forms.Field:
    kind, limits = shape.kind, shape.limits
    options: dict[str, Any] = {"label": term.heading, "help_text": term.help, "required": required}
    if choices := term.choices or (get_origin(kind) is Literal and {each: each for each in get_args(kind)}):
        by_text = {str(each): each for each in choices}
        return forms.TypedChoiceField(
            choices=[*([] if required else [("", term.left_to_plan)]), *choices.items()],
            coerce=lambda given: by_text[str(given)],
            empty_value=None,
            widget=widgets.UnfoldAdminSelectWidget,
            **options,
        )
    if kind is bool:
        return forms.BooleanField(
            widget=widgets.UnfoldBooleanWidget, label=term.heading, help_text=term.help, required=False
        )
    options["validators"] = [validator(limits[name]) for name, validator in _VALIDATORS.items() if name in limits]
    if kind is Decimal:
        return NumberField(decimal_places=limits.get("decimal_places"), **options)
    if kind is int:
        return forms.IntegerField(widget=widgets.UnfoldAdminIntegerFieldWidget, **options)
    if kind is time:
        return forms.TimeField(widget=widgets.UnfoldAdminTextInputWidget({"type": "time"}), **options)
    if kind is date:
        return DayField(**options)
    if kind is str:
        # Empty text can be a term's default. Where it cannot, the model objects.
        options["required"] = False
        return forms.CharField(widget=widgets.UnfoldAdminTextInputWidget, **options)
    raise TypeError(f"No form field for a term of type {kind}")
