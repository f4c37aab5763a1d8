from django.urls import reverse

from curves.models import Member
from tests.builders import ADDRESS, vat_number
from tests.previews import filled_in


def test_the_officer_adds_a_member_and_a_point_and_exports_them_as_text(officer):
    fields = {"code": "NEW", "name": "=Nuova", "vat_number": vat_number(999), **ADDRESS}
    assert officer.post(reverse("officer_add_member"), fields | {"vat_number": "1"}).context["form"].errors
    officer.post(reverse("officer_add_member"), fields)
    point = {"code": "IT888E99999999", "name": "Forno", "commodity": "electricity", "meter": "interval"}
    point |= {"address": "Via del Forno 3", "postcode": "23900", "city": "Lecco", "province": "LC"}
    page = officer.post(reverse("officer_add_point", args=[Member.objects.get().pk]), point, follow=True)
    assert "Waiting for a contract" in page.text
    row = officer.get(reverse("officer_members_csv")).text.splitlines()[1]
    assert row.startswith("NEW,'=Nuova,")
    assert row.endswith("IT888E99999999,Forno,,Via del Forno 3,23900,Lecco,LC")


def test_the_officer_edits_only_an_address_and_a_site_name(officer, point):
    name = point.member.name
    officer.post(reverse("officer_edit_member", args=[point.member_id]), ADDRESS | {"city": "Clusone", "name": "X"})
    officer.post(reverse("officer_edit_point", args=[point.code]), {"name": "Forno", "commodity": "gas"})
    point.refresh_from_db()
    member = Member.objects.get()
    assert (member.city, member.name, point.name, point.commodity) == ("Clusone", name, "Forno", "electricity")
    assert officer.get(reverse("contract", args=[point.code])).status_code == 404


def test_a_stale_address_is_refused_and_then_stores_only_the_edit(officer, point):
    Member.objects.update(address="Via Roma 1", city="Lecco", postcode="23900", province="LC")
    url = reverse("officer_edit_member", args=[point.member_id])
    mine = filled_in(officer.get(url))
    Member.objects.update(address="Via Milano 2")
    back = officer.post(url, mine | {"city": "Merate"})
    assert Member.objects.get().city == "Lecco"
    officer.post(url, filled_in(back))
    assert Member.objects.values_list("address", "city").get() == ("Via Milano 2", "Merate")
