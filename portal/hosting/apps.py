from django.apps import AppConfig


class HostingConfig(AppConfig):
    name = "portal.hosting"

    def ready(self) -> None:
        from portal.hosting import checks  # noqa: F401
