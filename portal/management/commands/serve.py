import os
import socket
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.db import connections

from curves.refusals import Refusal
from portal.hosting.assets import collect_if_changed
from portal.hosting.checks import require_fit_to_serve
from portal.management.base import OrobieCommand, process_count

# For each process. Each has a thread, so that `portal.hosting.arrivals` times it at once however many are waiting.
OPEN_REQUESTS = 1024


class Command(OrobieCommand):
    help = "Serve the site. Without REDIS_URL, the background jobs and their schedule run inside it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
        parser.add_argument("--port", type=int, default=8000, metavar="N", help="the port (default: %(default)s)")
        parser.add_argument(
            "--processes", type=process_count, default=1, metavar="N", help="more than one needs REDIS_URL"
        )

    def run(self, *, host: str, port: int, processes: int = 1, **options: Any) -> None:  # type: ignore[override]
        from granian import Granian
        from granian.constants import Interfaces
        from granian.log import LogLevels

        if processes > 1 and not settings.REDIS_URL:
            raise Refusal("Several processes need REDIS_URL, with `orobie worker` and `orobie beat`.")
        require_fit_to_serve(host)
        require_free_port(host, port)
        collect_if_changed()
        link_to_port(port)
        connections.close_all()
        self.say(f"Serving on http://{host}:{port} (Ctrl-C stops it)")
        Granian(
            "portal.server:application",
            address=host,
            port=port,
            interface=Interfaces.WSGI,
            workers=processes,
            blocking_threads=OPEN_REQUESTS,
            backpressure=OPEN_REQUESTS,
            workers_kill_timeout=10,
            respawn_failed_workers=True,
            log_level=LogLevels.error,
            log_dictconfig=settings.LOGGING,
        ).serve()


def link_to_port(port: int) -> None:
    """For the links in mail, unless OROBIE_URL gives the address."""
    settings.SITE_URL = os.environ.setdefault("OROBIE_URL", f"http://127.0.0.1:{port}").rstrip("/")


def require_free_port(host: str, port: int) -> None:
    """Granian would share a port with another server, and the two would answer by turns."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as fault:
        raise Refusal(f"Cannot listen on {host}:{port}: {fault}. Choose another with --port.") from None
