from urllib.parse import urlsplit

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse, HttpResponseRedirect, QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from portal.http import Handler, Request, previous_page


def sign_in_as_whole_page(get_response: Handler) -> Handler:
    """When a session has ended, signing in leads back to the page that was open.

    htmx would put the sign-in page inside a part of the old one, and a form's own address may take only a POST.
    """

    def middleware(request: Request) -> HttpResponse:
        response = get_response(request)
        if not _is_sent_to_sign_in(request, response):
            return response
        if request.htmx:
            back_to = request.htmx.current_url_abs_path or reverse("home")
            return HttpResponseClientRedirect(redirect_to_login(back_to).url)
        # A script that posts does not ask for a page, and tells its user itself.
        if request.method == "POST" and "text/html" in request.headers.get("Accept", ""):
            messages.warning(request, _("You had been signed out, so nothing was saved. Sign in and send it again."))
            return redirect_to_login(previous_page(request) or reverse("home"))
        return response

    return middleware


def _is_sent_to_sign_in(request: Request, response: HttpResponse) -> bool:
    """Signing out leads there too, but with no way back."""
    if not isinstance(response, HttpResponseRedirect):
        return False
    target = urlsplit(response.url)
    is_sign_in = target.path in (reverse("account_login"), reverse("admin:login"))
    return is_sign_in and QueryDict(target.query).get("next") == request.get_full_path()
