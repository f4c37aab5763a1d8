"""XML from outside: no DTD, so no entity to expand and nothing to fetch."""

from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from curves.files import limits
from curves.files.problems import place
from curves.refusals import Refusal

if TYPE_CHECKING:
    from lxml.etree import _Element


def is_xml(data: bytes) -> bool:
    # Past white space, a byte order mark and the zeros of UTF-16.
    return data[:1024].lstrip(b" \t\r\n\0\xef\xbb\xbf\xfe\xff").startswith(b"<")


def root_of(text: str, name: str) -> "_Element":
    from lxml import etree

    limits.check_size(name, len(text), limits.MAX_XML_BYTES)
    if "<!DOCTYPE" in text:
        cause = _("%(file)s has a DOCTYPE, which is not accepted in XML. Use the file as it was published.")
        raise Refusal(cause % {"file": name})
    # The declared encoding is overruled: editors keep it when they save in another.
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        return etree.fromstring(text.encode().lstrip(), parser)
    except etree.XMLSyntaxError as fault:
        cause = _("%(place)s: the XML is damaged or cut short. Download it again.")
        raise Refusal(cause % {"place": place(name, fault.lineno, fault.offset)}) from None
