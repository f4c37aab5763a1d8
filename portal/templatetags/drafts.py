from datetime import date

from django import template
from django.db.models import QuerySet

from curves.models import Draft, SupplyPoint, User
from curves.prepared import prepared

register = template.Library()


@register.simple_tag
def drafts_from(point: SupplyPoint, week: date, person: User) -> list[Draft]:
    return _drafts_from(point.pk, week, person.pk)


@prepared
def _drafts_from(point_id: int, week: date, person_id: int) -> QuerySet[Draft]:
    return Draft.objects.filter(point=point_id, person=person_id, week__gte=week).order_by("week")
