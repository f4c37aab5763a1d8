from portal.models.attachments import Attachment
from portal.models.mail import Mail
from portal.models.notices import CalendarFeed, MailChoice, SeenFact
from portal.models.tokens import Scope, Token

__all__ = ["Attachment", "CalendarFeed", "Mail", "MailChoice", "Scope", "SeenFact", "Token"]
