import pytest

from tests.builders import make_person


@pytest.fixture
def officer(client, db):
    client.force_login(make_person(is_officer=True))
    return client
