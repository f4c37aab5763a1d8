import curves.models.fields
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


def leave_earlier_imports_to_be_checked(apps, schema_editor):
    """The readers have changed. A background job compares each original with what was stored, and changes nothing."""
    imports = apps.get_model("curves", "Import").objects.using(schema_editor.connection.alias)
    imports.filter(state__in=["queued", "done"]).exclude(source=None).update(rereading="unchecked")


class Migration(migrations.Migration):

    dependencies = [
        ('curves', '0002_capacitive_energy'),
    ]

    operations = [
        migrations.AddField(
            model_name='import',
            name='part_of',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='parts', to='curves.import', verbose_name='part of'),
        ),
        migrations.AddField(
            model_name='import',
            name='passed_over',
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name='import',
            name='read_again_at',
            field=models.DateTimeField(null=True, verbose_name='read again'),
        ),
        migrations.AddField(
            model_name='import',
            name='read_again_by',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='read again by'),
        ),
        migrations.AddField(
            model_name='import',
            name='reread_wh',
            field=models.BigIntegerField(default=0),
        ),
        migrations.AddField(
            model_name='import',
            name='rereading',
            field=models.CharField(choices=[('same', 'Reads the same'), ('unchecked', 'Being checked'), ('differs', 'Would read differently'), ('unreadable', 'Would be refused'), ('asked', 'Being read again'), ('done', 'Has been read again')], db_index=True, default='same', max_length=10, verbose_name="with today's reader"),
        ),
        migrations.AddField(
            model_name='import',
            name='stored_wh',
            field=models.BigIntegerField(default=0),
        ),
        migrations.CreateModel(
            name='RegisterReading',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('available_at', models.DateTimeField()),
                ('estimated', models.BooleanField()),
                ('revision', models.IntegerField()),
                ('day', models.DateField()),
                ('kwh', models.JSONField()),
                ('constant', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, null=True)),
                ('batch', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.import')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.supplypoint')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='StatedMaximum',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('available_at', models.DateTimeField()),
                ('estimated', models.BooleanField()),
                ('revision', models.IntegerField()),
                ('month', models.DateField()),
                ('kw', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24)),
                ('batch', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.import')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.supplypoint')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='WaitingData',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('point_code', models.CharField(max_length=100, verbose_name='point code')),
                ('cause', models.TextField(blank=True)),
                ('tried_meter', models.CharField(blank=True, max_length=10)),
                ('dismissed_at', models.DateTimeField(null=True, verbose_name='dismissed')),
                ('delivery', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='waiting_data', to='curves.import', verbose_name='file')),
                ('taken_as', models.OneToOneField(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='waited_as', to='curves.import', verbose_name='import')),
            ],
            options={
                'verbose_name': 'waiting data',
                'verbose_name_plural': 'data waiting for a point',
                'ordering': ['point_code', 'pk'],
                'constraints': [models.UniqueConstraint(fields=('delivery', 'point_code'), name='data_wait_once')],
            },
        ),
        migrations.RunPython(leave_earlier_imports_to_be_checked, migrations.RunPython.noop),
    ]
