from datetime import date

import lxml.html
import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from lxml import html

from billing.closing import approval, issuing
from billing.documents import issue
from billing.models import Contract, Document, Supplier
from curves.models import User
from curves.rules.clock import Period
from portal.jobs.billing import sweep
from tests import builders
from tests.previews import ticket_of

JANUARY, FEBRUARY = Period.month_of(date(2025, 1, 1)), Period.month_of(date(2025, 2, 1))
CLOSE = "/admin/billing/document/close/?month=2025-01-01"


def metered_point(**reading):
    point = builders.make_contract(last=JANUARY.last_day).point
    builders.meter(point, JANUARY, **reading)
    return point


def issued_members():
    return set(Document.objects.issued().values_list("member", flat=True))


@pytest.fixture
def points(db):
    builders.make_supplier()
    points = metered_point(), metered_point()
    builders.settle(JANUARY.last_day)
    return points


@pytest.fixture
def step(office, jobs_run):
    def post(name, url=CLOSE, **fields):
        with jobs_run():
            return office.post(url, {"step": name, "seen": office.get(url).context["seen"], **fields})

    return post


@pytest.fixture
def first_member_fails(points, monkeypatch):
    particulars_of = issue.particulars_of

    def failing(document, supplier):
        if document.member == points[0].member:
            raise ValueError("<b>bad</b> address")
        return particulars_of(document, supplier)

    monkeypatch.setattr(issue, "particulars_of", failing)
    return lambda: monkeypatch.setattr(issue, "particulars_of", particulars_of)


def test_a_month_is_settled_approved_and_issued_while_a_gap_holds_only_its_point(office, step):
    builders.make_supplier()
    whole, gapped = metered_point(), metered_point(skip=[30])
    step("settle")
    page = office.get(CLOSE)
    # 744 hours of 0.4 MWh at 60, the fee of 1,000, and 22 % VAT.
    assert "€23,004.32" in page.text
    [blocked] = page.context["blocked"]
    assert blocked.remedy.url.endswith(f"/{gapped.pk}/2025-01-02/")
    assert office.get(blocked.remedy.url).status_code == 200
    assert "Approve the drafts first" in step("issue").text
    step("approve")
    assert not issued_members()
    step("issue")
    assert issued_members() == {whole.member_id}
    closed = office.get(CLOSE)
    assert "January 2025: 2 documents were issued" in closed.text
    assert "1 thing is blocked." in closed.text
    assert closed.context["done"] == {"settle": True, "mend": False, "approve": False, "issue": False}
    [listed] = html.fromstring(closed.text).xpath("//a[.='See the documents']/@href")
    assert office.get(listed).context["cl"].result_count == 2


def test_with_no_contract_the_page_says_what_comes_first(office):
    assert "nothing to close until you have a contract" in office.get("/admin/billing/document/close/").text


def test_a_member_left_out_waits_even_for_the_schedule_until_approved_by_name(points, step, jobs_run):
    step("leave_out", member=points[0].member_id)
    step("approve")
    step("issue")
    step("automatic")
    with jobs_run():
        sweep(timezone.now())
    assert issued_members() == {points[1].member_id}
    step("approve", member=points[0].member_id)
    step("issue")
    assert len(issued_members()) == 2


def test_issuing_is_switched_to_automatic_and_back(points, step, jobs_run):
    step("automatic")
    with jobs_run():
        sweep(timezone.now())
    step("by_hand")
    assert len(issued_members()) == 2
    assert not Supplier.objects.get().issues_automatically


def test_a_draft_that_changes_after_approval_needs_approving_again(points, office, step):
    step("approve")
    builders.meter(points[0], JANUARY, 410)
    step("issue")
    assert issued_members() == {points[1].member_id}
    assert "changed after approval: 1" in office.get(CLOSE).text
    step("approve")
    step("issue")
    assert points[0].member.documents.issued().first().net_cents == 744 * 410 * 6 + 100_000


def test_drafts_that_changed_behind_the_page_are_not_approved_unseen(points, office, step):
    seen = office.get(CLOSE).context["seen"]
    builders.meter(points[0], JANUARY, 410)
    builders.settle(JANUARY.last_day)
    assert "changed after you opened" in step("approve", seen=seen).text
    assert not Document.objects.exclude(approval=None).exists()


def test_the_sweep_finishes_a_request_whose_jobs_were_lost(points, office, step, jobs_run):
    step("approve")
    office.post(CLOSE, {"step": "issue"})
    waiting = office.get(f"{CLOSE}&poll=1").text
    assert "Members done: 0 of 2" in waiting
    assert "Background jobs are not running" in waiting
    with jobs_run():
        sweep(timezone.now())
    assert len(issued_members()) == 2
    assert office.get(f"{CLOSE}&poll=1").headers["HX-Refresh"] == "true"


