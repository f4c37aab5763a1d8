"""A small generated book on disk: one point, supplied through January 2025."""

from datetime import date

from curves.rules.clock import Period
from tests.builders import vat_number

POINT = "IT888E90000001"
COMPANY = 'address = "Via dei Test 1"\npostcode = "24100"\ncity = "Bergamo"\nprovince = "BG"'
TOML = f"""[supplier]
name = "Energia Test S.p.A."
vat_number = "{vat_number(0)}"
{COMPANY}

[[member]]
code = "A1"
name = "Società Àlfa S.r.l."
vat_number = "{vat_number(1)}"
{COMPANY}

[[person]]
email = "planner@example.com"
name = "Energy manager"
member = "A1"
authorised = true

[[point]]
code = "{POINT}"
member = "A1"

[[contract]]
point = "{POINT}"
start = 2025-01-01
end = 2025-01-31
plan = "orobie"
vat_percent = 10
[contract.terms]
max_power_kw = 1000
energy_price = 60
"""


def write_book(folder, supplier_lines=""):
    month = Period.month_of(date(2025, 1, 1))
    days = [f"{POINT},typical,{day}" + ",400" * 24 for day in ("mon", "tue", "wed", "thu", "fri", "sat", "sun")]
    hours = [f"{POINT},{month.hour_start(n).isoformat(timespec='minutes')},400,measured" for n in range(744)]
    header = "point,week,day," + ",".join(f"{hour:02}" for hour in range(24))
    (folder / "readings").mkdir(parents=True)
    (folder / "book.toml").write_text(TOML.replace("[supplier]\n", f"[supplier]\n{supplier_lines}"), "utf-8")
    (folder / "curves.csv").write_text("\n".join([header, *days, ""]))
    (folder / "readings/meter.csv").write_text("\n".join(["point,start,kwh,quality", *hours, ""]))
    return folder


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")
