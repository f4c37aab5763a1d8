from urllib.parse import urlsplit

from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect

from portal.http import Request
from portal.middleware import Handler


def sign_in_as_whole_page(get_response: Handler) -> Handler:
    """When a session has expired, htmx would otherwise put the sign-in page inside a part of the old one."""

    def middleware(request: Request) -> HttpResponse:
        response = get_response(request)
        redirected = request.htmx and isinstance(response, HttpResponseRedirect)
        if redirected and urlsplit(response["Location"]).path == reverse("account_login"):
            back_to = request.htmx.current_url_abs_path or reverse("home")
            return HttpResponseClientRedirect(redirect_to_login(back_to).url)
        return response

    return middleware
