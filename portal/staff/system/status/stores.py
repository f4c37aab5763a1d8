"""The state of the database, the file store and the outbox."""

import logging
import secrets
import shutil
from datetime import datetime, timedelta

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, storages
from django.db import connection
from django.db.models import Count, Min, Q
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils.translation import gettext as _

from portal.models import Mail
from portal.staff.system.status.finding import Finding, Level

logger = logging.getLogger(__name__)

LITTLE_ROOM_BYTES = 2**30
MAIL_IS_LATE_AFTER = timedelta(minutes=15)
SIZE_QUERIES = {
    "postgresql": "SELECT pg_database_size(current_database())",
    "sqlite": "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()",
}


def database() -> Finding:
    """Nobody could have signed in without it, so this only describes it. /health tells when it is down."""
    with connection.cursor() as cursor:
        cursor.execute(SIZE_QUERIES[connection.vendor])
        size = filesizeformat(cursor.fetchone()[0])
    version = ".".join(map(str, connection.get_database_version()))
    return Finding(Level.WELL, f"{connection.display_name} {version}, {size}.")


def file_store() -> Finding:
    store = storages["default"]
    try:
        name = store.save(f"probe-{secrets.token_hex(8)}", ContentFile(b"probe"))
        try:
            with store.open(name) as file:
                file.read()
        finally:
            store.delete(name)
    # Each kind of store has errors of its own.
    except Exception as fault:
        logger.exception("The file store failed its test")
        fact = _("A test file could not be stored and read back: %(error)s") % {"error": fault}
        return Finding(Level.FAULT, fact, _("Check its free space and its permissions."))
    fact = _("A test file was stored and read back.")
    if not isinstance(store, FileSystemStorage):
        return Finding(Level.WELL, fact)
    free = shutil.disk_usage(store.location).free
    fact += " " + _("Free space: %(size)s.") % {"size": filesizeformat(free)}
    if free < LITTLE_ROOM_BYTES:
        return Finding(Level.WARNING, fact, _("Make room before it fills up."))
    return Finding(Level.WELL, fact)


def outbox(now: datetime, *, is_linked: bool) -> Finding:
    link = f"{reverse('admin:portal_mail_changelist')}?state=unsent" if is_linked else ""
    unsent = Mail.objects.filter(next_attempt_at__isnull=False).aggregate(
        count=Count("pk"), failed=Count("pk", filter=Q(failures__gt=0)), since=Min("posted_at", default=now)
    )
    fact = _("Messages waiting: %(count)s.") % unsent
    if unsent["failed"]:
        fact += " " + _("Tried without success: %(failed)s.") % unsent
        return Finding(Level.WARNING, fact, _("Check the mail server and EMAIL_URL. They will be tried again."), link)
    if now - unsent["since"] > MAIL_IS_LATE_AFTER:
        return Finding(Level.WARNING, fact, _("They are late. Check the workers and the schedule."), link)
    if not settings.MAIL_URL and settings.IS_DEMO:
        return Finding(Level.WELL, fact + " " + _("The demo keeps its mail in the demo mailbox."), link=link)
    if not settings.MAIL_URL:
        return Finding(Level.WARNING, fact, _("Mail goes to a folder and reaches nobody. Set EMAIL_URL."), link)
    return Finding(Level.WELL, fact, link=link)
