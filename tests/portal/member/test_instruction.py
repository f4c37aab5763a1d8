import pytest
import time_machine
from django.urls import reverse

from curves.planning.instructions import instruction_of
from tests.builders import rome
from tests.previews import ticket_of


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


def test_a_second_click_gives_it_once_and_an_old_page_does_not_stop_a_newer_one(client, point, planner, url):
    typed = {"code": planner.code} | ticket_of(client.get(url))
    assert client.send(url, typed).url == client.send(url, typed).url == url
    assert point.instructions.count() == 1
    old_page = {"step": "stop"} | ticket_of(client.get(url))
    client.post(url, {"code": planner.code})
    assert "after you opened this page" in client.post(url, old_page).text
    assert instruction_of(point)


def test_each_wrong_code_is_counted_once(client, planner, url):
    typed = {"code": "0"} | ticket_of(client.get(url))
    assert "4 attempts" in client.post(url, typed).text
    assert "3 attempts" in client.post(url, typed).text
