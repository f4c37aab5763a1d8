from datetime import datetime

from django import template

from curves.rules.clock import local_date
from portal.mail.bulletins import bulletins_on
from portal.models import Bulletin

register = template.Library()


@register.simple_tag
def bulletin_at(now: datetime) -> Bulletin | None:
    return bulletins_on(local_date(now)).first()
