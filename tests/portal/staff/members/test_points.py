from django.urls import reverse

from curves.models import SupplyPoint
from tests import builders


def test_a_point_with_a_contract_keeps_its_member(office, point):
    owner, typed = point.member, {"code": point.code, "name": "Foundry", "member": builders.make_member().pk}
    office.post(reverse("admin:curves_supplypoint_change", args=[point.pk]), typed)
    point.refresh_from_db()
    assert (point.name, point.member) == ("Foundry", owner)


def test_a_new_point_opens_on_its_page_which_offers_a_contract(office):
    typed = {"code": "IT001E12345678", "member": builders.make_member().pk, "commodity": "electricity"}
    response = office.post(reverse("admin:curves_supplypoint_add"), typed | {"meter": "interval"}, follow=True)
    assert response.context["original"] == SupplyPoint.objects.get()
    assert [link.title for link in response.context["links"]] == ["New contract"]


def test_only_a_point_with_no_contract_is_offered_for_deletion(office, point):
    def is_offered(point):
        return "/delete/" in office.get(reverse("admin:curves_supplypoint_change", args=[point.pk])).text

    assert (is_offered(point), is_offered(builders.make_point())) == (False, True)
