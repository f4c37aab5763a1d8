"""An admin list as CSV: the rows that its search and filters leave, in the columns that it shows."""

import csv
from collections.abc import Iterator
from datetime import datetime
from html import unescape
from io import StringIO
from itertools import chain
from typing import Any

from django.contrib.admin.utils import label_for_field, lookup_field
from django.contrib.admin.views.main import ChangeList
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Model
from django.http import StreamingHttpResponse
from django.utils import timezone, translation
from django.utils.functional import Promise
from django.utils.html import strip_tags
from django.utils.http import content_disposition_header
from django.utils.safestring import SafeData
from django.utils.text import capfirst, slugify
from django.utils.translation import gettext as _

from curves.spreadsheets import as_text

CHUNK_ROWS = 1000


def csv_response(shown: ChangeList) -> StreamingHttpResponse:
    filename = f"{slugify(str(shown.opts.verbose_name_plural))}.csv"
    disposition = content_disposition_header(as_attachment=True, filename=filename)
    return StreamingHttpResponse(
        _lines(shown, translation.get_language()),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": disposition},
    )


def _lines(shown: ChangeList, language: str) -> Iterator[str]:
    # A column that the list cuts short names another that holds all of it.
    whole = getattr(shown.model_admin, "exported_as", {})
    columns: list[Any] = [whole.get(name, name) for name in shown.list_display if name != "action_checkbox"]
    # The lines are written after the view has returned.
    with translation.override(language):
        heading = [capfirst(str(label_for_field(name, shown.model, shown.model_admin))) for name in columns]
        rows = ([_cell(shown, name, row) for name in columns] for row in shown.queryset.iterator(CHUNK_ROWS))
        yield "\N{BYTE ORDER MARK}"  # Without it Excel garbles accents.
        for cells in chain([heading], rows):
            line = StringIO()
            csv.writer(line).writerow(map(as_text, cells))
            yield line.getvalue()


def _cell(shown: ChangeList, column: Any, row: Model) -> Any:
    try:
        field, _method, value = lookup_field(column, row, shown.model_admin)
    except ObjectDoesNotExist:
        return None
    if choices := getattr(field, "flatchoices", None):
        value = dict(choices).get(value, value)
    if isinstance(value, tuple):  # Unfold's labels: a colour's key, then the text.
        value = value[-1]
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, datetime):
        return timezone.localtime(value).isoformat(" ", "seconds")
    if isinstance(value, SafeData):
        return unescape(strip_tags(str(value))).strip()
    # As text, so that a formula in a related object's name is escaped too.
    return str(value) if isinstance(value, Model | Promise) else value
