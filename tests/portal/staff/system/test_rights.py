from django.contrib.auth.models import Group, Permission
from django.urls import reverse
from lxml import html

from portal.people.roles import OPERATIONS
from tests.previews import effect_of


def test_saving_a_role_untouched_keeps_its_rights(office):
    role = Group.objects.get(name=OPERATIONS)
    url, granted = reverse("admin:auth_group_change", args=[role.pk]), set(role.permissions.all())
    ticked = html.fromstring(office.get(url).text).xpath("//input[@name='permissions'][@checked]/@value")
    assert office.post(url, {"name": OPERATIONS, "permissions": ticked}).status_code == 302
    assert set(role.permissions.all()) == granted


def test_a_role_is_not_called_a_group(office):
    for page in ("changelist", "add"):
        text = office.get(reverse(f"admin:auth_group_{page}")).text
        assert "Add a role" in text
        assert "Add group" not in text


def test_staff_cannot_widen_a_role_even_with_the_right_to_change_one(client, sign_in_clerk):
    sign_in_clerk("change_group", "view_group")
    url = reverse("admin:auth_group_change", args=[Group.objects.get(name=OPERATIONS).pk])
    assert client.post(url, {"name": "Mine"}).status_code == 403


def test_the_preview_of_a_role_names_the_rights_and_who_holds_it(office, staff):
    role = Group.objects.create(name="Clerks")
    role.permissions.add(Permission.objects.get(codename="view_member"))
    staff.groups.add(role)
    typed = {"name": "Clerks", "permissions": Permission.objects.get(codename="add_member").pk}
    assert effect_of(office.send(reverse("admin:auth_group_change", args=[role.pk]), typed)).notes == [
        "Rights given: Members: Add.",
        "Rights taken away: Members: See.",
        f"This role is held by: {staff}.",
    ]
