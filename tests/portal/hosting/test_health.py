import pytest
from django.db import connection


@pytest.mark.parametrize("path", ["/health", "/health/jobs"])
def test_a_database_that_cannot_be_opened_is_a_plain_503(client, transactional_db, monkeypatch, path):
    connection.close()
    monkeypatch.setitem(connection.settings_dict, "NAME", "/absent/database")
    answer = client.get(path)
    monkeypatch.undo()
    assert (answer.status_code, answer.text) == (503, "The database does not answer.\n")
    assert "no-store" in answer["Cache-Control"]
