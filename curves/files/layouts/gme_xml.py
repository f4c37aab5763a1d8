"""GME's daily XML file, whose records are the rows of its price table."""

from curves.files.contents import Contents
from curves.files.layouts import gme
from curves.files.layouts.elements import Element, children, line_of, name_of
from curves.files.sheets import Sheet

FIELDS = ["Data", "Mercato", "Ora", "Periodo", "PUN"]
PUN_NAMES = ("pun", "punindexgme", "pun_index_gme", "pun_x0020_index_x0020_gme")


def read(root: Element, name: str) -> Contents | None:
    if not (records := children(root, "prezzi", "prezzi15")):
        return None
    return gme.read(Sheet(name, [(line_of(root), FIELDS), *filter(_is_filled, map(_row_of, records))]))


def _row_of(record: Element) -> tuple[int, list[str]]:
    texts = {name_of(child): (child.text or "").strip() for child in record}
    texts["pun"] = next((texts[name] for name in PUN_NAMES if name in texts), "")
    if texts.get("granularity", "").upper().startswith("PT60"):
        texts["periodo"] = ""
    return line_of(record), [texts.get(field.lower(), "") for field in FIELDS]


def _is_filled(row: tuple[int, list[str]]) -> bool:
    return any(row[1])
