"""Texts of Unfold and of Django's admin. Naming them here puts them in our catalogue, which comes first."""

from django.utils.translation import gettext_noop

STRINGS = [
    # Unfold ships no Italian.
    gettext_noop("Choose file to upload"),
    gettext_noop("Select all objects on this page for an action"),
    gettext_noop("Select record"),
    gettext_noop("Select value"),
    # Django's Italian takes every name to be masculine.
    gettext_noop("The {name} “{obj}” was added successfully."),
    gettext_noop("The {name} “{obj}” was changed successfully."),
    gettext_noop("The %(name)s “%(obj)s” was deleted successfully."),
]
