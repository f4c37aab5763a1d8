"""An issued document on screen: each line opens to its formula, and to the hours behind it."""

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from billing.documents.sections.taxes import vat_rows
from billing.models import Document
from portal.http import Request
from portal.member.lines import ShownLine


@login_required
@require_safe
def document(request: Request, pk: int) -> HttpResponse:
    own = Document.objects.issued().filter(member__people=request.user).select_related("contract__point")
    shown = get_object_or_404(own.prefetch_related("lines__corrects"), pk=pk)
    context = {
        "document": shown,
        "lines": [ShownLine(line, shown.contract.point) for line in shown.lines.all()],
        "vat_rows": vat_rows(shown, sign=1),
        "credit_cents": -shown.total_cents,
        "corrections": Document.objects.issued().filter(lines__corrects=shown).distinct(),
    }
    return render(request, "member/document.html", context)
