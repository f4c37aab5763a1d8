"""The way to an admin page: its list, its object and itself. The last step is the page's heading."""

from typing import Any, NamedTuple

from django.db.models import Model
from django.db.models.options import Options
from django.urls import reverse
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from portal.staff.frame.sidebar import title_at


class Step(NamedTuple):
    title: StrOrPromise
    url: str


def steps_to(path: str, title: StrOrPromise, opts: "Options[Any] | None", subject: Model | None) -> list[Step]:
    if in_menu := title_at(path):
        return [Step(in_menu, path)]
    steps = [list_step(opts)] if opts else []
    if opts and subject:
        steps.append(Step(str(subject), _url(opts, "change", subject.pk)))
    return steps if steps and steps[-1].url == path else [*steps, Step(title, path)]


def list_step(opts: "Options[Any]") -> Step:
    """A list goes by its name in the menu, if it is there."""
    url = _url(opts, "changelist")
    return Step(title_at(url) or str(capfirst(opts.verbose_name_plural)), url)


def _url(opts: "Options[Any]", page: str, *args: object) -> str:
    return reverse(f"admin:{opts.app_label}_{opts.model_name}_{page}", args=args)
