"""Papers that people upload: limited in type and size, and stored privately."""

import logging
import secrets
from datetime import datetime
from pathlib import PurePosixPath

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from curves.models import Member, User
from curves.refusals import Refusal
from portal.models import Attachment

logger = logging.getLogger(__name__)

MAX_BYTES = 10_000_000
# By first bytes: the content type and its extensions. A .p7m is a digitally signed paper.
TYPES = {
    b"%PDF-": ("application/pdf", (".pdf",)),
    b"\x89PNG\r\n\x1a\n": ("image/png", (".png",)),
    b"\xff\xd8\xff": ("image/jpeg", (".jpg", ".jpeg")),
    b"\x30": ("application/pkcs7-mime", (".p7m",)),
}


def content_type_of(upload: UploadedFile) -> str:
    """Its name and its content must agree."""
    if (upload.size or 0) > MAX_BYTES:
        raise Refusal(_("The file is larger than 10 MB. Scan it at a lower resolution."))
    head, extension = upload.read(8), PurePosixPath(upload.name or "").suffix.lower()
    upload.seek(0)
    for start, (content_type, extensions) in TYPES.items():
        if head.startswith(start) and extension in extensions:
            return content_type
    raise Refusal(_("This kind of file cannot be attached. Send a PDF, PNG, JPEG or P7M."))


def store_attachment(upload: UploadedFile, member: Member, by: User, now: datetime) -> Attachment:
    name, content_type = " ".join((upload.name or "").split())[-120:], content_type_of(upload)
    stored = Attachment(member=member, name=name, content_type=content_type, uploaded_by=by, uploaded_at=now)
    try:
        stored.file.save(secrets.token_hex(16), upload)
    except OSError:
        logger.exception("The file store did not take an attachment")
        raise Refusal(_("The file could not be stored, through no fault of yours. Try again later.")) from None
    return stored
