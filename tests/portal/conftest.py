from datetime import date

import pytest
from django.contrib.auth.models import Permission

from curves.rules.clock import Period
from tests import builders


@pytest.fixture
def office(client, staff):
    """A client signed in as a superuser."""
    client.force_login(staff)
    return client


@pytest.fixture
def sign_in_clerk(client, db):
    """Sign the client in as staff with only the named permissions."""

    def sign_in(*codenames):
        clerk = builders.make_person(is_staff=True)
        clerk.user_permissions.set(Permission.objects.filter(codename__in=codenames))
        client.force_login(clerk)
        return clerk

    return sign_in


@pytest.fixture
def january(point):
    """The point has its readings of January 2025, at a steady 400 kWh."""
    builders.meter(point, Period.month_of(date(2025, 1, 1)))
