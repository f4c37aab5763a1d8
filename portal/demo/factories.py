"""The members of the demo, and what each is there to show."""

from dataclasses import dataclass
from enum import Enum, auto

from portal.demo.loads import Plant


class Trait(Enum):
    NEWCOMER = auto()
    """Joined last month, and is in start-up."""
    FAULTY_MODEM = auto()
    """Loses a day of telemetry each week, which is fetched by hand just in time for the Friday deadline."""
    PAST_OUTAGE = auto()
    """Its meter was out for three days, which cost it a week's bonuses."""


@dataclass(frozen=True)
class Factory:
    number: int
    trade: str
    brand: str
    city: str
    postcode: str
    email: str
    shows: str
    price_eur_mwh: str
    diligence: float
    """The share of weeks that it plans."""
    plants: tuple[Plant, ...]
    trait: Trait | None = None
    language: str = "it"
    """Of its documents and mail."""

    @property
    def name(self) -> str:
        return f"{self.trade} {self.brand}"


_THREE_SHIFTS = ((6, 14, 0.66), (14, 22, 0.63), (22, 30, 0.52))
_TWO_SHIFTS = ((5.5, 6, 0.25), (6, 13.5, 0.68), (13.5, 14, 0.5), (14, 22, 0.6))
_DAY_SHIFT = ((7, 8, 0.3), (8, 12, 0.72), (12, 13, 0.34), (13, 17, 0.68), (17, 18, 0.2))
_FURNACE_BATCHES = ((6, 18, 0.2), (4, 7, 0.55), (9, 11.5, 0.58), (14, 16.5, 0.58), (22, 25, 0.66))
_ROUND_THE_CLOCK = ((0, 24, 0.1), (6, 20, 0.08))
_LOADING_BAYS = ((5, 11, 0.2), (11, 15, 0.1), (15, 19, 0.16))
_NIGHT_BAKING = ((2, 10, 0.58), (10, 14, 0.32), (14, 18, 0.14))

FACTORIES = (
    Factory(
        1, "Tessitura", "Esempio S.p.A.", "Albino", "24021", "planner@example.com",
        "plans well, two supply points", "118.50", diligence=1,
        plants=(
            Plant("IT999E00000101", "Tessitura", 2400, 0.14, _THREE_SHIFTS, cooling=0.08, stoppages_a_week=0.55),
            Plant("IT999E00000102", "Tintoria", 900, 0.1, _TWO_SHIFTS, ((6, 12, 0.4),), monday_delay_hours=1),
        ),
    ),
    Factory(
        2, "Stampaggio", "Fittizio S.r.l.", "Grumello del Monte", "24064", "other@example.com",
        "a meter gap, and so the Friday deadline", "121.00", diligence=0.8, trait=Trait.FAULTY_MODEM,
        plants=(Plant("IT999E00000201", "Presse", 1300, 0.12, _TWO_SHIFTS, unrest=0.075),),
    ),
    Factory(
        3, "Fonderia", "Immaginaria S.p.A.", "Dalmine", "24044", "foundry@example.com",
        "plans badly; energy-intensive", "114.20", diligence=0.06,
        plants=(
            Plant(
                "IT999E00000301", "Forni", 4800, 0.1, _FURNACE_BATCHES,
                order_swing=0.28, unrest=0.13, stoppages_a_week=3, reactive_ratio=0.5,
            ),
        ),
    ),
    Factory(
        4, "Cartiera", "Ipotetica S.p.A.", "Alzano Lombardo", "24022", "papermill@example.com",
        "an exporter; had an excluded week", "112.80", diligence=0.7, trait=Trait.PAST_OUTAGE,
        plants=(Plant("IT999E00000401", "Continua", 3600, 0.6, _ROUND_THE_CLOCK, _ROUND_THE_CLOCK, unrest=0.065),),
    ),
    Factory(
        5, "Biscottificio", "Inventato S.r.l.", "Treviglio", "24047", "bakery@example.com",
        "in start-up", "124.40", diligence=0.7, trait=Trait.NEWCOMER,
        plants=(Plant("IT999E00000501", "Linee di cottura", 700, 0.18, _NIGHT_BAKING, ((2, 9, 0.5),), unrest=0.06),),
    ),
    Factory(
        6, "Frigoriferi", "Simulati S.r.l.", "Calcinate", "24050", "coldstore@example.com",
        "a cold store, which follows the seasons", "119.90", diligence=0.4,
        plants=(
            Plant(
                "IT999E00000601", "Celle", 1100, 0.3, _LOADING_BAYS, ((5, 11, 0.14),),
                cooling=0.42, closes_in_august=False, unrest=0.06,
            ),
        ),
    ),
    Factory(
        7, "Officine", "Figurate S.r.l.", "Clusone", "24023", "workshop@example.com",
        "a day shift", "126.00", diligence=0.5,
        plants=(Plant("IT999E00000701", "Officina", 450, 0.09, _DAY_SHIFT, unrest=0.08, reactive_ratio=0.4),),
    ),
    Factory(
        8, "Chimica", "Teorica S.p.A.", "Filago", "24040", "chemicals@example.com",
        "works in August; English documents and mail", "115.60", diligence=0.85, language="en",
        plants=(
            Plant(
                "IT999E00000801", "Reattori", 3000, 0.22, _THREE_SHIFTS, ((6, 14, 0.35),),
                closes_in_august=False, unrest=0.045, stoppages_a_week=0.8,
            ),
        ),
    ),
)  # fmt: skip
LOST_PHASE_PLANT = FACTORIES[2].plants[0]
