from django.apps import AppConfig
from django.contrib.admin.apps import SimpleAdminConfig
from django.contrib.staticfiles.apps import StaticFilesConfig
from django.db.models.signals import post_migrate

from curves.db.guards import keep_guarded
from portal.audit.guards import GUARDS


class PortalConfig(AppConfig):
    name = "portal"
    default = True

    def ready(self) -> None:
        from portal.people.roles import update_roles

        post_migrate.connect(update_roles, sender=self)
        from portal.audit.watch import watch

        keep_guarded(self, GUARDS)
        watch()


class StaffAdminConfig(SimpleAdminConfig):
    """The URLs load the admin's pages, so that commands do not wait for them."""

    default = False
    default_site = "portal.staff.frame.site.StaffSite"


class AssetsConfig(StaticFilesConfig):
    default = False
    # We use none of htmx's extensions, and their bare imports name no file that could be hashed.
    ignore_patterns = [*StaticFilesConfig.ignore_patterns, "django_htmx/ext/*"]
