"""The breaks in `breaks/*.toml`. Each entry is headed by the rule that it breaks."""

import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Break:
    subject: str
    rule: str
    file: str
    old: str
    """It must occur exactly once in the file."""
    new: str
    tests: list[str]
    """Test functions, of which one must fail. They go by name alone, so that their files can move."""


def read_breaks():
    return [
        Break(path.stem, rule, **entry)
        for path in sorted(Path(__file__).with_name("breaks").glob("*.toml"))
        for rule, entry in tomllib.loads(path.read_text("utf-8")).items()
    ]
