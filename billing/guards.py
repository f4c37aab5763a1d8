"""An issued document never changes, whatever code or SQL tries."""

from curves.db.guards import Guard

_ISSUED = "OLD.sequence IS NOT NULL"
_ON_ISSUED = "EXISTS (SELECT 1 FROM billing_document WHERE id IN ({}) AND sequence IS NOT NULL)"

GUARDS = [
    Guard("issued_document_cannot_change", "billing_document", "UPDATE", _ISSUED),
    Guard("issued_document_cannot_go", "billing_document", "DELETE", _ISSUED),
    Guard("issued_document_takes_no_line", "billing_line", "INSERT", _ON_ISSUED.format("NEW.document_id")),
    Guard("issued_line_cannot_change", "billing_line", "UPDATE", _ON_ISSUED.format("OLD.document_id, NEW.document_id")),
    Guard("issued_line_cannot_go", "billing_line", "DELETE", _ON_ISSUED.format("OLD.document_id")),
    Guard("issued_file_cannot_change", "billing_documentfile", "UPDATE", "TRUE"),
]
