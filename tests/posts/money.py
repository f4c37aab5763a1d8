"""Contracts, payments and the month's close."""

from tests.builders import make_point
from tests.posts.scenario import REASON, admin, newest

TERMS = {"start_date": "2026-03-01", "last_date": "2026-12-31", "max_power_kw": 500, "energy_price": 70}
PAY = admin("billing_account_pay", {"amount_eur": "900000"}, adds=True)
END = admin("billing_contract_end", {"last_date": "2026-06-30"}, {"last_date": "2026-05-31"})
CHANGE_TERMS = admin("billing_contract_terms", {"energy_price": 70}, {"energy_price": 80})
LINE = admin("billing_contract_add_manual_line", {"amount_eur": 50} | REASON, adds=True)


def spare_point(site):
    member = site.customer.member
    return member.points.filter(name="Spare").first() or make_point(member, name="Spare")


def bank_file(site):
    return f"date,member,amount,reference\n18/02/2026,{site.customer.member.code},12.50,Transfer\n".encode()


ADD = admin("billing_contract_add", TERMS | {"point": lambda site: spare_point(site).pk}, {"energy_price": 80})

DECLARED = {"year": 2026, "protocol": f"{2:017}-000001", "declared_date": "2026-01-02"}
EXPORTER = {"member": lambda site: site.customer.member.pk}
CITED = {"subject": "N3.5", "start_date": "2026-03-01", "reference": "art. 1"}

SCENARIOS = [
    admin("billing_declaration_add", DECLARED | EXPORTER, {"ceiling_eur": 5}),
    admin("billing_declaration_change", {"ceiling_eur": 900_000}, {"ceiling_eur": 800_000}),
    admin("billing_declaration_delete", {"post": "yes"}),
    admin("billing_declaration_vat", EXPORTER),
    admin("billing_citation_add", CITED, {"reference": "art. 2"}),
    admin("billing_citation_change", {"reference": "art. 1"}, {"reference": "art. 2"}),
    admin("billing_citation_delete", {"post": "yes"}),
    ADD,
    admin("take_on_contract", TERMS, {"energy_price": 80}, about=spare_point),
    admin("billing_contract_delete", {"post": "yes"}, about=newest("billing.Contract"), after=ADD),
    CHANGE_TERMS,
    admin("billing_contract_withdraw_terms", REASON, after=CHANGE_TERMS),
    admin("billing_contract_renew", {}, {"energy_price": 80}),
    END,
    admin("billing_contract_undo_end", REASON, after=END),
    admin("billing_contract_dates", {"last_date": "2028-06-30"} | REASON, {"last_date": "2028-09-30"}),
    LINE,
    admin("billing_manualline_reverse", REASON, about=newest("billing.ManualLine"), after=LINE),
    admin(
        "billing_maintenance_add",
        {"point": lambda site: site.customer.priced.point_id, "start_date": "2026-03-01", "monthly_fee_eur": 20},
    ),
    admin("billing_maintenance_change", {"monthly_fee_eur": 20}, {"monthly_fee_eur": 30}),
    admin(
        "billing_metercheck_add",
        {"point": lambda site: site.customer.priced.point_id, "requested_date": "2026-02-17"},
        adds=True,
    ),
    admin("billing_metercheck_change", {"requested_date": "2026-02-17"}, {"requested_date": "2026-02-16"}),
    PAY,
    admin("billing_account_refund", {"amount_eur": 10}, after=PAY, adds=True),
    admin("billing_payment_reverse", REASON),
    admin("billing_payment_import", {"file": bank_file}, review={}),
    admin("billing_document_close", {"step": "automatic"}),
    admin("billing_journalaccount_add", {"purpose": "vat", "code": "48.02"}),
    admin("billing_journalaccount_change", {"code": "18.02"}, {"code": "18.03"}),
    admin("billing_journalaccount_delete", {"post": "yes"}),
    admin("billing_numberseries_set", {"year": 2027, "number": 500}, {"number": 600}),
    admin("billing_supplier_change", {"city": "Lecco"}, {"city": "Como"}),
]
