from importlib.metadata import version

import pytest
from django.core.management import get_commands

from portal.cli import main


@pytest.fixture
def orobie(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["orobie", *arguments])
        main()
        return capsys.readouterr().out

    return run


def test_the_version_is_orobies_and_not_djangos(orobie):
    assert orobie("--version") == f"Orobie {version('orobie')}\n"


def test_the_usage_names_every_command_of_ours(orobie):
    ours = {name for name, app in get_commands().items() if app == "portal"}
    assert {"load", "settle"} <= ours <= set(orobie().replace(",", " ").split())
