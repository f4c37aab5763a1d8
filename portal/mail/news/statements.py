from datetime import datetime

from django.db.models import CharField, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Cast
from django.urls import reverse

from billing.models import Document, Statement
from curves.rules.clock import DAY, add_months, local_date, midnight
from portal.mail.news.base import RECENT, News

# Issuing a backlog, such as last year's book, is no news to the member.
MONTHS_BACK = 2


def new_statements(now: datetime) -> QuerySet[Statement]:
    """A document that joins a statement later makes it news again."""
    oldest_month = add_months(local_date(now).replace(day=1), -MONTHS_BACK)
    issued = Document.objects.filter(
        Q(month__gte=oldest_month) | Q(is_correction=True), issued_date__gte=local_date(now - RECENT)
    )
    last = Document.objects.filter(statement=OuterRef("pk")).order_by("-year", "-sequence").values("pk")[:1]
    return Statement.objects.filter(pk__in=issued.values("statement")).annotate(stage=Cast(Subquery(last), CharField()))


def statement_ready(statement: Statement, now: datetime) -> News:
    documents = list(Document.objects.issued().filter(statement=statement).select_related("contract__point"))
    last = documents[-1]
    happened_at = min(now, midnight(last.issued_date + DAY)) if last.issued_date else now
    context = {"statement": statement, "documents": documents, "total": sum(each.total_cents for each in documents)}
    return News(statement.member_id, f"{statement.pk}:{last.pk}", happened_at, reverse("statements"), context)
