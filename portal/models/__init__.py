from portal.models.mail import Mail

__all__ = ["Mail"]
