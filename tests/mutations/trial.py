"""Running tests in a tree, each time in a new process, and what their outcome says of a break."""

import gc
import multiprocessing
import os
import sys
import tempfile
from enum import StrEnum
from typing import NamedTuple

import pytest

PATIENCE_SECONDS = 600
# They show that the new text is not sound Python, and nothing about the rule.
SLIPS = (ImportError, NameError, SyntaxError)
PROCESSES = multiprocessing.get_context("forkserver")


class Verdict(StrEnum):
    CAUGHT = "caught"
    SURVIVED = "survived"
    NOT_APPLICABLE = "no longer applicable"
    INCONCLUSIVE = "inconclusive"


class Outcome(NamedTuple):
    verdict: Verdict
    detail: str = ""


def try_break(tree, break_):
    with tree.broken(break_):
        return run_tests(tree, break_.tests)


def run_tests(tree, tests):
    """They stop at the first failure. If all pass, the tree has survived."""
    receiver, sender = PROCESSES.Pipe(duplex=False)
    process = PROCESSES.Process(target=_in_new_process, args=(tree.root, tree.files_of(tests), tests, sender))
    process.start()
    sender.close()
    try:
        if receiver.poll(PATIENCE_SECONDS):
            return receiver.recv()
        return Outcome(Verdict.INCONCLUSIVE, f"no end after {PATIENCE_SECONDS} seconds")
    except EOFError:
        return Outcome(Verdict.INCONCLUSIVE, "the tests' process died")
    finally:
        process.kill()
        process.join()
        receiver.close()


def _in_new_process(root, files, tests, sender):
    gc.freeze()
    os.chdir(root)
    os.environ.pop("DATABASE_URL", None)
    # The process is killed, so what it leaves must go with the tree.
    tempfile.tempdir = tempfile.mkdtemp(dir=root)
    sys.dont_write_bytecode = False
    # This module came from the checkout. All else must come from the copy.
    sys.path.insert(0, str(root))
    del sys.modules["tests"]
    with (root / "pytest.log").open("w") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    witness = _Witness(tests)
    status = pytest.main([*files, "--exitfirst", "--tb=no", "--assert=plain"], plugins=[witness])
    if witness.outcome is None and status != pytest.ExitCode.OK:
        last_words = (root / "pytest.log").read_text().strip().splitlines()[-1]
        witness.outcome = Outcome(Verdict.INCONCLUSIVE, last_words)
    sender.send(witness.outcome or Outcome(Verdict.SURVIVED))


class _Witness:
    """A pytest plugin that keeps only the named tests, and notes the first that does not pass."""

    def __init__(self, tests):
        self.tests, self.outcome = tests, None

    def pytest_collection_modifyitems(self, items):
        items[:] = [item for item in items if item.originalname in self.tests]

    def pytest_runtest_makereport(self, item, call):
        if call.excinfo and self.outcome is None:
            has_failed = call.when == "call" and not call.excinfo.errisinstance((*SLIPS, pytest.skip.Exception))
            verdict = Verdict.CAUGHT if has_failed else Verdict.INCONCLUSIVE
            self.outcome = Outcome(verdict, f"{call.excinfo.typename} in {item.nodeid}")
