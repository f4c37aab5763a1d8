"""Turning recent facts into mail. With nothing to say, a sweep costs one query a kind."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from portal.mail import outbox
from portal.mail.choices import readers
from portal.mail.kinds import KINDS, Kind
from portal.models import SeenFact
from portal.queue.backlog import Backlog, run_apart
from portal.queue.celery import app

FACTS_A_JOB = 50


def sweep(now: datetime) -> None:
    for kind in KINDS.values():
        if _unseen(kind, now).exists():
            Backlog(tell_batch, (kind.name,)).start()


@app.task(name="portal.jobs.notices.tell_batch")
def tell_batch(turn: str, kind_name: str) -> None:
    unseen = _unseen(KINDS[kind_name], timezone.now()).order_by("pk").values_list("pk", flat=True)
    run_apart(tell, Backlog(tell_batch, (kind_name,)).take_batch(turn, unseen.all, FACTS_A_JOB), kind_name)


@app.task(name="portal.jobs.notices.tell")
def tell(fact_id: int, kind_name: str) -> None:
    kind, now = KINDS[kind_name], timezone.now()
    for fact in _unseen(kind, now).filter(pk=fact_id):
        _tell_of(kind, fact, now)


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
