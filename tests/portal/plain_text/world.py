"""One member with hostile text in everything that people type, billed for January."""

from datetime import date
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from billing.accounts.payments import record_payment, reverse_payment
from billing.contracts.extras import add_manual_line
from billing.market.calendars import save_calendar
from billing.models import Calendar, Citation, InapplicableItem, ManualLine, MeterCheck, Payment, Rate, Supplier
from curves.models import Closure, Curve, CurveTemplate, Import, Member, SupplyPoint, User
from curves.planning.adjustments import adjust_curve, withdraw_adjustment
from curves.planning.deadlines import extend_deadline
from curves.planning.submit import enter_curve
from curves.planning.waivers import withdraw_waiver
from curves.quality.estimates import withdraw_estimate
from curves.rules.clock import Period, first_quarter
from portal.imports.batches import keep_original, new_import
from portal.mail.bulletins import publish_bulletin
from portal.mail.choices import choose
from portal.mail.decisions import tell_of_waiver, tell_of_withdrawn_adjustment
from portal.mail.kinds import KINDS as MAIL_KINDS
from portal.models import Attachment, SiteTerms, TermsAcceptance
from portal.people import access
from portal.people.tokens import issue_token
from portal.requests import handling
from portal.requests.kinds import KINDS
from tests import builders
from tests.builders import flat, rome
from tests.portal.plain_text.texts import text_of, texts_of

NOW, NEXT_WEEK = rome("2025-02-04 10:00"), date(2025, 2, 10)


class World:
    def __init__(self):
        person = {"language": "en", "joined_at": rome("2024-12-01"), **texts_of(User)}
        builders.make_supplier(**texts_of(Supplier))
        self.member = builders.make_member(language="en", **texts_of(Member))
        self.point = builders.make_point(self.member, **texts_of(SupplyPoint))
        self.contract = builders.make_contract(self.point)
        self.staff = builders.make_person(is_staff=True, is_superuser=True, **person)
        self.officer = builders.make_person(is_officer=True, **person)
        self.planner = builders.make_person(self.member, is_manager=True, **person)
        self.colleague = builders.make_person(self.member, **person)
        builders.give_code(self.planner)
        choose(self.planner, MAIL_KINDS)
        self.by_staff = {"by": self.staff, "now": NOW}
        for part in (self._plan, self._ask, self._bill, self._keep_records):
            part()

    def _plan(self):
        point, values_wh = self.point, flat(300)
        builders.meter(point, Period(date(2025, 1, 1), NOW.date()))
        extension = text_of("curves.DeadlineExtension.reason")
        extend_deadline(point, NEXT_WEEK, rome("2025-02-08 10:00"), reason=extension, **self.by_staff)
        enter_curve(point, NEXT_WEEK, values_wh, one_week=True, **texts_of(Curve), **self.by_staff)
        reason = text_of("curves.CurveAdjustment.reason")
        adjust_curve(point, {first_quarter(date(2025, 1, 14)) // 4: 0}, reason, **self.by_staff)
        self._take_back(adjust_curve(point, {first_quarter(date(2025, 1, 15)) // 4: 0}, reason, **self.by_staff))
        Closure.objects.create(member=self.member, start_date=NEXT_WEEK, last_date=NEXT_WEEK, **texts_of(Closure))
        CurveTemplate.objects.create(point=point, values_wh=values_wh.tolist(), **texts_of(CurveTemplate))
        publish_bulletin(Period.week_of(date(2025, 2, 3)), "high", text_of("portal.Bulletin.text"), NOW)

    def _take_back(self, adjustment):
        withdraw_adjustment(adjustment, reason=text_of("curves.CurveAdjustment.withdrawal_reason"), **self.by_staff)
        tell_of_withdrawn_adjustment(adjustment, NOW)
        day, reason = date(2025, 1, 13), text_of("curves.Waiver.reason")
        waiver = self.point.waivers.create(week=day, reason=reason, granted_by=self.staff, granted_at=NOW)
        tell_of_waiver(waiver, NOW)
        withdraw_waiver(waiver, reason=text_of("curves.Waiver.withdrawal_reason"), **self.by_staff)
        tell_of_waiver(waiver, NOW)
        filled = {"start_date": day, "last_date": day, "quarters": [first_quarter(day)], "energy_wh": 1}
        estimate = self.point.estimates.create(stored_at=NOW, **filled)
        withdraw_estimate(estimate, reason=text_of("curves.Estimate.withdrawal_reason"), **self.by_staff)

    def _ask(self):
        def paper():
            return SimpleUploadedFile("paper.pdf", b"%PDF-")

        by_planner, message = {"by": self.planner, "now": NOW}, text_of("portal.MemberRequest.message")
        asked = handling.ask(KINDS["meter_check"], self.point, {}, message, [paper()], **by_planner)
        handling.decline(asked, text_of("portal.MemberRequest.answer"), **self.by_staff)
        asked = access.ask_authorisation(self.colleague, paper(), **by_planner)
        access.decline(asked, text_of("portal.AccessRequest.reason"), **self.by_staff)
        Attachment.objects.update(**texts_of(Attachment))
        scopes, name = ["read", "documents"], text_of("portal.Token.name")
        _token, self.secret = issue_token(name=name, scopes=scopes, person=self.planner, **by_planner)

    def _bill(self):
        InapplicableItem.objects.create(plan_code="orobie", code="capacity", **texts_of(InapplicableItem))
        rate = {"code": "excise", "basis": "energy", "plans": ["orobie"], "value": Decimal("0.0125")}
        Rate.objects.create(start_date=date(2025, 1, 1), **rate, **texts_of(Rate))
        Citation.objects.create(subject="N1", start_date=date(2025, 1, 1), **texts_of(Citation))
        add_manual_line(self.contract, 5000, **texts_of(ManualLine), by=self.staff, now=rome("2025-01-20"))
        builders.settle(date(2025, 1, 31), issue=True)
        reference = text_of("billing.Payment.reference")
        record_payment(self.member, NOW.date(), 2000, reference, **self.by_staff)
        wrong = record_payment(self.member, NOW.date(), 1000, reference, **self.by_staff)
        reverse_payment(wrong, text_of("billing.Payment.reversal_reason"), **self.by_staff)
        Payment.objects.update(file_name=text_of("billing.Payment.file_name"))

    def _keep_records(self):
        MeterCheck.objects.create(point=self.point, requested_date=NOW.date(), **texts_of(MeterCheck))
        save_calendar(Calendar(), text_of("billing.Calendar.name"), ["F1", "F2"], [["F1", "F2"] * 12] * 3)
        withdrawn = {"state": Import.State.WITHDRAWN, "withdrawn_at": NOW, "withdrawn_by": self.staff}
        batch = new_import(b"", "", Import.Channel.values[0], NOW, **withdrawn)
        vars(batch).update(texts_of(Import))
        keep_original(batch, b"start,kwh")
        terms = SiteTerms.objects.create(published_by=self.staff, **texts_of(SiteTerms))
        TermsAcceptance.objects.create(terms=terms, person=self.planner, accepted_at=NOW)
