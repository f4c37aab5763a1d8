import pytest
from django.utils import timezone

from billing.models import Outage
from curves.refusals import Refusal
from portal.book.load import load_book
from tests.builders import make_point, rome

pytestmark = pytest.mark.django_db

BLACKOUT = """[[blackout]]
points = ["P1"]
cause = "demand"
start = 2025-02-11T08:45:00+01:00
end = 2025-02-11T11:45:00+01:00
"""


def load(folder, text):
    (folder / "book.toml").write_text(text)
    return load_book(folder, timezone.now())["blackout entries"]


def test_a_black_out_is_stored_once_and_can_be_corrected(tmp_path):
    make_point(code="P1"), make_point(code="P2")
    wider = BLACKOUT.replace('"P1"', '"P1", "P2"')
    texts = [BLACKOUT, BLACKOUT, wider, wider.replace("11:45", "12:00")]
    assert [load(tmp_path, text) for text in texts] == [1, 0, 1, 1]
    outage = Outage.objects.get()
    assert (outage.end_at, outage.points.count()) == (rome("2025-02-11T12:00"), 2)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("P1", "P9", "no point 'P9'"),
        ("demand", "storm", "one of demand"),
        ("08:45:00+01:00", "08:45:00", "with its offset"),
        ("11:45", "07:00", "must end after"),
    ],
)
def test_a_bad_black_out_is_named(tmp_path, old, new, cause):
    make_point(code="P1")
    with pytest.raises(Refusal, match=cause):
        load(tmp_path, BLACKOUT.replace(old, new))
