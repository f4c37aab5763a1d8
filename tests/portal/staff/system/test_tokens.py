from django.urls import reverse

from portal.models import Token
from portal.people.tokens import live_token
from tests import builders
from tests.previews import ticket_of

NEW = "/admin/portal/token/gateway/"
TYPED = {"name": "Gateway", "requests_per_minute": 600}


def test_staff_make_a_token_for_chosen_points_and_revoke_it(office, point):
    builders.make_point(point.member)
    secret = office.post(NEW, TYPED | {"points": [point.pk]}).context["secret"]
    token = live_token(secret)
    assert (token.scopes, list(token.reachable_points()), token.requests_per_minute) == (["telemetry"], [point], 600)
    details = office.get(reverse("admin:portal_token_change", args=[token.pk])).text
    assert point.code in details
    assert secret not in details
    office.post(reverse("admin:portal_token_revoke", args=[token.pk]))
    assert live_token(secret) is None


def test_a_token_for_all_points_reaches_later_ones(office):
    token = live_token(office.post(NEW, TYPED | {"all_points": "on"}).context["secret"])
    assert builders.make_point() in token.reachable_points()


def test_neither_or_both_of_some_and_all_points_is_refused(office, point):
    for choice in ({}, {"points": [point.pk], "all_points": "on"}):
        assert "Choose either" in office.post(NEW, TYPED | choice).text
    assert not Token.objects.exists()


def test_a_double_click_makes_one_gateway_token(office):
    url = reverse("admin:portal_token_gateway")
    sent = {"name": "Gateway", "all_points": "on", "requests_per_minute": 60} | ticket_of(office.get(url))
    office.post(url, sent)
    assert "revoke the token and make another" in office.post(url, sent, follow=True).text
    assert Token.objects.count() == 1
