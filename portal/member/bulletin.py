from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from curves.rules.clock import local_date
from portal.http import Request
from portal.mail.bulletins import bulletins_on
from portal.models import Bulletin

EARLIER_SHOWN = 8


@require_safe
@login_required
def bulletin(request: Request) -> HttpResponse:
    today = local_date(request.arrived_at)
    context = {
        "current": bulletins_on(today).first(),
        "coming": Bulletin.objects.filter(start_date__gt=today),
        "earlier": Bulletin.objects.filter(last_date__lt=today)[:EARLIER_SHOWN],
    }
    return render(request, "member/bulletin/page.html", context)
