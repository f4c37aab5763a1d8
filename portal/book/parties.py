"""The tables of book.toml: supplier, members, people, points, contracts and declarations of intent."""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from billing.contracts.changes import change_terms
from billing.contracts.declarations import follow_terms
from billing.contracts.editing import BadTerms, checked_terms, save_contract, stored_terms
from billing.documents.issue import set_next_number
from billing.models import Contract, Declaration, Document, JournalAccount, Supplier
from billing.models.bookkeeping import PURPOSES
from curves.models import Authorisation, Member, SupplyPoint, SupplyTerms, User
from portal.book.outages import store_blackout
from portal.book.records import BadKeys, store
from portal.book.stock import Stock

Values = dict[str, Any]
CONTRACT_KEYS = {"start": "start_date", "end": "last_date", "agreed_end": "agreed_last_date", "plan": "plan_code"}
DECLARATION_KEYS = {
    "date": "declared_date",
    "end": "last_date",
    "ceiling": "ceiling_eur",
    "used_elsewhere": "used_elsewhere_eur",
}
# These may stand beside a contract's dates as well as among its terms.
COMMON_TERMS = ("vat_percent", "payment_days", "invoice_months")


def store_supplier(values: Values, stock: Stock, now: datetime) -> bool:
    numbers = values.pop("next_number", {})
    if not isinstance(numbers, dict) or not all(
        len(year) == 4 and year.isdecimal() and type(number) is int and number < 10**9
        for year, number in numbers.items()
    ):
        raise BadKeys({"next_number": "Give a number for each year, as { 2026 = 154 }."})
    for year, number in numbers.items():
        if not Document.objects.filter(year=int(year), sequence=number).exists():
            set_next_number(int(year), number)
    mapped = _store_accounts(values.pop("accounts", {}))
    return store(Supplier.objects.first() or Supplier(), values) or mapped


def _store_accounts(codes: object) -> bool:
    if not isinstance(codes, dict):
        raise BadKeys({"accounts": 'Give a code for each purpose, as { bank = "18.01" }.'})
    if unknown := sorted(codes.keys() - PURPOSES.keys()):
        raise BadKeys({"accounts": f"There is no purpose {', '.join(unknown)}. Use {', '.join(PURPOSES)}."})
    changed = False
    for purpose, code in codes.items():
        account = JournalAccount.objects.filter(purpose=purpose).first() or JournalAccount(purpose=purpose)
        key = f"accounts.{purpose}"
        changed |= store(account, {key: code}, {key: "code"})
    return changed


def store_member(values: Values, stock: Stock, now: datetime) -> bool:
    if member := stock.members.get(str(values.get("code"))):
        return store(member, values)
    return store(Member(), values, save=stock.add_member)


def store_person(values: Values, stock: Stock, now: datetime) -> bool:
    if rights := values.keys() - {"email", "name", "member", "language", "authorised", "manager"}:
        raise BadKeys(dict.fromkeys(rights, "There is no such key. Staff accounts are made in the admin."))
    if not isinstance(authorised := values.pop("authorised", False), bool):
        raise BadKeys({"authorised": "Write true or false."})
    if "manager" in values:
        if not isinstance(values["manager"], bool):
            raise BadKeys({"manager": "Write true or false."})
        values["is_manager"] = values.pop("manager")
    values["member"] = member = stock.member(values.get("member"))
    if (person := stock.people.get(str(values.get("email")).lower())) is None:
        person = User()
        person.set_unusable_password()
        changed = store(person, values, save=stock.add_person, check_constraints=False)
    elif person.member_id != member.pk:
        raise BadKeys({"email": "This address belongs to someone outside that member."})
    else:
        changed = store(person, values)
    # Loading an old book again must not undo a revocation.
    if authorised and person.pk not in stock.ever_authorised_ids:
        stock.add(Authorisation(person=person, member=member, granted_at=now))
        return True
    return changed


def store_point(values: Values, stock: Stock, now: datetime) -> bool:
    values["member"] = member = stock.member(values.get("member"))
    if (point := stock.points.get(str(values.get("code")))) is None:
        return store(SupplyPoint(), values, save=stock.add_point)
    if point.member_id != member.pk and point.supplies.exists():
        raise BadKeys({"member": f"This point has contracts with {point.member.code}, and cannot change member."})
    return store(point, values)


def store_contract(values: Values, stock: Stock, now: datetime) -> bool:
    values["point"], start = stock.point(values.get("point")), values.get("start")
    terms, changes = values.pop("terms", {}), values.pop("changes", [])
    if not isinstance(terms, dict):
        raise BadKeys({"terms": "Write them under [contract.terms]."})
    if not isinstance(changes, list) or not all(isinstance(c, dict) and type(c.get("from")) is date for c in changes):
        raise BadKeys({"changes": "Write each under [[contract.changes]], with a date in `from`."})
    terms |= {key: values.pop(key) for key in COMMON_TERMS if key in values}
    try:
        if contract := stock.contracts.get((values["point"].pk, start)) if type(start) is date else None:
            changed = store(contract, values, CONTRACT_KEYS, save_contract)
            return _store_terms(contract, [terms | {"from": start}, *_dated(terms, changes)]) or changed
        store(contract := Contract(), values, CONTRACT_KEYS, _save_new_contract)
        checked = checked_terms(contract, terms)
        follow_terms(contract.point.member_id, contract.start_date, None, checked)
        opening = checked.model_dump(mode="json")
        stock.add(SupplyTerms(supply=contract, start_date=contract.start_date, values=opening), changes=contract.point)
        if changes:
            stock.write()
            _store_terms(contract, _dated(terms, changes))
    except BadTerms as bad:
        raise BadKeys(bad.by_term) from None
    return True


def store_declaration(values: Values, stock: Stock, now: datetime) -> bool:
    values["member"] = member = stock.member(values.get("member"))
    stored = member.declarations.exclude(protocol="").filter(protocol=str(values.get("protocol"))).first()
    return store(stored or Declaration(), values, DECLARATION_KEYS)


def _save_new_contract(contract: Contract) -> None:
    """`save_contract` without what only a change needs."""
    contract.has_curves = contract.plan.has_curves
    contract.save()


def _dated(terms: Values, changes: list[Values]) -> list[Values]:
    """All the terms from each change on."""
    return [terms := terms | change for change in sorted(changes, key=lambda change: change["from"])]


def _store_terms(contract: Contract, dated: list[Values]) -> bool:
    stored, changed = dict(contract.plan_terms.changes), False
    for given in dated:
        since, terms = given.pop("from"), given
        # A change that is not stored yet keeps the figures in force on its day.
        old = stored.get(since) or (stored_terms(contract).on(since) if stored else None)
        if old and old.voltage == terms.get("voltage"):
            terms = old.model_dump(include=set(old.kept)) | terms
        wanted = checked_terms(contract, terms)
        if changed or stored.get(since) != wanted:
            changed |= bool(change_terms(contract, since, wanted.model_dump()))
    return changed


# In the order of storing: each refers only to those before it.
TABLES: dict[str, Callable[[Values, Stock, datetime], bool]] = {
    "supplier": store_supplier,
    "member": store_member,
    "person": store_person,
    "point": store_point,
    "contract": store_contract,
    "declaration": store_declaration,
    "blackout": store_blackout,
}
