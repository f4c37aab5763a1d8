"""Values in the forms that the FatturaPA schema takes, and elements made of them."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from typing import Literal

from lxml import etree

from billing.rules.money import to_euros

Element = etree._Element
_NOT_PLAIN = re.compile("[^ -~]")
_SPELLINGS = str.maketrans(
    {"€": "EUR", "Œ": "OE", "œ": "oe", "Ł": "L", "ł": "l", "Đ": "D", "đ": "d", "\N{LATIN SMALL LETTER DOTLESS I}": "i"}
    | dict.fromkeys("\u2018\u2019\u201a\u2032", "'")
    | dict.fromkeys("\u201c\u201d\u201e\u2033", '"')
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
)


def group(tag: str, *children: Element | None) -> Element:
    element = etree.Element(tag)
    element.extend([child for child in children if child is not None])
    return element


def leaf(tag: str, value: str | int | date | None) -> Element | None:
    """None when there is no value, because the schema allows no empty element."""
    if value is None or value == "":
        return None
    element = etree.Element(tag)
    element.text = str(value)
    return element


def text(value: str, length: int, charset: Literal["latin-1", "ascii"] = "latin-1") -> str:
    """One line, never empty. A letter outside the character set loses its accent, or else becomes a question mark."""
    spelt = _NOT_PLAIN.sub(
        lambda found: _spell(found[0], charset), unicodedata.normalize("NFC", value).translate(_SPELLINGS)
    )
    return " ".join(spelt.split())[:length].rstrip() or "-"


def amount(cents: int) -> str:
    return f"{to_euros(cents):.2f}"


def figure(value: Decimal) -> str:
    """From two to eight decimals, with no exponent and no minus on zero."""
    whole, _, decimals = f"{value:z.8f}".partition(".")
    return f"{whole}.{decimals.rstrip('0'):0<2}"


def _spell(letter: str, charset: str) -> str:
    category = unicodedata.category(letter)
    if letter.isspace() or category == "Cc":
        return " "
    if category in ("Cf", "Mn"):
        return ""
    if letter.encode(charset, "ignore"):
        return letter
    return unicodedata.normalize("NFKD", letter).encode(charset, "ignore").decode(charset) or "?"
