"""The cache that holds the rate limits, which rely on `add` having one winner."""

from typing import Any

from django.core.cache.backends.db import DatabaseCache
from django.db import connection
from django.utils import timezone


class LimitsCache(DatabaseCache):
    def add(self, key: Any, value: Any, *args: Any, **kwargs: Any) -> bool:
        """Django overwrites an expired row, which two processes can both do. Only one can insert a new one.

        It also keeps the table far from the size at which Django would drop limits that are still running.
        """
        table, now = connection.ops.quote_name(self.cache_model_class._meta.db_table), timezone.now()
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {table} WHERE expires <= %s", [connection.ops.adapt_datetimefield_value(now)])
        return super().add(key, value, *args, **kwargs)
