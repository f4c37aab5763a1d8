"""Papers that people upload: limited in type and size, stored privately, and served only to those they concern."""

import logging
import secrets
from datetime import datetime
from pathlib import PurePosixPath
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_required
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from curves.models import Member, User
from curves.refusals import Refusal
from portal.http import Request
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


class AttachmentField(forms.FileField):
    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("help_text", _("PDF, PNG, JPEG or P7M, up to 10 MB."))
        super().__init__(**kwargs)
        self.widget.attrs["accept"] = ",".join(each for _type, extensions in TYPES.values() for each in extensions)

    def validate(self, value: UploadedFile | None) -> None:
        super().validate(value)
        if value:
            try:
                content_type_of(value)
            except Refusal as refusal:
                raise ValidationError(refusal.causes) from None


def store_attachment(upload: UploadedFile, member: Member, by: User, now: datetime) -> Attachment:
    name, content_type = " ".join((upload.name or "").split())[-120:], content_type_of(upload)
    stored = Attachment(member=member, name=name, content_type=content_type, uploaded_by=by, uploaded_at=now)
    try:
        stored.file.save(secrets.token_hex(16), upload)
    except OSError:
        logger.exception("The file store did not take an attachment")
        raise Refusal(_("The file could not be stored, through no fault of yours. Try again later.")) from None
    return stored


@never_cache
@login_required
@require_safe
def attachment(request: Request, pk: int) -> FileResponse:
    person, papers = request.user, Attachment.objects.all()
    if not (person.is_staff and person.has_perm("portal.view_attachment")):
        papers = papers.filter(member__people=person)
    found = get_object_or_404(papers, pk=pk)
    return FileResponse(found.file.open(), as_attachment=True, filename=found.name, content_type=found.content_type)
