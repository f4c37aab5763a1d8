"""An issued document's e-invoice, for its member and for staff."""

from io import BytesIO

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from billing.documents import files
from billing.models import Document
from curves.refusals import Refusal
from portal.http import Request


@never_cache
@login_required
@require_safe
def document_xml(request: Request, pk: int) -> HttpResponseBase:
    person, documents = request.user, Document.objects.issued()
    if not (person.is_staff and person.has_perm("billing.view_document")):
        documents = documents.filter(member=person.member_id) if person.member_id else documents.none()
    document = get_object_or_404(documents, pk=pk)
    try:
        xml = files.document_xml(document)
    except Refusal as refusal:
        return HttpResponse(str(refusal), content_type="text/plain; charset=utf-8", status=409)
    return FileResponse(
        BytesIO(xml), as_attachment=True, filename=files.xml_filename(document), content_type="application/xml"
    )
