import pytest
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Group, Permission
from django.urls import reverse

from portal.people.roles import BILLING, OPERATIONS, RIGHTS, update_roles
from tests import builders


def test_every_admin_model_has_a_role_or_is_marked_for_superusers():
    reverse("admin:index")
    assert {model._meta.label_lower for model in admin.site._registry} - set(RIGHTS) == set()
    assert set(RIGHTS) - {model._meta.label_lower for model in apps.get_models()} == set()


def test_migrating_puts_a_role_back_as_the_table_has_it(db):
    role = Group.objects.get(name=OPERATIONS)
    granted = set(role.permissions.all())
    role.permissions.set(Permission.objects.filter(codename="view_document"))
    update_roles("default")
    assert set(role.permissions.all()) == granted


@pytest.mark.parametrize("role", [OPERATIONS, BILLING])
def test_each_role_opens_its_own_pages_and_not_the_others(client, contract, planner, role):
    clerk = builders.make_person(is_staff=True)
    clerk.groups.add(Group.objects.get(name=role))
    client.force_login(clerk)
    pages = {
        reverse("admin:curves_user_issue_code", args=[planner.pk]): OPERATIONS,
        reverse("admin:curves_import_changelist"): OPERATIONS,
        reverse("admin:billing_contract_change", args=[contract.pk]): BILLING,
        reverse("admin:billing_document_csv"): BILLING,
        reverse("admin:billing_payment_changelist"): BILLING,
        reverse("admin:curves_user_see_as", args=[planner.pk]): BILLING,
    }
    assert {url: client.get(url).status_code for url in pages} == {
        url: 200 if owner == role else 403 for url, owner in pages.items()
    }
    assert clerk.has_perm("curves.add_curve") == (role == OPERATIONS)
