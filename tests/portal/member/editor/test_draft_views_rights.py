import time_machine
from django.urls import reverse

from tests.builders import rome


@time_machine.travel(rome("2025-06-02 09:00"))
def test_only_an_authorised_person_saves_a_draft(client, point, viewer, planner):
    def save(person):
        client.force_login(person)
        fields = {f"h{slot}": "1" for slot in range(168)} | {"reach": "onward", "person": person.pk}
        return client.post(reverse("curve_draft", args=[point.code, "2025-06-16"]), fields).status_code

    assert (save(viewer), save(planner)) == (403, 200)
    assert point.drafts.get().person == planner
