"""Django 5.2 has no Italian for this text of its own. Naming it here puts it in our catalogue."""

from django.utils.translation import ngettext_lazy

SHORT_PASSWORD = ngettext_lazy(
    "This password is too short. It must contain at least %d character.",
    "This password is too short. It must contain at least %d characters.",
)
