from portal.models.access import AccessRequest
from portal.models.attachments import Attachment
from portal.models.audit import AuditEntry
from portal.models.bulletins import Bulletin
from portal.models.corrections import CorrectionNotice
from portal.models.jobs import FailedJob
from portal.models.mail import Mail
from portal.models.notices import CalendarFeed, MailChoice, SeenFact
from portal.models.papers import SignedPaper
from portal.models.requests import MemberRequest
from portal.models.site_terms import SiteTerms, TermsAcceptance
from portal.models.submissions import Submission, SubmittedFile
from portal.models.tokens import Scope, Token
from portal.models.visits import Visit

__all__ = [
    "AccessRequest",
    "Attachment",
    "AuditEntry",
    "Bulletin",
    "CalendarFeed",
    "CorrectionNotice",
    "FailedJob",
    "Mail",
    "MailChoice",
    "MemberRequest",
    "Scope",
    "SeenFact",
    "SignedPaper",
    "SiteTerms",
    "Submission",
    "SubmittedFile",
    "TermsAcceptance",
    "Token",
    "Visit",
]
