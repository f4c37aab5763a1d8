"""The commands as they answer at a terminal."""

import pytest
from django.core.management import execute_from_command_line

from portal.management.commands import inspect


@pytest.fixture
def orobie(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            execute_from_command_line(["orobie", *map(str, arguments)])
        return ended.value.code, *capsys.readouterr()

    return run


def test_a_refusal_goes_to_standard_error_under_the_commands_name(orobie, tmp_path):
    code, out, err = orobie("inspect", tmp_path / "absent.csv")
    assert (code, out) == (1, "")
    assert err.startswith("orobie inspect: refused.\nCannot read ")


def test_ctrl_c_ends_a_command_without_a_traceback(orobie, monkeypatch):
    def interrupted(path):
        raise KeyboardInterrupt

    monkeypatch.setattr(inspect, "bytes_of", interrupted)
    assert orobie("inspect", "any.csv") == (130, "", "\norobie inspect: stopped. It is safe to run it again.\n")


def test_help_lists_only_the_commands_own_options(orobie):
    _, out, _ = orobie("settle", "--help")
    assert "--through" in out
    assert "--pythonpath" not in out


@pytest.mark.parametrize("command", ["serve", "worker"])
def test_no_processes_at_all_is_refused(orobie, command):
    code, _, err = orobie(command, "--processes", 0)
    assert code == 2
    assert "Give 1 or more." in err
