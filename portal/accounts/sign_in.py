from typing import Any

from allauth.account.views import LoginView
from django.conf import settings

from curves.models import User


class SignInView(LoginView):
    """On the demo and on a new installation, the page also says where to get an account."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        return {**context, "is_demo": settings.IS_DEMO, "has_accounts": User.objects.exists()}
