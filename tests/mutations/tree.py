"""A throw-away copy of the project, in which one rule at a time is broken."""

import re
import shutil
from collections import defaultdict
from contextlib import contextmanager

PARTS = ("billing", "curves", "portal", "static", "templates", "tests")


class Tree:
    def __init__(self, root):
        self.root = root
        self._files_by_test = defaultdict(set)
        for path in root.glob("tests/**/test_*.py"):
            for name in re.findall(r"^ *def (test_\w+)", path.read_text("utf-8"), re.MULTILINE):
                self._files_by_test[name].add(path)

    @classmethod
    def copied(cls, checkout, root):
        for part in PARTS:
            shutil.copytree(checkout / part, root / part, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(checkout / "pyproject.toml", root)
        shutil.copy(root / "tests/mutations/database.py", root / "conftest.py")
        return cls(root)

    def files_of(self, tests):
        return sorted({str(path) for name in tests for path in self._files_by_test[name]})

    def misfit(self, break_):
        """Why the break no longer applies, or None."""
        path = self.root / break_.file
        if not path.is_file():
            return f"there is no {break_.file}"
        if (count := path.read_text("utf-8").count(break_.old)) != 1:
            return f"{break_.file} has the old text {count} times"
        if unknown := [name for name in break_.tests if not self._files_by_test[name]]:
            return f"there is no {', '.join(unknown)}"
        return None

    @contextmanager
    def broken(self, break_):
        path = self.root / break_.file
        sound = path.read_text("utf-8")
        _rewrite(path, sound.replace(break_.old, break_.new))
        try:
            yield
        finally:
            _rewrite(path, sound)


def _rewrite(path, text):
    path.write_text(text, "utf-8")
    # Python trusts byte-code whose source has the same size and the same second.
    for compiled in path.parent.glob(f"__pycache__/{path.stem}.*.pyc"):
        compiled.unlink()
