"""The breaks are tried by hand. These keep the verdicts honest, on a project of one rule."""

import py_compile
from pathlib import Path

import pytest

from tests.mutations.__main__ import try_all
from tests.mutations.table import Break
from tests.mutations.tree import Tree

RULE = "def is_within(hours):\n    return hours <= 2\n"
TEST = "import rule\n\ndef test_limit():\n    assert rule.is_within(2)\n"


@pytest.fixture
def tree(tmp_path):
    (tmp_path / "tests").mkdir()
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --disable-plugin-autoload")
    (tmp_path / "rule.py").write_text(RULE)
    (tmp_path / "tests/test_rule.py").write_text(TEST)
    return Tree(tmp_path)


def changing(old, new, test="test_limit"):
    return Break("limits", "Two hours are within", "rule.py", old, new, [test])


def test_only_a_failing_test_catches_a_break(tree, capsys):
    breaks = [
        changing("<= 2", "<= 1"),
        changing("<= 2", "<= 3"),
        changing("<= 2", "<="),
        changing("<= 2", "<= limit"),
        changing("<= 9", "< 9"),
        changing("hours", "days"),
        changing("<= 2", "< 2", "test_renamed"),
    ]
    assert try_all(tree, breaks) == 1
    verdicts = [line.partition(" limits:")[0].strip() for line in capsys.readouterr().out.splitlines()[1:-1]]
    assert verdicts == ["caught", "survived", *["inconclusive"] * 2, *["no longer applicable"] * 3]
    assert (tree.root / "rule.py").read_text() == RULE


def test_a_test_that_fails_anyway_catches_nothing(tree, capsys):
    (tree.root / "rule.py").write_text(RULE.replace("<=", "<"))
    assert try_all(tree, [changing("< 2", "< 1")]) == 1
    assert "They must pass first" in capsys.readouterr().out


def test_no_byte_code_outlives_a_change_of_its_source(tree):
    source = tree.root / "rule.py"
    with tree.broken(changing("<= 2", "<= 1")):
        compiled = Path(py_compile.compile(source))
    assert not compiled.exists()
    py_compile.compile(source)
    with tree.broken(changing("<= 2", "<= 1")):
        assert not compiled.exists()
