"""Behind a listed proxy, the request takes the client's address and scheme. Anyone else's headers are ignored."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpResponse

from portal.http import Handler, Request

Address = IPv4Address | IPv6Address


def trust_proxies(get_response: Handler) -> Handler:
    if not settings.TRUSTED_PROXIES:
        raise MiddlewareNotUsed

    def middleware(request: Request) -> HttpResponse:
        if (peer := _address(request.META.get("REMOTE_ADDR", ""))) and _is_proxy(peer):
            request.META["REMOTE_ADDR"] = str(_client(peer, request.headers.get("X-Forwarded-For", "")))
            if request.headers.get("X-Forwarded-Proto", "").rpartition(",")[2].strip() == "https":
                request.META["wsgi.url_scheme"] = "https"
        return get_response(request)

    return middleware


def _client(peer: Address, forwarded_for: str) -> Address:
    """Each proxy appends whom it heard from, so whatever is left of the last stranger is that stranger's own claim."""
    hops = forwarded_for.split(",")
    while hops and _is_proxy(peer) and (earlier := _address(hops.pop())):
        peer = earlier
    return peer


def _is_proxy(address: Address) -> bool:
    return any(address in network for network in settings.TRUSTED_PROXIES)


def _address(text: str) -> Address | None:
    try:
        address = ip_address(text.strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
