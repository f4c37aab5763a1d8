from portal.models.mail import Mail
from portal.models.tokens import Scope, Token

__all__ = ["Mail", "Scope", "Token"]
