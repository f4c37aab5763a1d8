"""A month's documents as one zip, for the intermediary who sends them to the exchange system."""

from datetime import date
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from billing.documents.files import document_filename, document_pdf, document_xml, xml_filename
from billing.documents.register import issued_in
from curves.refusals import Refusal


def write_archive(month: date, file: IO[bytes]) -> list[str]:
    """Holds one document in memory at a time. Gives the cause for each that is left out, as does a note in the zip."""
    causes: list[str] = []
    with ZipFile(file, "w") as archive:
        for document in issued_in(month).iterator(chunk_size=200):
            archive.writestr(f"pdf/{document_filename(document, 'pdf')}", document_pdf(document))
            try:
                archive.writestr(f"xml/{xml_filename(document)}", document_xml(document), ZIP_DEFLATED)
            except Refusal as refusal:
                causes += refusal.causes
        if causes:
            archive.writestr("MISSING.txt", "\n".join(causes))
    return causes
