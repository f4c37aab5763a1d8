"""The named layouts, one to a module. Each `read` gives None for a file that is not its own."""

from curves.files.layouts import edistribuzione, gme, gme_xml, portale_consumi, sii, unareti

SHEET_LAYOUTS = (edistribuzione, unareti, portale_consumi, gme)
XML_LAYOUTS = (sii, gme_xml)
