"""Finding the supply points that a file names."""

from collections.abc import Iterable

from curves.files.codes import same_point
from curves.models import SupplyPoint


def points_named(codes: Iterable[str]) -> dict[str, SupplyPoint]:
    """By the code as given. A POD is found with or without its 15th character, and its exact spelling comes first."""
    if not (wanted := set(codes)):
        return {}
    stored = dict(SupplyPoint.objects.values_list("code", "pk"))
    alike = {same_point(code): pk for code, pk in sorted(stored.items(), reverse=True)}
    found = {code: pk for code in wanted if (pk := stored.get(code) or alike.get(same_point(code)))}
    points = SupplyPoint.objects.in_bulk(set(found.values()))
    return {code: points[pk] for code, pk in found.items()}
