HEAVY = {"celery", "holidays", "ninja", "plotly", "polars", "python_calamine", "rich", "typst", "xlsxwriter"}


def test_a_light_command_imports_no_heavy_library_and_no_page(install):
    installation = install()
    installation.env["PYTHONPROFILEIMPORTTIME"] = "1"
    done = installation.attempt("export", "scores")
    assert done.returncode == 0, done.stderr
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "billing.documents.exports" in imported
    assert not imported & {*HEAVY, "portal.staff.frame.base"}
