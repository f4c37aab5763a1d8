"""The marks that a test gets from its fixtures and its folder, so that it seldom has to state one."""

FIXTURES = {
    "browser": {"chromium"},
    "database": {"db", "transactional_db", "live_server", "installation"},
    "slow": {"chromium", "install"},
}
SLOW_FOLDERS = ("tests/faults/", "tests/portal/demo/", "tests/release/", "tests/upgrade/")
# The one walk in a browser that `make test` keeps.
QUICK_JOURNEY = "tests/journeys/test_weekly_loop.py"


def marks_of(path, fixtures):
    marks = {mark for mark, telling in FIXTURES.items() if telling & set(fixtures)}
    if path.startswith(SLOW_FOLDERS):
        marks.add("slow")
    return marks - {"slow"} if path == QUICK_JOURNEY else marks
