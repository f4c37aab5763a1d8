"""Living through the demo's past, by the same use cases as real data."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.db import transaction
from stdnum import luhn

from billing.contracts.editing import save_contract, set_terms
from billing.documents.issue import issue_month
from billing.models import Contract, Supplier
from billing.settlement.settle import last_ended_day, settle_all, settle_contract, unsettled_contracts
from curves import codes
from curves.models import Curve, Member, SupplyPoint, User
from curves.planning.shutdowns import Shutdown, add_closures
from curves.planning.submit import add_version, set_typical_curve
from curves.rules.clock import DAY, WEEK, Period, local_date, monday_of
from curves.rules.in_force import Reach
from portal.demo import loads, meters, people, rates, utilities
from portal.demo.bulletin import publish_example
from portal.demo.corrections import restate_a_day
from portal.demo.factories import FACTORIES, Factory, Trait
from portal.demo.loads import Plant
from portal.demo.papers import attach_signed_papers
from portal.demo.payments import record_payments
from portal.demo.requests import ask_for_an_adjustment
from portal.demo.site_terms import publish_accepted_terms
from portal.demo.sites import OWNER, Site
from portal.demo.staff import hire_staff
from portal.demo.story import Story, at
from portal.demo.true_ups import add_true_ups

SIGNED_AHEAD = 4 * WEEK
FIRST_YEAR_SURCHARGE_EUR_MWH = Decimal("6.50")

Closing = tuple[datetime, int, Period]
"""When a statement is issued, to which member, and for which month."""

CLOSED_UP_TO_DATE = 5


def exists() -> bool:
    return Supplier.objects.exists()


@transaction.atomic
def generate(
    now: datetime,
    factories: Sequence[Factory] = FACTORIES,
    progress: Callable[[list[Closing]], Iterable[Closing]] = iter,
    sites: Sequence[Site] = (),
) -> None:
    """All or nothing, so that an interrupted run leaves an empty database."""
    story = Story(local_date(now))
    staff = _open_supplier()
    hire_staff()
    rates.enter_examples(local_date(now))
    members = {factory: _enrol(factory, story, staff, now) for factory in factories}
    billed = {factory: story.supplied(factory) for factory in factories}
    billed |= {factory: _move_in_at_renewal(members[factory], factory, story) for factory in factories[1:]}
    if sites:
        members[OWNER], billed[OWNER] = _enrol(OWNER, story, staff, now), utilities.billed_here(story)
        utilities.sign_contracts(members[OWNER], sites, story, at(story.supplied(OWNER).start - SIGNED_AHEAD, 11))
    User.objects.create_user(people.VIEWER, name="Controller", member=members[factories[0]])
    User.objects.create_user(people.OFFICER, name="Consortium office", is_officer=True)
    publish_accepted_terms(staff, now)
    meters.report_story(story, now)
    add_true_ups(members[factories[0]], factories[0], story)

    closings = sorted(
        (story.published_at(factory, month), member.pk, month)
        for factory, member in members.items()
        for month in billed[factory].months()
    )
    past = [closing for closing in closings if closing[0] <= now]
    # The last members' latest month is left for the visitor to close.
    latest = {member_id: (issued_at, member_id, month) for issued_at, member_id, month in past}
    left_open = [latest.get(members[factory].pk) for factory in factories[CLOSED_UP_TO_DATE:]]
    for issued_at, member_id, month in progress([closing for closing in past if closing not in left_open]):
        if (issued_at, member_id, month) == latest.get(members[factories[0]].pk):
            restate_a_day(members[factories[0]].points.all()[0], month, issued_at)
        for contract in unsettled_contracts(month.last_day).filter(point__member=member_id):
            settle_contract(contract.pk, month.last_day, issued_at)
        issue_month(member_id, month.start, issued_at)
    attach_signed_papers(members.values(), staff, now)
    record_payments(list(members.values()), staff, now)
    ask_for_an_adjustment(members[factories[0]], now)
    publish_example(now)
    settle_all(last_ended_day(now), now)


def _move_in_at_renewal(member: Member, factory: Factory, story: Story) -> Period:
    """The days billed here. Issuing a year of statements for every member would make the first run slow."""
    running = story.contracts(factory)[-1]
    for contract in Contract.objects.filter(point__member=member, last_date__lt=running.start):
        contract.billed_through = contract.last_date
        save_contract(contract)
    return running


def _vat_number(serial: int) -> str:
    digits = f"{9_999_900 + serial}999"
    return f"{digits}{luhn.calc_check_digit(digits)}"


def _open_supplier() -> User:
    Supplier.objects.create(
        name="Energia Dimostrativa S.p.A.",
        vat_number=_vat_number(0),
        address="Piazza della Prova 1",
        postcode="24121",
        city="Bergamo",
        province="BG",
        email="supplier@example.com",
        # The specimen that the IBAN registry gives for Italy.
        iban="IT60X0542811101000000123456",
    )
    return User.objects.create_superuser(people.STAFF, name="Back office")


def _enrol(factory: Factory, story: Story, staff: User, now: datetime) -> Member:
    joined_at = at(story.supplied(factory).start - SIGNED_AHEAD, 11)
    member = Member.objects.create(
        pec=f"fatture{factory.number}@pec.example.com",
        code=f"M{factory.number:03}",
        name=factory.name,
        vat_number=_vat_number(factory.number),
        address=f"Via dell'Esempio {7 * factory.number}",
        postcode=factory.postcode,
        city=factory.city,
        province="BG",
        language=factory.language,
    )
    planner = User.objects.create_user(
        factory.email, name=f"Energy manager {factory.trade}", member=member, joined_at=joined_at, is_manager=True
    )
    codes.authorise(planner, joined_at)
    for plant in factory.plants:
        street = f"Via delle Officine {10 * factory.number + factory.plants.index(plant)}"
        town = {"postcode": member.postcode, "city": member.city, "province": member.province}
        point = SupplyPoint.objects.create(code=plant.code, member=member, name=plant.name, address=street, **town)
        _sign_contracts(point, plant, factory, story, staff)
        for week, confirmed_at in _planned_weeks(plant, factory, story, now):
            # A week with a holiday is planned by itself, so that the weeks after it do not inherit the holiday.
            values_wh = loads.expected_curve(plant, week, with_closures=True)
            is_usual = (values_wh == loads.expected_curve(plant, week, with_closures=False)).all()
            reach = Reach.ONWARD if is_usual else Reach.ONE_WEEK
            add_version(point, week, reach, values_wh, Curve.Origin.PAGE, confirmed_at, author=planner)
    _enter_closures(member, factory, story, planner)
    return member


def _enter_closures(member: Member, factory: Factory, story: Story, planner: User) -> None:
    supplied = story.supplied(factory)
    closing = list(member.points.filter(code__in=[plant.code for plant in factory.plants if plant.closes_in_august]))
    for year in range(supplied.start.year, supplied.end.year + 1):
        if closing and (days := loads.august_shutdown(year)) & supplied:
            points = closing if len(closing) < len(factory.plants) else []
            add_closures(Shutdown(member, days, points, "Ferie estive"), person=planner)


def _sign_contracts(point: SupplyPoint, plant: Plant, factory: Factory, story: Story, staff: User) -> None:
    supplied = story.supplied(factory)
    typical_wh = loads.expected_curve(plant, supplied.start, with_closures=False)
    for period in story.contracts(factory):
        signed_at = at(period.start - SIGNED_AHEAD, 11)
        contract = Contract(point=point, start_date=period.start, last_date=period.last_day, entered_at=signed_at)
        contract.full_clean()
        save_contract(contract)
        surcharge = FIRST_YEAR_SURCHARGE_EUR_MWH if period.end < supplied.end else 0
        price_eur_mwh = Decimal(factory.price_eur_mwh) + surcharge
        terms = {
            "max_power_kw": plant.max_power_kw,
            "energy_price": price_eur_mwh,
            "excess_price": price_eur_mwh + 30,
            "monthly_fee": 150 + plant.max_power_kw // 10,
            "expected_mwh": round(int(typical_wh.sum()) * 50 // 10**6, -2),
            "vat_percent": 10,
            **rates.tax_terms(factory),
            "startup_months": 3 if factory.trait == Trait.NEWCOMER else 0,
        }
        set_terms(contract, period.start, terms)
    if factory.number == rates.EXPORTER:
        rates.enter_declarations(point.member, supplied, story.first_run_date)
    set_typical_curve(point, supplied.start, typical_wh, by=staff, now=at(supplied.start - SIGNED_AHEAD, 12))


def _planned_weeks(plant: Plant, factory: Factory, story: Story, now: datetime) -> Iterable[tuple[date, datetime]]:
    """Each with when it was confirmed: in office hours, Monday to Wednesday. Open weeks are left to the visitor."""
    for week in Period(monday_of(story.supplied(factory).start) + WEEK, local_date(now) + WEEK).weeks():
        before = week.start - WEEK
        plans, day, hour = (loads.chance(plant, what, before.toordinal())[0] for what in ("plans", "day", "hour"))
        if plans < factory.diligence and at(before + 2 * DAY, 16) < now:
            yield week.start, at(before + int(3 * day) * DAY, 8, 30) + timedelta(seconds=int(7 * 3600 * hour))
