"""Sending forms as a browser does, through the preview."""

import re
from urllib.parse import urlsplit

import lxml.html
from django.test import Client

from portal.actions.background import work_out
from portal.actions.effects import Effect
from portal.models import Submission


def ticket_of(page):
    """The hidden field of a page that was opened, to post with its form."""
    return {"ticket": re.search(r'name="ticket" value="([^"]+)"', page.text)[1]}


def previewed(response):
    """The submission whose preview the response leads to, with any background work done. Otherwise None."""
    found = re.search(r"/preview/(\w+)/$", urlsplit(response.get("Location", "")).path)
    if found is None:
        return None
    while (submission := Submission.objects.get(key=found[1])).progress_at:
        work_out(submission.pk)
    return submission


def effect_of(response):
    return Effect.model_validate(previewed(response).effect)


def confirmation(submission):
    return {"previewed": submission.key, "why": "Agreed with the member", "checked": "on"}


class ConfirmingClient(Client):
    """`post` goes on through a preview and confirms it. `send` stops at the preview."""

    def send(self, path, data=None, **options):
        return super().post(path, data, **options)

    def post(self, path, data=None, *positional, follow=False, **options):
        response = super().post(path, data, *positional, **options)
        if submission := previewed(response):
            return super().post(submission.path, confirmation(submission), follow=follow)
        return self._handle_redirects(response, headers=options.get("headers")) if follow else response


def filled_in(page):
    """What a browser would send for the admin's change form as it stands, by field."""
    form = lxml.html.fromstring(page.text).xpath("//form[.//input[@name='ticket']]")[0]
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value.strip())
    return values
