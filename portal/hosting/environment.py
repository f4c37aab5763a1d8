"""Reading the variables that need more than a cast. This runs before Django's settings exist."""

import json
import logging
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit


class Misconfigured(SystemExit):
    """Ends any command with this message alone. Django would bury an `ImproperlyConfigured` in a traceback."""


def site_url(text: str) -> str:
    """As a browser writes an origin, which is what forms are checked against."""
    advice = "OROBIE_URL must be a scheme and a host with no path, such as https://portal.example.com."
    try:
        parts = urlsplit(text.lower().rstrip("/"))
        default_port = {"http": 80, "https": 443}[parts.scheme]
        host = parts.netloc.removesuffix(f":{default_port}") if parts.port else parts.netloc
    except (KeyError, ValueError):
        raise Misconfigured(advice) from None
    if not parts.hostname or parts.path or parts.query or parts.fragment or {"@", "*", " "} & set(host):
        raise Misconfigured(advice)
    return f"{parts.scheme}://{host}"


def allowed_hosts(url: str) -> list[str]:
    """Loopback too, for a probe of /health."""
    host = urlsplit(url).hostname or ""
    return [f"[{host}]" if ":" in host else host, "127.0.0.1", "[::1]", "localhost"]


def database_url(text: str) -> str:
    """The guards and the locks are written for these two databases. The text may hold a password, so is not quoted."""
    if text.partition("://")[0] not in ("postgres", "postgresql", "sqlite"):
        raise Misconfigured("DATABASE_URL must be like postgres://user:password@host/orobie. Unset it for SQLite.")
    return text


def proxy_networks(entries: list[str]) -> list[IPv4Network | IPv6Network]:
    try:
        networks = [ip_network(entry.strip()) for entry in entries]
    except ValueError as fault:
        raise Misconfigured(f"OROBIE_PROXIES: {fault}. Write it as 127.0.0.1,10.0.0.0/24.") from None
    if any(network.prefixlen == 0 for network in networks):
        raise Misconfigured("OROBIE_PROXIES would let anyone choose their own address. List only your proxies.")
    return networks


def files_folder(text: str) -> Path:
    """Never made here: a share that failed to mount must not become a local folder."""
    folder = Path(text).expanduser()
    if not (folder.is_absolute() and folder.is_dir()):
        raise Misconfigured(f"OROBIE_FILES: {folder} is not the full path of a folder. Make it, or mount it.")
    return folder


def file_storage(folder: str, backend: str, options: str) -> dict[str, Any]:
    if folder and backend:
        raise Misconfigured("OROBIE_FILES and OROBIE_STORAGE each say where files go. Set only one.")
    if options and not backend:
        raise Misconfigured("OROBIE_STORAGE_OPTIONS needs OROBIE_STORAGE, the backend that takes them.")
    try:
        parsed = json.loads(options or "{}")
    except ValueError:
        parsed = None
    if not isinstance(parsed, dict):
        raise Misconfigured('OROBIE_STORAGE_OPTIONS must be a JSON object, such as {"bucket_name": "orobie"}.')
    return {"BACKEND": backend or "django.core.files.storage.FileSystemStorage", "OPTIONS": parsed}


def log_level(name: str) -> int:
    if (level := logging.getLevelNamesMapping().get(name.upper())) is None:
        raise Misconfigured("OROBIE_LOG_LEVEL must be DEBUG, INFO, WARNING, ERROR or CRITICAL.")
    return level
