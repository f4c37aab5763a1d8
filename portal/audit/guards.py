from curves.db.guards import Guard

GUARDS = [
    Guard("audit_entry_cannot_change", "portal_auditentry", "UPDATE", "TRUE"),
    Guard("audit_entry_cannot_be_deleted", "portal_auditentry", "DELETE", "TRUE"),
]
