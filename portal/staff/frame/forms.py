"""Forms that several of the admin's subjects share."""

from typing import TypeVar

from django import forms
from django.db.models import Model

from portal.ui.fields import FileField

M = TypeVar("M", bound=Model)


class FileForm(forms.Form):
    file = FileField()

    def upload(self) -> tuple[bytes, str]:
        """Its content and its name, as the readers of files take them."""
        file = self.cleaned_data["file"]
        return file.read(), file.name


class ObjectingForm(forms.ModelForm[M]):
    """It asks what the use case would refuse. A refusal on saving would lose what was typed."""

    def objection(self) -> str | None:
        """To `instance`, which holds the valid fields by now."""
        raise NotImplementedError

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_valid() and (objection := self.objection()):
            self.add_error(None, objection)
