"""The Excel companion of a member's statement."""

from io import BytesIO

from django.contrib.auth.decorators import login_required
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from billing.documents.workbook import statement_workbook, workbook_filename
from billing.models import Statement
from portal.http import Request

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@never_cache
@login_required
@require_safe
def download(request: Request, pk: int) -> FileResponse:
    statement = get_object_or_404(Statement.objects.select_related("member"), pk=pk, member_id=request.user.member_id)
    content = BytesIO(statement_workbook(statement))
    return FileResponse(content, as_attachment=True, filename=workbook_filename(statement), content_type=XLSX)
