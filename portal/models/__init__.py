from portal.models.mail import Mail
from portal.models.notices import CalendarFeed, MailChoice, SeenFact
from portal.models.tokens import Scope, Token

__all__ = ["CalendarFeed", "Mail", "MailChoice", "Scope", "SeenFact", "Token"]
