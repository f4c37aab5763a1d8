"""Turning recent facts into mail. With nothing to say, a sweep costs one query a kind."""

import logging
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from portal.jobs.celery import app
from portal.jobs.queue import enqueue
from portal.mail import outbox
from portal.mail.choices import readers
from portal.mail.kinds import KINDS, Kind
from portal.models import SeenFact

logger = logging.getLogger(__name__)

FACTS_A_JOB = 50
# The rest wait for the next ticks, so that other jobs are not held up.
FACTS_A_SWEEP = 500


def sweep(now: datetime) -> None:
    for kind in KINDS.values():
        due = list(_unseen(kind, now).order_by("pk").values_list("pk", flat=True)[:FACTS_A_SWEEP])
        for start in range(0, len(due), FACTS_A_JOB):
            enqueue(tell, kind.name, due[start : start + FACTS_A_JOB])


@app.task
def tell(kind_name: str, fact_ids: list[int]) -> None:
    kind, now = KINDS[kind_name], timezone.now()
    for fact in _unseen(kind, now).filter(pk__in=fact_ids).order_by("pk"):
        try:
            _tell_of(kind, fact, now)
        except Exception:
            logger.exception("The %s mail of fact %s failed; the others go on", kind.name, fact.pk)


def _unseen(kind: Kind, now: datetime) -> QuerySet[Any]:
    seen = SeenFact.objects.filter(kind=kind.name, fact_id=OuterRef("pk"), stage=OuterRef("stage"))
    return kind.facts(now).filter(~Exists(seen))


def _tell_of(kind: Kind, fact: Any, now: datetime) -> None:
    news = kind.news(fact, now)
    with transaction.atomic():
        if news:
            for person in readers(kind, news.member_id).filter(joined_at__lte=news.happened_at):
                outbox.post(person, kind.name, news.path, now, about=news.about, context=news.context)
        SeenFact.objects.update_or_create(kind=kind.name, fact_id=fact.pk, defaults={"stage": fact.stage})
