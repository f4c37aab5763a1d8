"""Each month's zip for the intermediary, and its register for the accounts."""

from datetime import date
from functools import cached_property
from io import BytesIO
from tempfile import TemporaryFile
from typing import IO, Any

from django.contrib import messages
from django.db.models import Count, F, Sum
from django.db.models.functions import TruncMonth
from django.http import FileResponse, Http404, HttpRequest
from django.utils.translation import gettext_lazy as _

from billing.documents.archive import write_archive
from billing.documents.register import register_csv, register_xlsx
from billing.models import Document
from portal.staff.frame.pages import UseCasePage

REGISTERS = {"csv": register_csv, "xlsx": register_xlsx}


class FilesForAccounts(UseCasePage):
    slug = "accounts"
    title = _("E-invoices and VAT register")
    icon = "folder_zip"
    permission = "billing.view_document"
    template_name = "staff/closing/files.html"
    http_method_names = ["get", "head"]

    @cached_property
    def months(self) -> list[Any]:
        by_month = Document.objects.issued().values(start=TruncMonth("issued_date")).order_by("-start")
        total = Sum(F("net_cents") + F("vat_cents"))
        return list(by_month.annotate(count=Count("pk"), net=Sum("net_cents"), vat=Sum("vat_cents"), total=total))

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (kind := request.GET.get("file")) is None:
            return super().get(request, *args, **kwargs)
        month = next((each["start"] for each in self.months if str(each["start"]) == request.GET.get("month")), None)
        if month is None or kind not in ("zip", *REGISTERS):
            raise Http404
        name, file = ("documents", self._zip(month)) if kind == "zip" else ("register", BytesIO(REGISTERS[kind](month)))
        return FileResponse(file, as_attachment=True, filename=f"{name}-{month:%Y-%m}.{kind}")

    def _zip(self, month: date) -> IO[bytes]:
        file = TemporaryFile()  # noqa: SIM115  # The response closes it.
        for cause in write_archive(month, file)[:5]:
            messages.error(self.request, cause)
        file.seek(0)
        return file
