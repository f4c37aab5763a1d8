from io import BytesIO
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.forms import modelform_factory
from django.http import FileResponse, Http404
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from unfold.decorators import display

from curves.models import Import
from portal.http import Request
from portal.imports.batches import original_of
from portal.imports.interpret import Held
from portal.imports.rereading import imports_that_are
from portal.imports.waiting import waiting_data
from portal.staff.frame.base import Link, RecordAdmin
from portal.staff.imports.forms import ChoicesForm
from portal.staff.imports.pages import Discard, Review, Upload, Withdraw
from portal.staff.imports.rereading import ReadAgain, ReadAllAgain

TONES = {"waiting": "warning", "queued": "info", "done": "success", "refused": "danger", "withdrawn": "grey"}


@admin.register(Import)
class ImportAdmin(RecordAdmin):
    purpose = _("Files of readings and market prices, and what became of each.")
    when_empty = _("No file has come in yet. Choose “Upload a file”: you see a preview before anything changes.")
    # The help is for whoever uploads a file, not for whoever reads its record.
    form = modelform_factory(Import, fields=[], help_texts=dict.fromkeys(ChoicesForm.Meta.fields, ""))
    pages = [Upload, Review, Withdraw, Discard, ReadAgain, ReadAllAgain]
    list_display = ["name", "shown_state", "layout", "point", "channel", "received_at", "changed_count"]
    list_filter = ["state", "channel", "rereading"]
    list_select_related = ["point"]
    search_fields = ["name", "point__code"]
    change_form_before_template = "staff/imports/state.html"

    def get_fields(self, request: Request, obj: Any = None) -> list[str]:
        described = ["state", "layout", "point", "source", "as_history", "channel", "received_by", "received_at"]
        outcome = ["imported_at", "withdrawn_at", "withdrawn_by", "withdrawal_reason"]
        again = [] if obj.rereading == Import.Rereading.SAME else ["rereading", "read_again_at", "read_again_by"]
        return [name for name in [*described, "part_of", *outcome, *again] if getattr(obj, name)]

    def list_links(self, request: Request) -> list[Link]:
        is_needed = imports_that_are(Import.Rereading.DIFFERS).exists()
        return [link for link in super().list_links(request) if is_needed or link.title != ReadAllAgain.title]

    def object_context(self, request: Request, subject: Import) -> dict[str, Any]:
        held = [str(Held(each.point_code, cause=each.cause)) for each in waiting_data().filter(delivery=subject)]
        return {"passed_over": [*held, *subject.passed_over]}

    @display(description=_("state"), ordering="state", label=TONES)  # type: ignore[untyped-decorator]
    def shown_state(self, subject: Import) -> tuple[str, str]:
        return subject.state, subject.get_state_display()

    def object_links(self, request: Request, subject: Import) -> list[Link]:
        original = Link(_("Download the original"), "download", self.url("original", subject.pk))
        return [*super().object_links(request, subject), original]

    def render_change_form(self, request: Request, context: dict[str, Any], **kwargs: Any) -> Any:
        response = super().render_change_form(request, context, **kwargs)
        if kwargs["obj"].state == Import.State.QUEUED:
            response["Refresh"] = "2"
        return response

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download)
        return [path("<int:pk>/original/", view, name=self._url_name("original")), *super().get_urls()]

    def download(self, request: Request, pk: int) -> FileResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (batch := self.get_object(request, str(pk))) is None:
            raise Http404
        content = BytesIO(original_of(batch))
        return FileResponse(content, as_attachment=True, filename=batch.name, content_type="application/octet-stream")
