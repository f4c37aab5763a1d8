"""Specimens of the papers that each member has signed, without which its checklist would be unfinished."""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile

from curves.models import Member, User
from portal.models import SignedPaper
from portal.people.attachments import store_attachment

# Not typeset here: the server forks after the demo is generated, and Typst's threads do not survive a fork.
SPECIMEN = Path(__file__).with_name("specimen.pdf")
FILE_NAMES = {SignedPaper.Kind.MANDATE: "mandato.pdf", SignedPaper.Kind.CONTRACT: "contratto.pdf"}


def attach_signed_papers(members: Iterable[Member], staff: User, now: datetime) -> None:
    pdf = SPECIMEN.read_bytes()
    for member in members:
        for kind, name in FILE_NAMES.items():
            stored = store_attachment(SimpleUploadedFile(name, pdf), member, staff, now)
            SignedPaper.objects.create(attachment=stored, kind=kind)
