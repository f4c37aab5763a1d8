"""What contracts tell one another about the charges that they share. All of it can be worked out again."""

from django.db import models

from billing.models.contracts import Contract
from curves.db.safe_saves import SafeModel


class Pool(SafeModel):
    key = models.CharField(max_length=140, primary_key=True)
    # Rises when a share changes, so that only then are the contracts that draw on it settled again.
    revision = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return self.key


class Share(models.Model):
    """One contract's figures in a pool: so far, or final once `through_date` is the pool's last day."""

    pool = models.ForeignKey(Pool, models.CASCADE, related_name="shares", db_index=False)
    # A deleted contract leaves its share behind, so that its peers notice.
    contract = models.ForeignKey(Contract, models.SET_NULL, null=True, related_name="shares")
    point_revision = models.PositiveBigIntegerField()
    through_date = models.DateField()
    # Null while they cannot be worked out. Empty for a contract that was looked at and takes no part.
    figures = models.JSONField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pool", "contract"], name="one_share_a_pool")]

    def __str__(self) -> str:
        return f"{self.contract_id} in {self.pool_id}"


class Draw(models.Model):
    """The revision of a pool from which a contract's line was worked out."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="draws")
    pool = models.ForeignKey(Pool, models.CASCADE, related_name="draws")
    revision = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return f"{self.contract_id} from {self.pool_id}"
