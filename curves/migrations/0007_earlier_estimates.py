"""Estimates used to be stored only as readings. Each gets its record, with no author, so that it can be withdrawn."""

import struct
from collections import defaultdict
from datetime import UTC, datetime

from django.db import migrations

STAFF = 1
QUALITY_BITS = 0b011
ESTIMATED = 2


def words(column):
    return [word for (word,) in struct.iter_unpack('<i', bytes(column))]


def record_estimates(apps, schema_editor):
    """The values of a point that were stored in the same second are one estimate."""
    using = schema_editor.connection.alias
    rows = apps.get_model('curves', 'ReadingDay').objects.using(using).filter(source=STAFF)
    last_word = {}
    for row in rows.order_by('pk').iterator():
        stored_s = int(row.available_at.timestamp()) if row.available_at else (row.first_quarter + len(row.flags)) * 900
        delays_s = words(row.delay_s) or [0] * len(row.flags)
        for place, (flag, energy_wh, delay_s) in enumerate(zip(bytes(row.flags), words(row.energy_wh), delays_s)):
            if flag:
                last_word[row.point_id, row.first_quarter + place] = flag, stored_s + delay_s, row.date, energy_wh
    fillings = defaultdict(list)
    for (point_id, quarter), (flag, stored_s, day, energy_wh) in sorted(last_word.items()):
        if flag & QUALITY_BITS == ESTIMATED:
            fillings[point_id, stored_s].append((quarter, day, energy_wh))
    estimates = apps.get_model('curves', 'Estimate').objects.using(using)
    for (point_id, stored_s), values in fillings.items():
        quarters, days, energies_wh = zip(*values)
        estimates.create(
            point_id=point_id,
            start_date=days[0],
            last_date=days[-1],
            quarters=list(quarters),
            energy_wh=sum(energies_wh),
            stored_at=datetime.fromtimestamp(stored_s, UTC),
        )


class Migration(migrations.Migration):

    dependencies = [
        ('curves', '0006_waivers_and_estimates'),
    ]

    operations = [
        migrations.RunPython(record_estimates, migrations.RunPython.noop),
    ]
