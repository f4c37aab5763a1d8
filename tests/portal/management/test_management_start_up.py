import pytest

from tests.installation import Installation

HEAVY = {"celery", "holidays", "ninja", "plotly", "polars", "python_calamine", "rich", "typst", "xlsxwriter"}


@pytest.fixture(scope="module")
def first_command(tmp_path_factory):
    """A new installation on SQLite, and the modules that its first command imported."""
    with Installation(tmp_path_factory.mktemp("home")) as installation:
        installation.env["PYTHONPROFILEIMPORTTIME"] = "1"
        done = installation.attempt("export", "scores")
        assert done.returncode == 0, done.stderr
        yield installation, {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_a_light_command_imports_no_heavy_library_and_no_page(first_command):
    _, imported = first_command
    assert "billing.documents.exports" in imported
    assert not imported & {*HEAVY, "portal.staff.frame.base"}
