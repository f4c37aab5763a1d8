from django.urls import reverse

from portal.people.tokens import MAX_PERSONAL_TOKENS, live_token
from tests.portal.api.calling import caller
from tests.previews import ticket_of

PAGE = "/accounts/tokens/"


def test_a_token_is_shown_once_and_works_until_revoked(client, viewer):
    client.force_login(viewer)
    made = client.post(PAGE, {"name": "<b>ERP</b>", "scopes": ["read"]})
    secret, later = made.context["secret"], client.get(PAGE).text
    assert secret in made.text
    assert "no-store" in made["Cache-Control"]
    assert secret not in later
    assert "&lt;b&gt;ERP" in later
    client.post(reverse("revoke_api_token", args=[live_token(secret).pk]))
    assert live_token(secret) is None


def test_nobody_else_sees_or_revokes_it(client, viewer, planner, outsider):
    own = caller(viewer)
    for other in (planner, outsider):
        client.force_login(other)
        assert own.token.prefix not in client.get(PAGE).text
        assert client.post(reverse("revoke_api_token", args=[own.token.pk])).status_code == 404
    assert live_token(own.secret)


def test_a_gateways_scope_and_one_token_too_many_are_refused(client, viewer):
    client.force_login(viewer)
    assert client.post(PAGE, {"name": "ERP", "scopes": ["telemetry"]}).context["form"].errors
    for _ in range(MAX_PERSONAL_TOKENS):
        caller(viewer)
    assert "Revoke one first" in client.post(PAGE, {"name": "ERP", "scopes": ["read"]}).text
    assert viewer.tokens.count() == MAX_PERSONAL_TOKENS


def test_a_double_click_makes_one_token_and_says_what_to_do_about_its_secret(client, viewer):
    client.force_login(viewer)
    url = reverse("api_tokens")
    sent = {"name": "Scheduler", "scopes": "read"} | ticket_of(client.get(url))
    client.post(url, sent)
    again = client.post(url, sent, follow=True, headers={"accept-language": "en"})
    assert "revoke the token and make another" in again.text
    assert viewer.tokens.count() == 1
