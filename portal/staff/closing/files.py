"""Each month's zip for the intermediary, its register and journal for the accounts, and each year's excise."""

from datetime import date
from functools import cached_property
from io import BytesIO
from tempfile import TemporaryFile
from typing import IO, Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, F, Sum
from django.db.models.functions import TruncMonth
from django.http import FileResponse, Http404, HttpRequest
from django.utils.translation import gettext_lazy as _

from billing.accounts.excise_worksheet import excise_xlsx, points_without_address
from billing.accounts.journal import journal_csv, journal_xlsx, months_with_payments, unmapped
from billing.documents.archive import write_archive
from billing.documents.register import register_csv, register_xlsx
from billing.models import Document
from portal.staff.frame.pages import UseCasePage

REGISTERS = {"csv": register_csv, "xlsx": register_xlsx}
JOURNALS = {"csv": journal_csv, "xlsx": journal_xlsx}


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

    @cached_property
    def journal_months(self) -> list[date]:
        return sorted({each["start"] for each in self.months} | months_with_payments(), reverse=True)

    @cached_property
    def years(self) -> list[str]:
        return sorted({str(each["start"].year) for each in self.months}, reverse=True)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"unmapped": unmapped(), "unplaced": points_without_address()}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "journal" in request.GET:
            return self._journal(request.GET["journal"], request.GET.get("file", ""))
        if "excise" in request.GET:
            return self._excise(request.GET["excise"])
        if (kind := request.GET.get("file")) is None:
            return super().get(request, *args, **kwargs)
        month = next((each["start"] for each in self.months if str(each["start"]) == request.GET.get("month")), None)
        if month is None or kind not in ("zip", *REGISTERS):
            raise Http404
        name, file = ("documents", self._zip(month)) if kind == "zip" else ("register", BytesIO(REGISTERS[kind](month)))
        return FileResponse(file, as_attachment=True, filename=f"{name}-{month:%Y-%m}.{kind}")

    def _journal(self, start: str, kind: str) -> FileResponse:
        if not self.request.user.has_perm("billing.view_payment"):
            raise PermissionDenied
        month = next((month for month in self.journal_months if str(month) == start), None)
        if month is None or kind not in JOURNALS:
            raise Http404
        file = BytesIO(JOURNALS[kind](month))
        return FileResponse(file, as_attachment=True, filename=f"journal-{month:%Y-%m}.{kind}")

    def _excise(self, year: str) -> FileResponse:
        if year not in self.years:
            raise Http404
        return FileResponse(BytesIO(excise_xlsx(int(year))), as_attachment=True, filename=f"excise-{year}.xlsx")

    def _zip(self, month: date) -> IO[bytes]:
        file = TemporaryFile()  # noqa: SIM115  # The response closes it.
        for cause in write_archive(month, file)[:5]:
            messages.error(self.request, cause)
        file.seek(0)
        return file
