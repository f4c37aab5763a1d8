"""Moments on the Rome clock, for tables so long that Django's `date` filter would take a third of the page's time."""

from datetime import datetime

from django import template

from curves.rules.clock import ROME

register = template.Library()


@register.filter
def clock(moment: datetime) -> str:
    return f"{moment.astimezone(ROME):%H:%M}"


@register.filter
def stamp(moment: datetime) -> str:
    return f"{moment.astimezone(ROME):%d/%m/%Y %H:%M:%S}"
