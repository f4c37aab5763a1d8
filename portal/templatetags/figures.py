"""The filters of `curves.wording` and a quicker `translate`, built into every template."""

from django import template

from curves import wording
from curves.rules.units import to_kwh, to_mwh
from portal.templatetags.fixed_texts import translate

register = template.Library()
for formatter in (wording.number, wording.kwh, wording.euros, wording.day, wording.days, wording.month, wording.gap):
    register.filter(formatter)
register.filter(wording.moment)
register.filter(wording.percent)
register.filter(wording.price)
register.filter(to_kwh)
register.filter(to_mwh)
register.tag(translate)
