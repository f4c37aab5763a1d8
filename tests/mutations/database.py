"""The copy's own `conftest.py`. The first run makes the database, and the others start from a copy of that file."""

import shutil

import pytest
from django.db import connection


@pytest.fixture(scope="session")
def django_db_setup(django_test_environment, django_db_blocker, pytestconfig):
    from portal.hosting.prepare import prepare_database
    from portal.people.roles import update_roles

    empty, own = pytestconfig.rootpath / "empty.sqlite3", connection.settings_dict["NAME"]
    with django_db_blocker.unblock():
        if empty.exists():
            shutil.copy(empty, own)
            # The roles are stored, so a break in their table would otherwise not show.
            update_roles("default")
        else:
            prepare_database()
            connection.close()
            shutil.copy(own, empty)
