import pytest
from django.db.models import F

from billing.documents.issue import scheduled_drafts
from billing.models import Blocker, Document, Line, Rate, Score, Statement, Supplier
from billing.plans import PLANS
from billing.rates.store import read_rates
from billing.rules.usual_items import usual_items
from curves import codes
from curves.models import Curve, Member, User
from curves.planning.submit import objections
from portal.demo import consortium, people
from portal.demo.factories import FACTORIES
from portal.staff.members.onboarding.checklist import checklist
from tests.builders import rome

FAULTY, BAD, OUTAGE, NEWCOMER = FACTORIES[1:5]
pytestmark = pytest.mark.django_db


def test_a_member_has_a_past_of_timely_curves_statements_and_one_excluded_week():
    now = rome("2027-03-28 03:10")
    consortium.generate(now, [OUTAGE])

    for company in (Supplier.objects.get(), Member.objects.get()):
        company.full_clean()
    for curve in Curve.objects.filter(origin=Curve.Origin.PAGE):
        assert curve.confirmed_at < now
        assert not objections(curve.point, curve.start_date, curve.values_wh, curve.confirmed_at)

    assert Statement.objects.count() == 15
    issued = list(Document.objects.issued())
    assert all(0 < (document.issued_date - document.last_date).days <= 10 for document in issued)
    assert [each.issued_date for each in issued] == sorted(each.issued_date for each in issued)
    assert not scheduled_drafts(now).exists()

    excluded = Score.objects.get(status="excluded")
    later = Score.objects.filter(span="week", start_date__gt=excluded.start_date)
    assert later.count() == later.filter(base_wh__gt=F("actual_wh")).count() > 0


def test_the_careless_member_earns_far_less_than_a_careful_one():
    consortium.generate(rome("2026-09-01 00:00"), [FAULTY, BAD])

    def eur_mwh(factory):
        scores = Score.objects.filter(span="week", contract__point__member__name=factory.name)
        return sum(score.programming_rate + score.regularity_rate for score in scores) / len(scores)

    assert eur_mwh(BAD) < eur_mwh(FAULTY) / 3
    # Only the first member has a day restated.
    assert not Document.objects.filter(member__name=BAD.name, lines__corrects__isnull=False).exists()


@pytest.mark.parametrize("moment", ["2026-12-31 23:30", "2027-01-12 09:00"])
def test_the_tables_are_full_and_the_reliefs_are_billed_on_both_sides_of_new_year(moment):
    now = rome(moment)
    consortium.generate(now, [BAD, OUTAGE])

    for rate in Rate.objects.all():
        rate.full_clean()
    for plan in PLANS.values():
        rated = {rate.item.code for rate in read_rates(plan.code)}
        assert rated >= set(usual_items(plan.commodity, plan.includes))
    assert not Blocker.objects.filter(lack__in=["rate", "peak_hours"]).exists()
    lines = Line.objects.filter(document__sequence__isnull=False)
    asos = lines.filter(figures__label="ASOS (esempio)")
    assert {(line.document.member.name, line.figures["rate"]) for line in asos} == {
        (BAD.name, "0.0026"),
        (OUTAGE.name, "0.0382"),
    }
    exporter = Document.objects.issued().filter(member__name=OUTAGE.name)
    assert {document.vat_cents for document in exporter} == {0}
    assert exporter.latest("issued_date").issued_date.month == now.month


def test_the_newcomer_is_in_start_up():
    consortium.generate(rome("2028-02-29 23:59"), [NEWCOMER])
    assert set(Score.objects.values_list("status", flat=True)) == {"startup"}


def test_a_member_has_nothing_left_on_its_checklist():
    consortium.generate(rome("2026-06-15 12:00"), [NEWCOMER])
    people.restore_sign_ins("a-demo-password", {})
    assert [item.text for _step, items in checklist(Member.objects.get()) for item in items if item.is_left] == []


def test_an_interrupted_run_leaves_nothing():
    def interrupt(closings):
        yield closings[0]
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        consortium.generate(rome("2026-06-15 12:00"), [NEWCOMER], interrupt)
    assert not consortium.exists()
    assert not User.objects.exists()


def test_a_code_is_kept_until_it_stops_working():
    consortium.generate(rome("2026-06-15 12:00"), [NEWCOMER])
    planner = User.objects.get(email=NEWCOMER.email)

    def restart(known):
        return {each.email: each.code for each in people.restore_sign_ins("a password", known)}

    first = restart({})
    assert first[people.VIEWER] == first[people.STAFF] == ""
    assert restart(first) == first
    for _ in range(codes.MAX_ATTEMPTS):
        codes.objection_to_code(planner, "wrong")
    assert codes.objection_to_code(planner, restart(first)[planner.email]) is None
