import pytest
from lxml import etree

from billing.documents.einvoice.checks import faults
from tests.einvoices import PROTOCOL, correction, line, xml_of


@pytest.fixture
def xml():
    return xml_of(correction(("10", "100"), ("11", "100")), line(vat=0, intent_protocol=PROTOCOL))


@pytest.mark.parametrize(
    ("path", "value", "code"),
    [
        ("DettaglioLinee/Natura", "", "00400"),
        ("DettaglioLinee[2]/AliquotaIVA", "10.00", "00401"),
        ("DatiGeneraliDocumento/Numero", "2025/00001", "00404"),
        ("DatiFattureCollegate/Data", "2025-03-04", "00418"),
        ("DettaglioLinee/AliquotaIVA", "10.00", "00419"),
        ("DatiRiepilogo[2]/Imposta", "22.01", "00421"),
        ("DatiRiepilogo/ImponibileImporto", "1000.01", "00422"),
        ("PrezzoUnitario", "100.005", "00423"),
        ("DatiGeneraliDocumento/Numero", "A", "00425"),
        ("CodiceDestinatario", "ABC123", "00427"),
        ("ImportoTotaleDocumento", "1122.01", "total"),
    ],
)
def test_each_check_catches_its_fault_with_no_tolerance(xml, path, value, code):
    is_taken = {"2025/00001"}.__contains__
    assert faults(xml, is_taken) == []
    root = etree.fromstring(xml)
    root.find(f".//{path}").text = value
    assert code in faults(etree.tostring(root), is_taken)