def test_one_members_trouble_is_shown_holds_up_no_other_and_is_retried(points, office, step, first_member_fails):
    step("approve")
    step("issue")
    assert issued_members() == {points[1].member_id}
    assert "ValueError: &lt;b&gt;bad&lt;/b&gt; address" in office.get(CLOSE).text
    first_member_fails()
    step("issue")
    assert list(Document.objects.issued().values_list("sequence", flat=True)) == [1, 2, 3, 4]


def test_the_command_issues_the_others_then_names_who_failed(points, first_member_fails):
    with pytest.raises(CommandError, match=f"{points[0].member.code} 2025-01 was not issued. ValueError"):
        call_command("settle", "--issue")
    assert issued_members() == {points[1].member_id}


def test_a_contract_that_cannot_be_settled_is_named_and_holds_up_no_other(office, step, monkeypatch):
    broken, sound = metered_point(), metered_point()
    settle, broken_id = issuing.settle_contract, Contract.objects.get(point=broken).pk
    monkeypatch.setattr(issuing, "settle_contract", lambda pk, *rest: 1 / 0 if pk == broken_id else settle(pk, *rest))
    page = office.get(step("settle").url)
    assert "could not be settled. ZeroDivisionError" in page.text
    assert [member.pk for member in page.context["page"]] == [sound.member_id]
    assert not page.context["progress"].is_running


def test_only_the_month_on_screen_is_issued(point, step):
    builders.make_supplier()
    builders.meter(point, Period(JANUARY.start, FEBRUARY.end))
    builders.settle(FEBRUARY.last_day)
    for name in ("approve", "issue"):
        step(name, CLOSE.replace("01-01", "02-01"))
    assert {document.month for document in Document.objects.issued()} == {FEBRUARY.start}


def test_queries_do_not_grow_with_the_points(points, office):
    def count():
        metered_point(skip=[1])
        metered_point()
        builders.settle(JANUARY.last_day)
        office.get(CLOSE)
        with CaptureQueriesContext(connection) as queries:
            office.get(CLOSE)
        return len(queries)

    assert count() == count()


def test_approving_takes_no_query_for_each_draft(points, office):
    def count():
        seen, clerk = approval.fingerprint(approval.drafts_of(JANUARY.start)), User.objects.get(is_staff=True)
        with CaptureQueriesContext(connection) as queries:
            approval.approve(JANUARY.start, seen, clerk, timezone.now())
        return len(queries)

    for_two = count()
    metered_point()
    builders.settle(JANUARY.last_day)
    assert count() == for_two


def test_who_may_only_look_takes_no_step(points, client, sign_in_clerk):
    sign_in_clerk("view_document")
    assert client.get(CLOSE).status_code == 200
    for name in ("settle", "approve", "leave_out", "issue", "automatic", "by_hand"):
        assert client.post(CLOSE, {"step": name}).status_code == 403


@pytest.mark.parametrize("query", ["month=2999-01-01", "month=2025-01-15", "month=soon", ""])
def test_a_step_must_name_an_ended_month(points, office, query):
    assert office.post(f"/admin/billing/document/close/?{query}", {"step": "settle"}).status_code == 404


def test_a_stale_page_does_not_issue_what_a_colleague_approved_meanwhile(office, points, step):
    step("approve", member=points[0].member_id)
    shown = office.get(CLOSE).context["approved"]
    step("approve", member=points[1].member_id)
    assert "approved drafts changed" in step("issue", approved=shown).text
    assert not issued_members()
    step("issue", approved=office.get(CLOSE).context["approved"])
    assert issued_members() == {point.member_id for point in points}


def test_a_step_sent_again_is_not_repeated(office, points, step):
    ticket, member = ticket_of(office.get(CLOSE)), points[0].member_id
    step("approve", member=member, **ticket)
    step("leave_out", member=member)
    step("approve", member=member, **ticket)
    assert not approval.approved_drafts(JANUARY.start).exists()


def test_a_stale_page_does_not_approve_a_member_that_a_colleague_left_out_meanwhile(office, points, step):
    member = points[0].member_id

    def approval_form():
        page = lxml.html.fromstring(office.get(CLOSE).text)
        (form,) = page.xpath(f"//form[input[@name='member'][@value='{member}']]")
        return dict(form.form_values()) | {"step": "approve"}

    stale = approval_form()
    step("leave_out", member=member)
    assert "was left out after you opened" in office.post(CLOSE, stale).text
    assert not approval.approved_drafts(JANUARY.start).exists()
    office.post(CLOSE, approval_form())
    assert {draft.member_id for draft in approval.approved_drafts(JANUARY.start)} == {member}
