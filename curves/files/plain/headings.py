"""What the heading of a column says about it, in Italian, English or German."""

import re
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    name: str
    scale: int
    """To Wh, or to W."""
    is_power: bool


PREFIXES = {"k": 1000, "": 1, "M": 1_000_000}
UNITS = {
    f"{prefix}{base}".lower(): Unit(f"{prefix}{base}", scale, base == "W")
    for prefix, scale in PREFIXES.items()
    for base in ("Wh", "W")
}
REACTIVE_UNITS = {key.replace("w", "var"): unit for key, unit in UNITS.items()}

TIME = (
    "date|data|time|ora|orario|timestamp|datetime|dataora|giorno|day|hour|start|inizio|from|end|fine|epoch|"
    "datum|tag|zeit|uhrzeit|zeitstempel|zeitraum|von|beginn"
)
START = "start|starts|starting|begin|beginning|from|inizio|iniziale|da|dal|dalle|von|beginn|anfang|startzeit"
END = "end|ends|ending|to|until|fine|finale|al|alle|bis|ende|endzeit|stop|^a$|^ora a$"
UTC = "utc|gmt"
POINT = "^point( code)?$|pod|^punto( di prelievo)?$"
POD = re.compile(r"(?<![a-z0-9])IT\d{3}E[a-z0-9]{8,9}(?![a-z0-9])", re.IGNORECASE)
QUALITY = "quality|qualita|tipo ?dato"
MINUTES = "^minut(es|i)$"
PRICE = "(eur|euro) mwh"
MONEY = "eur|euro|price|prezzo|cost|costo"
FED = r"immess\w|immissione|fed|export\w*|cedut\w|injection|feed in|\w*einspeis\w+|grid return"
PRODUCED = r"prodott\w|produ\w+|generat\w+|\w*erzeugung"
NOT_CONSUMPTION = rf"{FED}|plan|programma|limit|limite|{PRODUCED}|max\w*|massim\w|peak|picco"
CAPACITIVE = r"leading|capacitiv\w"
REGISTER = r"\w*cumul\w*|totalizz\w+|progressiv\w|register|registro"
SUM = r"(sub|grand )?tot(al[eis]?)?|somma|sum|summe|gesamt(summe)?"
TOTAL = rf"{SUM}|mittelwert|media|average|mean|max|min|m(ax|in)imum|m(ass|in)imo"


def words(heading: str) -> str:
    """In lower case, without accents or punctuation: "Attività_[kWh]" gives "attivita kwh"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]{2})", " ", heading).replace("€", " eur ")
    letters = "".join(each for each in unicodedata.normalize("NFKD", parted) if not unicodedata.combining(each))
    spaced = " ".join(re.findall(r"[a-z0-9]+", letters.lower()))
    # "K Wh" must not pass for Wh.
    return re.sub(r"\b([km]) (?=(?:w|var)h?\b)", r"\1", spaced)


def says(heading: str, pattern: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", words(heading)))


def unit_of(heading: str, units: dict[str, Unit] = UNITS) -> Unit | None:
    """None also for "kW/h", which people write for both energy and power, and for a price per kWh."""
    named = {units[word] for word in words(heading).split() if word in units}
    return named.pop() if len(named) == 1 and not says(heading, f"[km]?w h|{MONEY}") else None
