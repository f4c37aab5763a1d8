"""Supplier, member and point, from a document's particulars."""

from typing import Any

from django.utils.translation import gettext as _
from stdnum import iban


def parties(particulars: dict[str, Any]) -> dict[str, Any]:
    supplier, member = particulars["supplier"], particulars["member"]
    contacts = " · ".join(filter(None, (supplier["email"], supplier["phone"])))
    return {
        "supplier": _company(_("Supplier"), supplier, contacts),
        "member": _company(_("Customer"), member, _("Member code %(code)s") % {"code": member["code"]}),
    }


def point_name(particulars: dict[str, Any]) -> str:
    point = particulars["point"]
    return " · ".join(filter(None, (point["name"], point["code"])))


def point_address(particulars: dict[str, Any]) -> str:
    """Empty if the point had none on the day of issue."""
    point = particulars["point"]
    return f"{point['address']}, {_town(point)}" if point.get("address") else ""


def how_to_pay(particulars: dict[str, Any], numbers: list[str]) -> dict[str, Any]:
    supplier = particulars["supplier"]
    facts = [
        (_("Payee"), supplier["name"]),
        (_("IBAN"), iban.format(supplier["iban"])),
        (_("Payment reference"), f"{particulars['member']['code']} – {', '.join(numbers)}"),
    ]
    return {
        "title": _("How to pay"),
        "text": _("By bank transfer.") if supplier["iban"] else _("As agreed in your contract."),
        "facts": [(label, value) for label, value in facts if value],
    }


def _town(place: dict[str, Any]) -> str:
    return f"{place['postcode']} {place['city']} ({place['province']})"


def _company(role: str, company: dict[str, Any], last_line: str) -> dict[str, Any]:
    lines = [
        company["address"],
        _town(company),
        _("VAT number IT%(number)s") % {"number": company["vat_number"]},
        _("Tax code %(code)s") % {"code": company["tax_code"]} if company.get("tax_code") else "",
        _("Recipient code %(code)s") % {"code": company["recipient_code"]} if company.get("recipient_code") else "",
        f"PEC {company['pec']}" if company.get("pec") else "",
        last_line,
    ]
    return {"role": role, "name": company["name"], "lines": [line for line in lines if line]}
