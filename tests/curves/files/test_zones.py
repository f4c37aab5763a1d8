import io
from itertools import permutations
from zipfile import ZipFile

import pytest

from curves.files.read import read_file
from curves.refusals import Refusal

AT = "2026-02-19T00:15+01:00"


def prices(text, name="prices.csv"):
    return [price.eur_mwh for price in read_file(text.encode(), name).prices]


@pytest.mark.parametrize(
    "text",
    [
        f"start,area,Price (EUR/MWh)\n{AT},IT-Sicily,9",
        f"start,MapCode,Price (EUR/MWh)\n{AT},PL,9",
        f"start,code,Price (EUR/MWh)\n{AT},10Y1001A1001A73I,9",
        f"start,Prezzo CNOR €/MWh\n{AT},9",
        f"start,Day-ahead Price [EUR/MWh],BZN|IT-North\n{AT},9,",
        f"Prezzi della zona Sardegna\nstart,EUR/MWh\n{AT},9",
        "Data;Ora;Zona;€/MWh\n19/02/2026;1;NORD;9\n19/02/2026;1;SUD;8",
        "Prezzi zonali\nData;Ora;€/MWh\n19/02/2026;1;9",
    ],
)
def test_a_zones_price_is_refused(text):
    with pytest.raises(Refusal, match="market zone's price"):
        prices(text)


def test_the_name_of_an_export_may_be_all_that_gives_its_zone():
    with pytest.raises(Refusal, match="market zone's price"):
        prices("Data;Ora;€/MWh\n19/02/2026;1;9", "MGP-PrezziZonali_NORD.csv")


@pytest.mark.parametrize(
    "text",
    [
        f"start,NORD EUR/MWh,PUN EUR/MWh\n{AT},8,9",
        f"start,zone,EUR/MWh\n{AT},NORD,8\n{AT},PUN,9",
        f"start,Time zone,EUR/MWh\n{AT},CET,9",
        f"Consorzio Nord\nstart,PUN EUR/MWh\n{AT},9",
        "Data;Ora;Zona;€/MWh\n19/02/2026;1;NORD;8\n19/02/2026;1;PUN;9",
    ],
)
def test_the_pun_is_picked_from_among_the_zones(text):
    assert prices(text) == [9]


HOURLY = "<Prezzi><Data>20260219</Data><Ora>{}</Ora><PUN>{}</PUN></Prezzi>"
QUARTERLY = "<Prezzi15><Data>20260219</Data><Periodo>{0}</Periodo><PUN>{0}</PUN></Prezzi15>"


@pytest.mark.parametrize(
    "files",
    list(permutations([HOURLY.format(1, 50) + HOURLY.format(2, 60), "".join(map(QUARTERLY.format, (1, 2, 3, 4)))])),
)
def test_quarter_hours_win_over_hours_in_any_order(files):
    with ZipFile(data := io.BytesIO(), "w") as archive:
        for n, records in enumerate(files):
            archive.writestr(f"{n}.xml", f"<NewDataSet>{records}</NewDataSet>")
    assert [price.eur_mwh for price in read_file(data.getvalue(), "gme.zip").prices] == [1, 2, 3, 4, 60]
