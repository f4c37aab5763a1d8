"""What `orobie serve` refuses, and what `orobie check --deploy` adds to Django's own checks."""

from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core import checks
from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import storages

from curves.refusals import Refusal


def require_fit_to_serve(host: str) -> None:
    if settings.IS_DEMO:
        return
    causes = []
    if not _is_loopback(host) and not settings.HAS_SITE_URL:
        causes.append(f"Other machines could reach {host}. Set OROBIE_URL to the address that people will use.")
    if settings.SECURE_SSL_REDIRECT and not settings.TRUSTED_PROXIES:
        causes.append("An https OROBIE_URL needs a proxy that ends TLS. Set OROBIE_PROXIES to that proxy's address.")
    if settings.DEBUG and not (_is_loopback(host) and _is_loopback(urlsplit(settings.SITE_URL).hostname or "")):
        causes.append("Debug pages would show the settings to other machines. Unset OROBIE_DEBUG.")
    if causes := [*causes, *(f"{error.msg} {error.hint}" for error in check_storage())]:
        raise Refusal(*causes)


@checks.register(checks.Tags.files)
def check_storage(**_options: Any) -> list[checks.CheckMessage]:
    try:
        storages.create_storage(settings.STORAGES["default"])
    except (ImproperlyConfigured, TypeError) as fault:
        hint = "Install its package, and check OROBIE_STORAGE and OROBIE_STORAGE_OPTIONS."
        return [checks.Error(f"The file store cannot be opened: {fault}.", hint, id="portal.E001")]
    return []


@checks.register(checks.Tags.security, deploy=True)
def check_machines_agree(**_options: Any) -> list[checks.CheckMessage]:
    """With a broker there may be several machines, and each has a home of its own."""
    found: list[checks.CheckMessage] = []
    if settings.REDIS_URL and not settings.HAS_SECRET_KEY:
        fault = "The secret key was drawn on this machine: another would refuse its sessions and personal codes."
        hint = f"Set OROBIE_SECRET_KEY everywhere to the content of {settings.HOME / 'secret-key'}."
        found.append(checks.Warning(fault, hint, id="portal.W001"))
    if settings.REDIS_URL and not settings.HAS_FILE_STORE:
        fault = "Files are kept in this machine's home, where another would not find them."
        hint = "Set OROBIE_FILES to a folder that every machine has, or OROBIE_STORAGE to a storage backend."
        found.append(checks.Warning(fault, hint, id="portal.W002"))
    return found


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
