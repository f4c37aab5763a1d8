from django.db import models

from billing.models.contracts import Contract


class Basis(models.Model):
    """What a contract's lines were worked out from, zero lines included, so that a correction can name its cause."""

    contract = models.OneToOneField(Contract, models.CASCADE, primary_key=True, related_name="basis")
    # For each line, its inputs at the last settlement and, if that left a difference, those of the amount billed.
    inputs = models.JSONField(default=dict)

    def __str__(self) -> str:
        return str(self.contract_id)
