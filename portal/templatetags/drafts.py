from datetime import date

from django import template

from curves.models import Draft, SupplyPoint, User

register = template.Library()


@register.simple_tag
def drafts_from(point: SupplyPoint, week: date, person: User) -> list[Draft]:
    return list(point.drafts.filter(person=person, week__gte=week).order_by("week"))
