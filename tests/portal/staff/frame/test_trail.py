import pytest
from lxml import html


@pytest.mark.parametrize(
    ("path", "trail"),
    [
        ("", ["Today"]),
        ("curves/supplypoint/", ["Supply points"]),
        ("curves/curve/programme/", ["Summed programme"]),
        ("curves/member/take_on/", ["Members", "Take on a member"]),
        ("curves/supplypoint/{pk}/change/", ["Supply points", "{point}"]),
        ("curves/supplypoint/{pk}/extend_deadline/", ["Supply points", "{point}", "Extend a deadline"]),
        ("curves/supplypoint/{pk}/history/", ["Supply points", "{point}", "History"]),
    ],
)
def test_a_page_is_headed_by_its_own_name_under_the_way_to_it(office, point, path, trail):
    page = html.fromstring(office.get(f"/admin/{path.format(pk=point.pk)}").text)
    shown = page.xpath("//*[@class='staff-trail']/a/text() | //h1/text()")
    assert shown == [step.format(point=point) for step in trail]
