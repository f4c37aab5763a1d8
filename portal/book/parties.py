"""The tables of book.toml: supplier, members, people, points and contracts."""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from billing.contracts import BadTerms, save_contract, set_terms
from billing.documents.issue import set_next_number
from billing.models import Contract, Document, Supplier
from curves.codes import authorise
from curves.models import Member, SupplyPoint, User
from portal.book.outages import store_blackout
from portal.book.records import BadKeys, named, store

Values = dict[str, Any]
CONTRACT_KEYS = {"start": "start_date", "end": "last_date", "agreed_end": "agreed_last_date", "plan": "plan_code"}
# These may stand beside a contract's dates as well as among its terms.
COMMON_TERMS = ("vat_percent", "payment_days", "invoice_months")


def store_supplier(values: Values, now: datetime) -> bool:
    numbers = values.pop("next_number", {})
    if not isinstance(numbers, dict) or not all(
        len(year) == 4 and year.isdecimal() and type(number) is int and number < 10**9
        for year, number in numbers.items()
    ):
        raise BadKeys({"next_number": "Give a number for each year, as { 2026 = 154 }."})
    for year, number in numbers.items():
        if not Document.objects.filter(year=int(year), sequence=number).exists():
            set_next_number(int(year), number)
    return store(Supplier.objects.first() or Supplier(), values)


def store_member(values: Values, now: datetime) -> bool:
    return store(Member.objects.filter(code=str(values.get("code"))).first() or Member(), values)


def store_person(values: Values, now: datetime) -> bool:
    if rights := values.keys() - {"email", "name", "member", "language", "authorised", "manager"}:
        raise BadKeys(dict.fromkeys(rights, "There is no such key. Staff accounts are made in the admin."))
    if not isinstance(authorised := values.pop("authorised", False), bool):
        raise BadKeys({"authorised": "Write true or false."})
    if "manager" in values:
        if not isinstance(values["manager"], bool):
            raise BadKeys({"manager": "Write true or false."})
        values["is_manager"] = values.pop("manager")
    member = named(Member, "member", values.get("member"))
    if (person := User.objects.filter(email__iexact=str(values.get("email"))).first()) is None:
        person = User()
        person.set_unusable_password()
    elif person.member != member:
        raise BadKeys({"email": "This address belongs to someone outside that member."})
    changed = store(person, values | {"member": member})
    # Loading an old book again must not undo a revocation.
    if authorised and not person.authorisations.exists():
        changed = bool(authorise(person, now))
    return changed


def store_point(values: Values, now: datetime) -> bool:
    member = named(Member, "member", values.get("member"))
    point = SupplyPoint.objects.filter(code=str(values.get("code"))).first() or SupplyPoint()
    if point.pk and point.member != member and point.supplies.exists():
        raise BadKeys({"member": f"This point has contracts with {point.member.code}, and cannot change member."})
    return store(point, values | {"member": member})


def store_contract(values: Values, now: datetime) -> bool:
    point, start = named(SupplyPoint, "point", values.get("point")), values.get("start")
    terms, changes = values.pop("terms", {}), values.pop("changes", [])
    if not isinstance(terms, dict):
        raise BadKeys({"terms": "Write them under [contract.terms]."})
    if not isinstance(changes, list) or not all(isinstance(c, dict) and type(c.get("from")) is date for c in changes):
        raise BadKeys({"changes": "Write each under [[contract.changes]], with a date in `from`."})
    terms |= {key: values.pop(key) for key in COMMON_TERMS if key in values}
    known = Contract.objects.filter(point=point, start_date=start).first() if type(start) is date else None
    contract = known or Contract()
    changed = store(contract, values | {"point": point}, CONTRACT_KEYS, save_contract)
    for change in [{"from": contract.start_date}, *sorted(changes, key=lambda change: change["from"])]:
        since = change.pop("from")
        terms |= change
        try:
            changed |= set_terms(contract, since, terms)
        except BadTerms as bad:
            raise BadKeys(bad.by_term) from None
    return changed


# In the order of storing: each refers only to those before it.
TABLES: dict[str, Callable[[Values, datetime], bool]] = {
    "supplier": store_supplier,
    "member": store_member,
    "person": store_person,
    "point": store_point,
    "contract": store_contract,
    "blackout": store_blackout,
}
