import html
import re
from urllib.parse import parse_qs, urljoin, urlsplit

from django.contrib.auth.hashers import make_password
from django.test import Client
from django.urls import resolve
from django.utils import timezone

from curves.models import User
from portal.demo import consortium
from portal.demo.factories import FACTORIES
from portal.demo.sites import SITES


def broken_links(person):
    """Follow every link from the home page: one of each route and set of parameters."""
    client, waiting, kinds, broken = Client(), [("/", "")], set(), []
    client.force_login(person)
    while waiting:
        address, source = waiting.pop()
        parts = urlsplit(address)
        if parts.netloc or parts.scheme or parts.path.startswith("/static/"):
            continue
        if (kind := (resolve(parts.path).view_name, *sorted(parse_qs(parts.query))[:1])) in kinds:
            continue
        kinds.add(kind)
        response = client.get(address)
        if response.status_code >= 400:
            broken.append(f"{person.email}: {address} from {source} gives {response.status_code}")
        elif response.status_code == 302:
            waiting.append((urljoin(address, response["Location"]), address))
        elif "html" in response["Content-Type"]:
            links = re.findall(r'<a\b[^>]*?\shref="([^"#]+)', response.text)
            # Sorting and filtering a list only rearrange it.
            waiting += [
                (urljoin(address, html.unescape(link)), address)
                for link in links
                if not (parts.path.startswith("/admin/") and link.startswith("?"))
            ]
    assert len(kinds) > 5, person.email
    return broken


def test_every_link_that_a_demo_account_can_reach_opens(db, settings):
    settings.IS_DEMO = True
    consortium.generate(timezone.now(), [FACTORIES[0], FACTORIES[4]], sites=SITES)
    User.objects.update(password=make_password("As the demo command sets one"))
    broken = [link for person in User.objects.filter(is_active=True) for link in broken_links(person)]
    assert not broken, "\n".join(broken)
