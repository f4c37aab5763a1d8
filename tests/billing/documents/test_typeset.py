from io import BytesIO

from pypdf import PdfReader

from billing.documents.typeset import typeset

PARTY = {"role": "Supplier", "name": "Acme", "lines": []}


def pages(line_count=1, *, steps=(), title="Invoice"):
    lines = [
        {"name": f"Item{number}.", "period": "", "note": "", "vat": "22%", "figures": ["1", "2", "3"], "steps": steps}
        for number in range(1, line_count + 1)
    ]
    section = {
        "template": "document",
        "title": title,
        "subtitle": "",
        "parties": {"supplier": PARTY, "member": PARTY},
        "facts": [("Period", "January")],
        "head": ["Item", "VAT", "Quantity", "Price", "Amount"],
        "lines": lines,
        "sums": [("Taxable amount", "1"), ("VAT", "2")],
        "total": ("Invoice total", "3"),
        "legal": [],
        "payment": None,
    }
    return [page.extract_text() for page in PdfReader(BytesIO(typeset([section], title="", author=""))).pages]


def test_the_totals_take_the_last_line_with_them_to_a_new_page():
    corrected = [("Previously", ["1", "2", "3"]), ("Recalculated", ["1", "2", "3"])]
    for steps, counts in (([], range(28, 36)), (corrected, range(11, 16))):
        documents = {count: pages(count, steps=steps) for count in counts}
        assert {len(document) for document in documents.values()} == {1, 2}
        for count, document in documents.items():
            assert all(words in document[-1] for words in (f"Item{count}.", "Taxable amount", "Invoice total"))


def test_no_text_can_end_the_string_that_carries_it():
    for title in ('"))) #panic() //', '\\"))) #panic()', "\\u{41} \\n \\"):
        assert title in pages(title=title)[0]
