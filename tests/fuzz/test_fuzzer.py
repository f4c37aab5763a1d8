"""The fuzzer runs by hand. These keep its samples readable and its alarms working."""

import pytest

from curves.files import read
from curves.refusals import Refusal
from tests.fuzz import trial
from tests.fuzz.targets import load_parties, targets


def test_every_sample_is_read_as_it_stands(db):
    load_parties()
    for name, target in targets().items():
        assert all(target.read(sample) is not None for sample in target.samples), name


def refuse(_data):
    raise Refusal("No.")


def spin(_data):
    while True:
        pass


def test_a_refusal_is_no_finding():
    assert trial.finding_of(refuse, b"") is None


@pytest.mark.parametrize(("reader", "kind"), [(int, "ValueError"), (spin, "Hang")])
def test_a_crash_or_a_hang_is_a_finding(reader, kind, monkeypatch):
    monkeypatch.setattr(trial, "MOST_CPU_SECONDS", 0.1 if reader is spin else 60)
    assert trial.finding_of(reader, b"x").startswith(kind)


def test_a_crash_that_a_reader_turns_into_a_refusal_is_a_finding(monkeypatch):
    monkeypatch.setattr(read, "unpack", lambda data, name: 1 / 0)
    assert trial.finding_of(lambda data: read.read_file(data, "file"), b"x").startswith("ZeroDivisionError at curves/")
