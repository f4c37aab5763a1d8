from django.apps import AppConfig
from django.contrib.admin.apps import SimpleAdminConfig


class PortalConfig(AppConfig):
    name = "portal"
    default = True


class StaffAdminConfig(SimpleAdminConfig):
    """The URLs load the admin's pages, so that commands do not wait for them."""

    default = False
    default_site = "portal.staff.site.StaffSite"
