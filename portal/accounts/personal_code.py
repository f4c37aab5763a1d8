from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from curves import codes
from curves.refusals import Refusal
from portal.http import Request
from portal.people.access import waiting_for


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
