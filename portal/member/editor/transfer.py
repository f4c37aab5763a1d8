"""Values in and out of the grid. Nothing is stored: what is read goes back to the page as an unconfirmed change."""

import io
import re
from datetime import date

from django import forms
from django.core.exceptions import BadRequest
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, JsonResponse
from django.views.decorators.http import require_POST, require_safe

from curves.files import limits
from curves.models import SupplyPoint
from curves.refusals import Refusal
from curves.rules.clock import WEEK_HOURS
from portal.http import Request
from portal.member.editor.transfer_write import week_csv, week_xlsx
from portal.ui.access import curve_point_view
from portal.ui.pasted_curve.read import Area, Transfer, pasted_sheet, read_sheet, read_upload

WRITERS = {"csv": week_csv, "xlsx": week_xlsx}
MOST_BYTES = 2 * limits.MB


class PasteForm(forms.Form):
    """`first` and `last` are the selection's corners, as hours of the week."""

    text = forms.CharField(strip=False, required=False)
    first = forms.IntegerField(min_value=0, max_value=WEEK_HOURS - 1)
    last = forms.IntegerField(min_value=0, max_value=WEEK_HOURS - 1)

    @property
    def selection(self) -> Area:
        corners = [divmod(self.cleaned_data[corner], 24) for corner in ("first", "last")]
        return Area(*(range(min(ends), max(ends) + 1) for ends in zip(*corners, strict=True)))


@require_safe
@curve_point_view
def download(request: Request, point: SupplyPoint, week: date) -> FileResponse:
    kind, texts = request.GET.get("as", ""), request.GET.get("wh", "").split("_")
    if kind not in WRITERS or len(texts) != WEEK_HOURS or not all(re.fullmatch(r"(-?\d{1,13})?", t) for t in texts):
        raise BadRequest("A download takes a format and 168 values in Wh.")
    content = WRITERS[kind]([int(text) if text else None for text in texts])
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=f"{point.code}-{week}.{kind}")


@require_POST
@curve_point_view
def read(request: Request, point: SupplyPoint) -> JsonResponse:
    try:
        transfer = _uploaded(file) if (file := request.FILES.get("file")) is not None else _pasted(request)
    except Refusal as refusal:
        return JsonResponse({"causes": refusal.causes}, status=422)
    return JsonResponse({"changes": list(transfer.values_wh.items()), "notes": transfer.layout + transfer.assumptions})


def _uploaded(file: UploadedFile) -> Transfer:
    limits.check_size(str(file.name), file.size or 0, MOST_BYTES)
    return read_upload(file.read(), str(file.name))


def _pasted(request: Request) -> Transfer:
    if not (form := PasteForm(request.POST)).is_valid():
        raise BadRequest("A paste takes text and the corners of a selection.")
    return read_sheet(pasted_sheet(form.cleaned_data["text"]), form.selection)
