from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views import i18n
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from curves import codes
from curves.models import User
from curves.refusals import Refusal
from portal.http import Request
from portal.people.access import waiting_for


@require_POST
def set_language(request: HttpRequest) -> HttpResponse:
    """Django's own switch, which sets a cookie, and the choice saved on whoever is signed in."""
    language = request.POST.get("language", "")
    if isinstance(request.user, User) and language in dict(settings.LANGUAGES):
        request.user.language = language
        request.user.save(update_fields=["language"])
    return i18n.set_language(request)


@never_cache
@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def personal_code(request: Request) -> HttpResponse:
    context: dict[str, object] = {"max_attempts": codes.MAX_ATTEMPTS}
    if request.method == "POST":
        try:
            context["code"] = codes.collect_code(request.user)
        except Refusal as refusal:
            context["causes"] = refusal.causes
    context["authorisation"] = codes.authorisation_of(request.user)
    context["is_asked"] = waiting_for(request.user).exists()
    return render(request, "account/personal_code.html", context)
