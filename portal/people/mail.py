"""Mail that the outbox cannot carry: it keeps what it sends, and writes only to a person's present address."""

import logging
from collections.abc import Mapping
from typing import Any

from django.core.mail import send_mail

from curves.models import User
from portal.mail.compose import compose

logger = logging.getLogger(__name__)


def send_directly(person: User, address: str, name: str, path: str, context: Mapping[str, Any]) -> bool:
    """Whether the mail server took it."""
    try:
        send_mail(*compose(person, name, path, context), None, [address])
    except OSError:
        logger.exception("Could not send the mail %s", name)
        return False
    return True
