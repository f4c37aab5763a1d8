"""Telling the national price (PUN) from a market zone's, which is published in the same shapes."""

import re
from collections.abc import Iterable, Mapping, Sequence

from django.utils.translation import gettext as _

from curves.refusals import Refusal

ITALIAN = "c?nord?|c?sud|north|south|centro ?(nord|sud)|sici(l(ia|y))?|sard(egna|inia)?|cala(bria)?|nat|rosn|rossano"
FOREIGN = (
    "aust(ria)?|fran(ce|cia)?|sviz(zera)?|switzerland|slov(enia)?|grec(ia)?|greece|malta?|mont(enegro)?|cors(ica)?|coac"
    "|germany|germania|deutschland|spain|spagna|belgium|netherlands|de (at )?lu|epex|omie|(dk|no|se)[1-5]"
)
ZONE = re.compile(rf"\b({ITALIAN}|{FOREIGN}|bzn|zonal[ei]?|10y\w+)\b")
ZONE_HEADING = re.compile(r"\b((?<!time )zon[ae](?! oraria)|area|bzn|regione?|country|paese|map ?code|domain)\b")
PUN = re.compile(r"\b(pun|prezzo unico)\b")


def names_pun(text: str) -> bool:
    return bool(PUN.search(_words(text)))


def names_zone(text: str) -> bool:
    return bool(ZONE.search(_words(text))) and not names_pun(text)


def rows_of_zones(file: str, heading: str, around: Iterable[str], columns: Mapping[str, Sequence[str]]) -> set[int]:
    """The places of the rows that hold a zone's price. A table with no other rows is refused.

    `heading` is that of the prices, `around` the titles, and `columns` the cells of each other column, by heading.
    """
    if names_pun(heading) and not ZONE.search(_words(heading)):
        return set()
    if names_zone(heading):
        raise _refusal(file, heading)
    zonal: set[int] = set()
    pun_is_named = names_pun(heading)
    for name, cells in columns.items():
        texts = set(cells) - {""}
        has_pun = any(map(names_pun, texts))
        if has_pun or ZONE_HEADING.search(_words(name)) or any(map(names_zone, texts)):
            others = {text for text in texts if not names_pun(text)}
            if others and not has_pun:
                raise _refusal(file, min(others))
            zonal |= {place for place, cell in enumerate(cells) if cell in others}
            pun_is_named |= has_pun
    # Another column of numbers may be a zone's without harm, but ENTSO-E names the zone above an empty one.
    notes = [*around, *(name for name, cells in columns.items() if not any(cells))]
    if not pun_is_named and (named := next(filter(names_zone, notes), None)):
        raise _refusal(file, named)
    return zonal


def _words(text: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=PUN)(?=[A-Z])", " ", text).lower()))


def _refusal(file: str, zone: str) -> Refusal:
    cause = _(
        "%(file)s holds a market zone's price (“%(zone)s”), not the national one. Download the PUN from GME, "
        "or, if this is the PUN, head its column PUN."
    )
    return Refusal(cause % {"file": file, "zone": zone[:60]})
