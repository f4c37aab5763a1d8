"""Timing requests as they reach the server, before they queue for one of the few threads that run Django."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIEnvironment
from wsgiref.util import FileWrapper

from django.core.handlers.wsgi import WSGIHandler
from django.utils import timezone

from curves.files.limits import MAX_FILE_BYTES, MB

ARRIVED_AT = "orobie.arrived_at"
# For each process. Each keeps a connection to the database.
DJANGO_THREADS = 8
IN_MEMORY_BYTES = 256 * 1024
# The largest file that can be imported, and the form around it.
MOST_BODY_BYTES = MAX_FILE_BYTES + MB


class Reception:
    """A WSGI application for a server that gives every request a thread at once. Those threads only wait."""

    def __init__(self, django: WSGIHandler) -> None:
        self._django = django
        self._threads = ThreadPoolExecutor(DJANGO_THREADS, "django")

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        length = int(environ.get("CONTENT_LENGTH") or 0)
        if length > MOST_BODY_BYTES:
            return _refuse(start_response, "413 Content Too Large", f"Send at most {MAX_FILE_BYTES // MB} MB at once.")
        with SpooledTemporaryFile(IN_MEMORY_BYTES) as body:
            # It has arrived once all of it has, or a curve could be begun before the deadline and chosen after.
            if length:
                copyfileobj(environ["wsgi.input"], body)
                # Neither the server nor Django tells a broken connection from the body's end.
                if body.tell() < length:
                    return _refuse(start_response, "400 Bad Request", "The request was cut short. Send it again.")
                body.seek(0)
            arrived = environ | {"wsgi.input": body, ARRIVED_AT: timezone.now()}
            return self._threads.submit(self._answer, arrived, start_response).result()

    def _answer(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        """All of it, because a streamed answer needs this thread's connection and language to the end."""
        with closing(self._django(environ, start_response)) as response:
            if not response.streaming:
                return list(response)
            content = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115 (the server closes it)
            for chunk in response:
                content.write(chunk)
            content.seek(0)
            return FileWrapper(content, IN_MEMORY_BYTES)


def _refuse(start_response: StartResponse, status: str, advice: str) -> list[bytes]:
    start_response(status, [("Content-Type", "text/plain")])
    return [f"{advice}\n".encode()]
