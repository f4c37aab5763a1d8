from datetime import datetime

from curves.rules.clock import WEEK, Period, local_date, monday_of
from portal.mail.bulletins import publish_bulletin
from portal.models import Bulletin

TEXT = (
    "Bollettino di esempio, generato per la demo. Sono in programma lavori sulla rete di alta tensione della valle: "
    "possibili brevi interruzioni tra le 17 e le 20. Verifica i gruppi di continuità."
)


def publish_example(now: datetime) -> None:
    monday = monday_of(local_date(now))
    publish_bulletin(Period(monday, monday + 2 * WEEK), Bulletin.Risk.MEDIUM, TEXT, now)
