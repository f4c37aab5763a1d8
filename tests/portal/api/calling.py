from django.test import Client
from django.utils import timezone

from portal.people.tokens import PERSONAL_SCOPES, issue_token


def caller(person, scopes=PERSONAL_SCOPES, **options):
    """A client that sends a new token of this person, kept in `.token`. Like a real one, it has no CSRF token."""
    token, secret = issue_token("Test", scopes, person=person, now=timezone.now(), **options)
    client = Client(headers={"Authorization": f"Bearer {secret}"}, enforce_csrf_checks=True)
    client.token, client.secret = token, secret
    return client
