from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse

from curves.models import Member


def health(request: HttpRequest) -> HttpResponse:
    try:
        Member.objects.exists()
    except DatabaseError:
        return HttpResponse("The database does not answer.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
