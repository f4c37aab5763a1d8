"""A NUL or endless text gets a clear error. PostgreSQL would fail on it, and SQLite would store it."""

import json

import pytest
from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from billing.models import Rate
from billing.rates.files import import_rates
from curves.models import Import, Member
from curves.refusals import Refusal
from portal.book.load import load_book
from portal.imports.batches import keep_original, new_import
from portal.people.attachments import store_attachment
from tests import books
from tests.fuzz.samples import workbook
from tests.portal.plain_text.texts import TYPED
from tests.routes import all_routes

NUL, ENDLESS = "a\0b", "a" * 200_000
# These are parsed or compared, and never stored as typed.
NOT_STORED = {"ConfirmForm.rows", "PasteForm.text", "StepForm.approved", "StepForm.seen"}
BOOK_TABLES = {"billing.Supplier": "supplier", "curves.Member": "member", "curves.SupplyPoint": "point"}
BOOK_TABLES |= {"curves.User": "person"}


def own_forms(parent=forms.BaseForm):
    for form in parent.__subclasses__():
        yield from [form] * form.__module__.startswith("portal.")
        yield from own_forms(form)


def takes(field, text):
    try:
        field.clean(text)
    except ValidationError:
        return False
    return True


def test_no_form_takes_a_nul_or_endless_text(staff, rf):
    assert list(all_routes()), "the routes import every form"
    request = rf.get("/")
    request.user = staff
    editable = [each for each in admin.site._registry.values() if each.has_change_permission(request)]
    fields = {
        f"{form.__name__}.{name}": field
        for form in [*own_forms(), *(each.get_form(request) for each in editable)]
        for name, field in getattr(form, "base_fields", {}).items()
        if isinstance(field, forms.CharField) and not isinstance(field.widget, forms.PasswordInput)
    }
    assert {"MemberForm.name", "MeterCheckForm.findings", "SiteTermsForm.text_it"} <= fields.keys()
    assert [name for name, field in fields.items() if takes(field, NUL)] == []
    assert {name for name, field in fields.items() if takes(field, ENDLESS)} == NOT_STORED


@pytest.mark.parametrize(("text", "cause"), [(NUL, "holds a NUL"), ("a" * 300, "at most")], ids=["nul", "long"])
def test_a_book_names_the_line_of_unfit_text(db, tmp_path, text, cause):
    keys = [(BOOK_TABLES[model], key) for model, key in (each.rsplit(".", 1) for each in TYPED) if model in BOOK_TABLES]
    assert {table for table, _key in keys} == set(BOOK_TABLES.values())
    for table, key in keys:
        blocks = [block.splitlines() for block in books.TOML.split("\n\n")]
        [block] = [each for each in blocks if each[0].strip("[]") == table]
        block[:] = [line for line in block if not line.startswith(f"{key} =")] + [f"{key} = {json.dumps(text)}"]
        lines = [line for each in blocks for line in each]
        (tmp_path / "book.toml").write_text("\n".join(lines), "utf-8")
        with pytest.raises(Refusal, match=f"book.toml, line {lines.index(block[-1]) + 1}: {key}.*{cause}"):
            load_book(tmp_path, timezone.now())
    assert not Member.objects.exists()


def test_a_rate_file_stores_no_nul_and_no_endless_text(db):
    def rows(note):
        return [
            ["item", "unit", "plans", "from", "value", "note"],
            ["system", "energy", "orobie", "2025-01-01", "1", note],
        ]

    with pytest.raises(Refusal, match=r"line 2, column note: .*at most 200"):
        import_rates(workbook(rows("a" * 201)), "rates.xlsx")
    import_rates(workbook(rows(NUL)), "rates.xlsx")
    assert "\0" not in Rate.objects.get().note


def test_a_long_file_name_keeps_its_end(point, staff):
    name, now = "a" * 300 + ".pdf", timezone.now()
    keep_original(new_import(b"", name, Import.Channel.values[0], now), b"")
    paper = store_attachment(SimpleUploadedFile(name, b"%PDF-"), point.member, staff, now)
    assert (Import.objects.get().name, paper.name) == (name[-255:], name[-120:])


@pytest.mark.parametrize("route", ["admin:curves_member_changelist", "officer_members", "api:list_points"])
def test_a_nul_in_a_query_is_named(client, staff, route):
    client.force_login(staff)
    response = client.get(reverse(route), {"group": NUL})
    assert (response.status_code, "NUL character" in response.text) == (400, True)


def test_a_nul_in_a_path_leads_nowhere(client, planner):
    client.force_login(planner)
    assert client.get(reverse("point_home", args=[NUL])).status_code == 404
