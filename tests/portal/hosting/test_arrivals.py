import io
import threading
from contextlib import closing

from django.http import HttpResponse, StreamingHttpResponse

from portal.hosting.arrivals import IN_MEMORY_BYTES, MOST_BODY_BYTES, Reception

LARGE = b"0123456789" * IN_MEMORY_BYTES


def test_a_large_body_reaches_django_whole():
    reception = Reception(lambda environ, _: HttpResponse(environ["wsgi.input"].read()))
    assert reception({"wsgi.input": io.BytesIO(LARGE), "CONTENT_LENGTH": str(len(LARGE))}, None) == [LARGE]


def test_a_streamed_answer_is_made_to_its_end_in_the_thread_that_began_it():
    def django(environ, start_response):
        began_in = threading.current_thread()
        return StreamingHttpResponse(LARGE for _ in range(2) if threading.current_thread() is began_in)

    with closing(Reception(django)({}, None)) as answer:
        assert b"".join(answer) == LARGE * 2


def test_a_body_beyond_the_limit_is_refused_unread():
    body, statuses = io.BytesIO(LARGE), []
    environ = {"wsgi.input": body, "CONTENT_LENGTH": str(MOST_BODY_BYTES + 1)}
    Reception(None)(environ, lambda status, headers: statuses.append(status))
    assert (statuses, body.tell()) == (["413 Content Too Large"], 0)


def test_a_body_cut_short_by_a_broken_connection_never_reaches_django():
    whole, statuses = b"kwh=1250", []
    environ = {"wsgi.input": io.BytesIO(whole[:-1]), "CONTENT_LENGTH": str(len(whole))}
    Reception(None)(environ, lambda status, headers: statuses.append(status))
    assert statuses == ["400 Bad Request"]
