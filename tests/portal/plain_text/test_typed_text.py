"""Whatever people type stays text, wherever it is shown."""

import io
import re
from collections import defaultdict
from datetime import date

from django.test import Client
from django.urls import reverse
from python_calamine import CalamineWorkbook

from billing.documents.register import register_xlsx
from curves.models import User
from curves.rules.clock import Period
from portal.jobs import notices
from tests import builders
from tests.portal.plain_text.outputs import crawl, read_mail, read_response
from tests.portal.plain_text.texts import TYPED, WRITTEN, free_text_fields, text_of
from tests.portal.plain_text.world import NEXT_WEEK, NOW, World


def test_each_text_field_is_known_as_typed_or_written():
    fields = free_text_fields()
    assert {label for label in fields if not {label, label.rpartition(".")[0]} & set(WRITTEN.split())} == set(TYPED)
    assert all(len(text_of(label)) <= (fields[label].max_length or 100) for label in TYPED)


def test_typed_text_is_found_unchanged_in_each_output(db, time_machine, jobs_run, mailoutbox):
    time_machine.move_to(NOW)
    with jobs_run():
        world = World()
        notices.sweep(NOW)
    found, faults = defaultdict(set), []
    outputs = [(sent.subject, *output) for sent in mailoutbox for output in read_mail(sent)]
    for audience, address, response in responses(world):
        outputs += [(address, *output) for output in read_response(response, audience)]

    for where, kind, text in outputs:
        for label, is_whole in traces(text):
            if is_whole:
                found[label].add(kind)
            else:
                faults.append(f"{where}: {label} is garbled in {kind}")
    for label, kinds in TYPED.items():
        faults += [f"{label} is not found in {kind}" for kind in set(kinds.split()) - found[label]]
    assert not faults, "\n".join(sorted(set(faults)))


def test_a_name_that_looks_like_a_workbooks_own_markup_stays_text(db):
    name = "<r><t>A</t> & B</r>"
    point = builders.make_contract(builders.make_point(builders.make_member(name=name))).point
    builders.meter(point, Period.month_of(date(2025, 1, 1)))
    builders.settle(date(2025, 1, 31), issue=True, now=NOW)
    book = CalamineWorkbook.from_filelike(io.BytesIO(register_xlsx(date(2025, 2, 1))))
    assert book.get_sheet_by_index(0).to_python()[1][4] == name


def responses(world):
    def signed_in(person):
        client = Client(headers={"Authorization": f"Bearer {world.secret}"})
        client.force_login(person)
        return client

    member, code = signed_in(world.planner), world.point.code
    feed = re.search(r"/calendar/[\w-]+\.ics", member.post(reverse("make_calendar_feed")).text)[0]
    unlinked = [
        feed,
        reverse("curve_templates", args=[code, NEXT_WEEK]),
        reverse("api:list_points"),
        reverse("api:list_versions", args=[code]),
        reverse("api:read_next_deadline", args=[code]),
    ]
    for audience, client, starts in [
        ("member", member, ["/", *unlinked]),
        ("officer", signed_in(world.officer), [reverse("officer_home")]),
        ("admin", signed_in(world.staff), [reverse("admin:index")]),
    ]:
        yield from ((audience, *answer) for answer in crawl(client, *starts))
    User.objects.update(language="it")
    yield "member", "the terms in Italian", next(crawl(member, reverse("site_terms")))[1]


def traces(text):
    """Each hostile text that starts in this output, and whether it goes on as typed, white space aside."""
    bare = "".join(text.split())
    for start in re.finditer(r"=Z(\d\d)", bare):
        label = list(TYPED)[int(start[1])]
        typed = "".join(text_of(label).split())
        shown, cut, _rest = bare[start.start() :][: len(typed)].partition("…")
        if not (cut and typed.startswith(shown)):
            yield label, shown == typed
