import pytest
from django.core.management import call_command

from billing.guards import GUARDS as BILLING_GUARDS
from curves.db.guards import GUARDS as CURVES_GUARDS
from curves.db.guards import remove_guards
from portal.audit.guards import GUARDS as AUDIT_GUARDS
from portal.models import AuditEntry


@pytest.fixture
def start_afresh(transactional_db, settings, tmp_path):
    """Turn the test's installation into one that was never used, with a file store that has no local paths."""
    settings.HOME = tmp_path
    settings.SECRET_KEY = "the key of the first installation"

    def new_store():
        settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": "django.core.files.storage.InMemoryStorage"}}

    def empty():
        remove_guards([*CURVES_GUARDS, *BILLING_GUARDS, *AUDIT_GUARDS], "default")
        call_command("flush", interactive=False)
        # Unlike `migrate`, a flush records the roles that it makes.
        remove_guards(AUDIT_GUARDS, "default")
        AuditEntry.objects.all().delete()
        new_store()

    new_store()
    return empty
