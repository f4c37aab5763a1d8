"""Every text field of the models, and the hostile text that each gets."""

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models

# A formula, HTML and XML, an entity, a template's tags, Typst, a mail header and both delimiters of CSV.
HOSTILE = '=Z{:02}<x>&lt;"{{{{7}}}}#[$*\r\nTo:é;,\\'

# What people type, with the kinds of output in which it must be found.
TYPED = {
    "billing.Calendar.name": "admin csv",
    "billing.InapplicableItem.reason": "admin csv",
    "billing.Citation.reference": "admin csv",
    "billing.ManualLine.reason": "admin csv excel member pdf xml",
    "billing.MeterCheck.findings": "admin",
    "billing.Payment.file_name": "admin csv",
    "billing.Payment.reference": "admin csv member",
    "billing.Payment.reversal_reason": "admin csv member",
    "billing.Rate.name": "admin csv excel member pdf xml",
    "billing.Rate.note": "admin csv",
    "billing.Supplier.address": "admin pdf xml",
    "billing.Supplier.city": "admin pdf xml",
    "billing.Supplier.name": "admin pdf xml",
    "billing.Supplier.phone": "admin pdf",
    "curves.Closure.note": "member",
    "curves.Curve.reason": "api mail member",
    "curves.CurveAdjustment.reason": "admin csv",
    "curves.CurveAdjustment.withdrawal_reason": "admin mail",
    "curves.CurveTemplate.name": "member",
    "curves.DeadlineExtension.reason": "admin api calendar csv mail member",
    "curves.Estimate.withdrawal_reason": "admin",
    "curves.Import.name": "admin csv filename",
    "curves.Import.withdrawal_reason": "admin",
    "curves.Member.address": "admin csv officer pdf xml",
    "curves.Member.city": "admin csv officer pdf xml",
    "curves.Member.group": "admin csv",
    "curves.Member.name": "admin csv excel mail member officer pdf subject xml",
    "curves.SupplyPoint.address": "admin csv officer pdf",
    "curves.SupplyPoint.city": "admin csv officer pdf",
    "curves.SupplyPoint.name": "admin api calendar csv excel mail member officer pdf subject",
    "curves.User.name": "admin api csv mail member officer subject",
    "curves.Waiver.reason": "admin csv mail",
    "curves.Waiver.withdrawal_reason": "admin mail",
    "portal.AccessRequest.reason": "admin mail member",
    "portal.Attachment.name": "admin filename member",
    "portal.Bulletin.text": "admin mail member",
    "portal.MemberRequest.answer": "admin mail member",
    "portal.MemberRequest.message": "admin mail member",
    "portal.SiteTerms.text_en": "member",
    "portal.SiteTerms.text_it": "member",
    "portal.Token.name": "admin csv member",
}

# What the portal writes by itself. Some of these quote typed text, and are on the pages that the tests read.
WRITTEN = """
    billing.Blocker billing.Charge billing.Closing billing.Line billing.Pool billing.Settlement billing.SettlingFault
    curves.Authorisation curves.Import.digest curves.Import.heading curves.Import.layout curves.MeterTotal.band
    curves.User.password portal.Attachment.content_type portal.AuditEntry portal.CalendarFeed portal.FailedJob
    portal.Mail portal.MailChoice portal.MemberRequest.kind portal.SeenFact portal.Token.prefix
    portal.Token.secret_hash curves.WaitingData portal.Submission portal.SubmittedFile portal.CorrectionNotice
"""


def text_of(label):
    """Numbered, so that it can be traced. It fits the shortest of the fields."""
    return HOSTILE.format(list(TYPED).index(label))


def texts_of(model):
    """A hostile value for each of the model's typed fields."""
    own = f"{model._meta.label}."
    return {label.removeprefix(own): text_of(label) for label in TYPED if label.startswith(own)}


def free_text_fields():
    """By label, those that have no choices and no rule that keeps markup out."""
    return {
        f"{model._meta.label}.{field.name}": field
        for app in ("curves", "billing", "portal")
        for model in apps.get_app_config(app).get_models()
        for field in model._meta.local_fields
        if isinstance(field, models.CharField | models.TextField) and not field.choices and _takes_markup(field)
    }


def _takes_markup(field):
    try:
        field.run_validators("<")
    except ValidationError:
        return False
    return True
