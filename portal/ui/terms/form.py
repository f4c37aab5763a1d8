"""A form for any model of terms. A field is named by its path, as in `programming_week.0.rate`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, get_args, get_origin

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo

from billing.term_wording.glossary import STANDARD_CLAUSES, Term
from billing.term_wording.plans import sections_of, terms_of
from portal.ui.terms.fields import field_for, shape_of

_PLAIN_CAUSES = {"missing": "This field is required.", "string_pattern_mismatch": "Enter a valid value."}


@dataclass(frozen=True)
class Node:
    """A plain term, a nested model with its parts by name, or a tuple with its rows by number."""

    path: str
    term: Term
    parts: Mapping[Any, "Node"]
    is_tuple: bool = False
    field: forms.BoundField | None = None

    def value(self, cleaned: Mapping[str, Any]) -> Any:
        """None for what was left empty."""
        if not self.parts:
            return None if cleaned[self.path] == "" else cleaned[self.path]
        if self.is_tuple:
            return [row.value(cleaned) for row in self._filled_rows(cleaned)]
        values = {name: value for name, part in self.parts.items() if (value := part.value(cleaned)) is not None}
        return None if all(value is False or value == [] for value in values.values()) else values

    def find(self, location: tuple[str | int, ...], cleaned: Mapping[str, Any]) -> "Node":
        """Where an error of pydantic's belongs. It counts only the rows that were filled."""
        parts: Mapping[Any, Node] = dict(enumerate(self._filled_rows(cleaned))) if self.is_tuple else self.parts
        return parts[location[0]].find(location[1:], cleaned) if location and location[0] in parts else self

    def first_field(self) -> "Node":
        return next(iter(self.parts.values())).first_field() if self.parts else self

    def _filled_rows(self, cleaned: Mapping[str, Any]) -> list["Node"]:
        return [row for row in self.parts.values() if row.value(cleaned) is not None]


class Section(NamedTuple):
    heading: str
    nodes: list[Node]
    is_open: bool


def _departs_from_plan(terms: Any, attribute: str) -> bool:
    """Whether a stored term differs from what the plan would make of the others."""
    if not isinstance(terms, BaseModel):
        return False
    unchosen = terms.model_validate(terms.model_dump(by_alias=True, exclude={attribute}))
    return bool(getattr(terms, attribute) != getattr(unchosen, attribute))


class TermsForm(forms.Form):
    """Once valid, `values` holds the terms. Subclasses may declare fields of their own."""

    values: dict[str, Any]

    class Media:
        css = {"all": ["css/terms.css"]}

    def __init__(self, *args: Any, model: type[BaseModel], in_force: BaseModel | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.model = model
        self.root = Node("", Term(""), self._parts(model, terms_of(model), "", in_force or model, required=True))

    def sections(self) -> Iterator[Section]:
        for heading, terms in sections_of(self.model).items():
            if nodes := [self.root.parts[name] for name in terms if name in self.root.parts]:
                is_clause = terms.keys() <= STANDARD_CLAUSES
                yield Section(str(heading), nodes, is_open=not is_clause or any(map(self._was_touched, nodes)))

    def clean(self) -> None:
        if self.errors:
            return
        cleaned = dict(self.cleaned_data)
        self.values = self.root.value(cleaned) or {}
        try:
            self.model.model_validate(self.values)
        except ValidationError as invalid:
            for error in invalid.errors():
                cause = _PLAIN_CAUSES.get(error["type"], error["msg"])
                path = self.root.find(error["loc"], cleaned).first_field().path if error["loc"] else None
                self.add_error(path, capfirst(gettext(cause.removeprefix("Value error, "))))

    def _was_touched(self, node: Node) -> bool:
        if node.parts:
            return any(map(self._was_touched, node.parts.values()))
        return self.is_bound and (node.path in self.errors or node.path in self.changed_data)

    def _parts(
        self, model: type[BaseModel], terms: Mapping[str, Term], prefix: str, source: Any, *, required: bool
    ) -> dict[str, Node]:
        """`source` gives the first values: an instance, the model itself for its defaults, or None for none."""
        parts = {}
        for attribute, info in model.model_fields.items():
            name = info.alias or attribute
            default = None if info.is_required() else info.get_default(call_default_factory=True)
            value = default if source is model else getattr(source, attribute, None)
            is_kept = source is not model and attribute in getattr(model, "kept", ())
            if terms[name].left_to_plan and not is_kept and not _departs_from_plan(source, attribute):
                value = None
            parts[name] = self._node(info, terms[name], prefix + name, value, required=required)
        return parts

    def _node(self, info: FieldInfo, term: Term, path: str, value: Any, *, required: bool) -> Node:
        shape = shape_of(info)
        required = required and not shape.is_optional and not term.left_to_plan
        if get_origin(shape.kind) is tuple:
            row = FieldInfo.from_annotation(get_args(shape.kind)[0])
            with_spare = enumerate([*(value or ()), None])
            rows = {n: self._node(row, term, f"{path}.{n}", each, required=False) for n, each in with_spare}
            return Node(path, term, rows, is_tuple=True)
        if isinstance(shape.kind, type) and issubclass(shape.kind, BaseModel):
            source = value or (shape.kind if required else None)
            return Node(path, term, self._parts(shape.kind, term.parts, f"{path}.", source, required=required))
        self.fields[path] = field_for(shape, term, required=required)
        self.initial[path] = value
        return Node(path, term, {}, field=self[path])
