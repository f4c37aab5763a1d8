"""`make mutate`: break each rule on purpose, in a copy of the project. It exits with 1 unless a test catches each."""

import sys
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.mutations.table import read_breaks
from tests.mutations.tree import Tree
from tests.mutations.trial import PROCESSES, Outcome, Verdict, run_tests, try_break

CHECKOUT = Path(__file__).parents[2]
# Imported once for all the runs. None of them may import the project, or need Django's settings.
LIBRARIES = """celery.app.base django.contrib.admin django.db.models django.test fido2.server hypothesis.strategies
    lxml.etree numpy psycopg pydantic.main pytest redis xlsxwriter"""


def main():
    parser = ArgumentParser(prog="make mutate ARGS=", description=__doc__)
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="part of a subject, rule or file")
    parser.add_argument("--check", action="store_true", help="run no test: only see that the breaks still apply")
    parser.add_argument("--verbose", action="store_true", help="name the test that caught each break")
    options = parser.parse_args()
    breaks = [
        each
        for each in read_breaks()
        if any(text in f"{each.subject} {each.rule} {each.file}" for text in options.only)
    ]
    if not breaks:
        parser.error("no break has that text")
    PROCESSES.set_forkserver_preload(LIBRARIES.split())
    with TemporaryDirectory(prefix="orobie-mutations-") as folder:
        tree = Tree.copied(CHECKOUT, Path(folder))
        return check(tree, breaks) if options.check else try_all(tree, breaks, options.verbose)


def check(tree, breaks):
    misfits = [f"{each.subject}: {each.rule}: {misfit}" for each in breaks if (misfit := tree.misfit(each))]
    say("\n".join([*misfits, f"{len(breaks) - len(misfits)} of {len(breaks)} breaks apply."]))
    return int(bool(misfits))


def try_all(tree, breaks, is_verbose=False):
    if tests := {name for each in breaks if not tree.misfit(each) for name in each.tests}:
        say(f"Running {len(tests)} tests with nothing broken")
        if (unbroken := run_tests(tree, tests)).verdict != Verdict.SURVIVED:
            say(f"They must pass first: {unbroken.detail}")
            return 1
    verdicts = Counter()
    for each in breaks:
        misfit = tree.misfit(each)
        verdict, detail = Outcome(Verdict.NOT_APPLICABLE, misfit) if misfit else try_break(tree, each)
        verdicts[verdict] += 1
        is_explained = detail and (is_verbose or verdict != Verdict.CAUGHT)
        say(f"{verdict:9} {each.subject}: {each.rule}" + (f" ({detail})" if is_explained else ""))
    say(f"{len(breaks)} breaks: " + ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in Verdict))
    return int(verdicts[Verdict.CAUGHT] < len(breaks))


def say(text):
    sys.stdout.write(text + "\n")
    sys.stdout.flush()


if __name__ == "__main__":
    sys.exit(main())
