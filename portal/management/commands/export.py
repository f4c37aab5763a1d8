from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from billing.accounts.excise_worksheet import excise
from billing.accounts.journal import journal
from billing.documents import exports
from billing.documents.files import document_filename, document_pdf, document_xml, xml_filename
from billing.documents.register import register
from billing.models import Document
from curves.refusals import Refusal
from portal.management.base import OrobieCommand, iso_month

TABLES = {"scores": exports.scores, "charges": exports.charges, "documents": exports.documents}
MONTHLY = {"register": register, "journal": journal}
KINDS = (
    "`scores` of the settled periods, `charges` of the issued documents, issued `documents`, "
    "the VAT `register` or the `journal` of a --month, the `excise` of a --year, "
    "or `files`: each document's PDF and e-invoice"
)


class Command(OrobieCommand):
    help = "Print scores, charges, documents, a register, a journal or excise as CSV, or write the documents' files."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("what", choices=[*TABLES, *MONTHLY, "excise", "files"], metavar="WHAT", help=KINDS)
        parser.add_argument("--month", type=iso_month, metavar="YYYY-MM", help="of the register or the journal")
        parser.add_argument("--year", type=int, choices=range(2000, 2100), metavar="YYYY", help="of issue, for excise")
        parser.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="where `files` go")

    def run(self, **options: Any) -> None:
        what, folder = options["what"], options["folder"]
        if (what == "files") != (folder is not None):
            raise Refusal("`export files` needs a folder. The tables take none: they go to standard output.")
        month, year = options["month"], options.get("year")
        if (what in MONTHLY) != (month is not None):
            raise Refusal("`export register` needs --month, such as 2026-01, as does `journal`. The others take none.")
        if (what == "excise") != (year is not None):
            raise Refusal("`export excise` needs --year, such as 2026. The other exports take none.")
        if folder is None:
            header, rows = MONTHLY[what](month) if month else excise(year) if year else TABLES[what]()
            if not self.print_table(header, rows):
                self.say("There are no rows. Scores come from `orobie settle`, and the rest once documents are issued.")
            return
        try:
            self.write_files(folder)
        except OSError as fault:
            raise Refusal(f"Cannot write to {folder}: {fault.strerror}. Choose another folder.") from None

    def write_files(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        ids = list(Document.objects.issued().values_list("pk", flat=True))
        causes: list[str] = []
        for pk in self.progress(ids, "Writing"):
            document = Document.objects.get(pk=pk)
            (folder / document_filename(document, "pdf")).write_bytes(document_pdf(document))
            try:
                (folder / xml_filename(document)).write_bytes(document_xml(document))
            except Refusal as refusal:
                causes += refusal.causes
        if causes:
            raise Refusal(*causes, f"Every other file was written to {folder}.")
        self.say(f"Documents written to {folder}: {len(ids)}.")
