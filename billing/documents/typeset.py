"""Setting sections as a PDF. Their data reach Typst as JSON, so no name or note is ever read as markup."""

import json
from functools import cache
from importlib.resources import files
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any

from django.utils.translation import get_language

if TYPE_CHECKING:
    from typst import Compiler

TEMPLATES = Path(__file__).with_name("typst")

Section = dict[str, Any]
"""Finished text in the active language. Its `template` is a key of `templates` in main.typ."""

# A compiler keeps its fonts, templates and layouts between runs, but takes one run at a time.
_compiling = Lock()


def typeset(sections: list[Section], *, title: str, author: str, watermark: str = "") -> bytes:
    data = {"language": get_language(), "title": title, "author": author, "watermark": watermark, "sections": sections}
    # Not through `sys.inputs`: changing those discards all that Typst remembers of laying out the last documents.
    source = f'#import "/main.typ": render\n#render(json(bytes({_string_literal(json.dumps(data))})))'
    with _compiling:
        pdf = _compiler().compile(source.encode(), format="pdf")
    assert isinstance(pdf, bytes)
    return pdf


def _string_literal(text: str) -> str:
    """Only a backslash and a quotation mark have a meaning within a Typst string."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


@cache
def _compiler() -> "Compiler":
    from typst import Compiler

    fonts = Path(str(files("font_source_sans_pro") / "files"))
    return Compiler(root=TEMPLATES, font_paths=[fonts], ignore_system_fonts=True)
