import pytest
import time_machine
from django.urls import reverse

from curves.planning.instructions import instruction_of
from tests.builders import rome


@pytest.fixture
def url(client, point, planner):
    with time_machine.travel(rome("2025-06-09 09:00"), tick=False):
        client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
        client.force_login(planner)
        yield reverse("instruction", args=[point.code])


def test_it_is_given_with_the_code_shown_on_home_and_editor_and_stopped(client, point, planner, url):
    assert "code is wrong" in client.post(url, {"code": "0"}).text
    assert "Tuesday 10 June 2025 at 16:00" in client.post(url, {"code": planner.code}, follow=True).text
    pages, note = [reverse("home"), reverse("curve_week", args=[point.code, "2025-06-16"])], f"submitted for {planner}"
    assert all(note in client.get(page).text for page in pages)
    assert "typical curve will apply" not in client.get(reverse("home")).text
    client.post(url, {"step": "stop"})
    assert "typical curve will apply" in client.get(reverse("home")).text
    assert not any(note in client.get(page).text for page in pages)


def test_a_viewer_cannot_stop_it_an_outsider_cannot_see_it_and_staff_list_it(
    client, point, planner, viewer, outsider, staff, url
):
    client.post(url, {"code": planner.code})
    client.force_login(viewer)
    assert "not authorised" in client.post(url, {"step": "stop"}).text
    client.force_login(outsider)
    assert client.post(url, {"step": "stop"}).status_code == 404
    assert instruction_of(point).person == planner
    client.force_login(staff)
    assert planner.name in client.get(reverse("admin:curves_standinginstruction_changelist")).text
