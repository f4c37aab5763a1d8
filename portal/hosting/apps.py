import logging

from django.apps import AppConfig


class HostingConfig(AppConfig):
    name = "portal.hosting"

    def ready(self) -> None:
        from portal.hosting import checks  # noqa: F401

        # Or a library's warning would be bare text among the JSON lines.
        logging.captureWarnings(True)
