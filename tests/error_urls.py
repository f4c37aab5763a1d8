"""The site's URLconf, with an address for each error page."""

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import Http404
from django.shortcuts import render
from django.urls import include, path
from django.views.csrf import csrf_failure

FAULTS = {"400": BadRequest, "403": PermissionDenied, "404": Http404, "500": RuntimeError}
ERRORS = (*FAULTS, "403_csrf", "429")


def fail(request, error):
    if error in FAULTS:
        raise FAULTS[error]
    return csrf_failure(request) if error == "403_csrf" else render(request, "429.html", status=429)


urlpatterns = [path("error/<error>/", fail, name="error"), path("", include("portal.urls"))]
