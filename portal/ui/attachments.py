"""The field that takes an uploaded paper, and the view that serves it only to those whom it concerns."""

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

from curves.refusals import Refusal
from portal.http import Request
from portal.models import Attachment
from portal.models.papers import attachments_closed_to
from portal.people.attachments import TYPES, content_type_of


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


@never_cache
@login_required
@require_safe
def attachment(request: Request, pk: int) -> FileResponse:
    person, papers = request.user, Attachment.objects.all()
    if not (person.is_staff and person.has_perm("portal.view_attachment")):
        papers = papers.filter(member__people=person)
    else:
        papers = papers.exclude(pk__in=attachments_closed_to(person))
    found = get_object_or_404(papers, pk=pk)
    return FileResponse(found.file.open(), as_attachment=True, filename=found.name, content_type=found.content_type)
