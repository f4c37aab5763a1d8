import billing.wording
import curves.models.fields
import curves.models.members
import django.core.validators
import django.db.models.deletion
from decimal import Decimal
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('curves', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Document',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('invoice', 'Invoice'), ('credit_note', 'Credit note')], max_length=11, verbose_name='kind')),
                ('month', models.DateField(db_index=True, verbose_name='month')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('is_correction', models.BooleanField(default=False, verbose_name='corrections only')),
                ('is_ready', models.BooleanField(verbose_name='ready to issue')),
                ('on_distributor_readings', models.BooleanField(verbose_name="on the distributor's readings")),
                ('on_estimated_readings', models.BooleanField(default=False, verbose_name='on estimated readings')),
                ('net_cents', models.BigIntegerField(verbose_name='net')),
                ('vat_cents', models.BigIntegerField(verbose_name='VAT')),
                ('year', models.PositiveSmallIntegerField(null=True, verbose_name='year')),
                ('sequence', models.PositiveIntegerField(null=True, verbose_name='number')),
                ('issued_date', models.DateField(db_index=True, null=True, verbose_name='date')),
                ('due_date', models.DateField(null=True, verbose_name='due')),
                ('language', models.CharField(blank=True, choices=[('it', 'Italiano'), ('en', 'English')], max_length=2, verbose_name='language')),
                ('particulars', models.JSONField(default=dict)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='documents', to='curves.member', verbose_name='member')),
            ],
            options={
                'verbose_name': 'document',
                'verbose_name_plural': 'documents',
            },
        ),
        migrations.CreateModel(
            name='Contract',
            fields=[
                ('supply_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='curves.supply')),
                ('plan_code', models.CharField(choices=billing.wording.plan_choices, default='orobie', max_length=20, verbose_name='price plan')),
                ('agreed_last_date', models.DateField(blank=True, help_text='Only for a contract that ended early.', null=True, verbose_name='agreed last day')),
                ('billed_through', models.DateField(blank=True, help_text='The months up to this day are scored, but never issued here.', null=True, verbose_name='billed elsewhere through')),
            ],
            options={
                'verbose_name': 'contract',
                'verbose_name_plural': 'contracts',
                'ordering': ['start_date'],
            },
            bases=('curves.supply',),
        ),
        migrations.CreateModel(
            name='Calendar',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=60, unique=True, verbose_name='name')),
                ('is_default', models.BooleanField(default=False, editable=False, verbose_name='default calendar')),
                ('bands', models.JSONField(default=list, help_text='Their names. The last is off-peak.', verbose_name='bands')),
                ('grid', models.JSONField(default=list, help_text="A working day, Saturday and Sunday: each hour's index in `bands`.", verbose_name='hours of each band')),
                ('holiday_lists', models.JSONField(default=dict, help_text='By the day from which each applies.', verbose_name='holidays')),
            ],
            options={
                'verbose_name': 'band calendar',
                'verbose_name_plural': 'band calendars',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='Charge',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(verbose_name='month')),
                ('code', models.CharField(max_length=40, verbose_name='item')),
                ('part', models.CharField(blank=True, max_length=60)),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('quantity', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='quantity')),
                ('unit', models.CharField(choices=[('MWh', 'MWh'), ('Smc', 'Smc'), ('month', 'month'), ('kW-month', 'kW a month'), ('Mvarh', 'Mvarh'), ('each', 'item')], max_length=10, verbose_name='unit')),
                ('price_eur', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='price')),
                ('amount_cents', models.BigIntegerField(verbose_name='amount')),
                ('vat_percent', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='VAT rate')),
                ('intent_protocol', models.CharField(blank=True, max_length=30)),
                ('figures', models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name='Closing',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(db_index=True)),
                ('state', models.CharField(choices=[('left_out', 'Left Out'), ('approved', 'Approved'), ('queued', 'Queued'), ('failed', 'Failed'), ('issued', 'Issued')], db_index=True, default='issued', max_length=8)),
                ('failed_at', models.DateTimeField(null=True)),
                ('cause', models.TextField(blank=True)),
                ('files_cause', models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name='DocumentFile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('format', models.CharField(choices=[('pdf', 'PDF'), ('xml', 'XML')], max_length=4)),
                ('file', models.FileField(upload_to='documents/%Y')),
            ],
        ),
        migrations.CreateModel(
            name='Draw',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveBigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name='IndexValue',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.SlugField(db_index=False, max_length=40, verbose_name='index')),
                ('month', models.DateField(verbose_name='month')),
                ('value', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='value')),
            ],
            options={
                'verbose_name': 'index value',
                'verbose_name_plural': 'index values',
                'ordering': ['-month', 'name'],
            },
        ),
        migrations.CreateModel(
            name='LightingProfile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.SlugField(max_length=40, unique=True, verbose_name='name')),
                ('hours', models.JSONField(default=dict, verbose_name='hours')),
                ('loaded_at', models.DateTimeField(verbose_name='received')),
            ],
            options={
                'verbose_name': 'lighting profile',
                'verbose_name_plural': 'lighting profiles',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='Line',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(verbose_name='month')),
                ('code', models.CharField(max_length=40, verbose_name='item')),
                ('part', models.CharField(blank=True, max_length=60)),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('quantity', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='quantity')),
                ('unit', models.CharField(choices=[('MWh', 'MWh'), ('Smc', 'Smc'), ('month', 'month'), ('kW-month', 'kW a month'), ('Mvarh', 'Mvarh'), ('each', 'item')], max_length=10, verbose_name='unit')),
                ('price_eur', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='price')),
                ('amount_cents', models.BigIntegerField(verbose_name='amount')),
                ('vat_percent', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='VAT rate')),
                ('intent_protocol', models.CharField(blank=True, max_length=30)),
                ('figures', models.JSONField(default=dict)),
                ('previous_quantity', curves.models.fields.ExactDecimalField(decimal_places=8, default=0, max_digits=24)),
                ('previous_price_eur', curves.models.fields.ExactDecimalField(decimal_places=8, default=0, max_digits=24)),
                ('previous_cents', models.BigIntegerField(default=0)),
                ('causes', models.CharField(blank=True, max_length=100)),
            ],
            options={
                'verbose_name': 'line',
                'verbose_name_plural': 'lines',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Maintenance',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('months', models.PositiveSmallIntegerField(default=36, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(240)], verbose_name='length in months')),
                ('waived_months', models.PositiveSmallIntegerField(default=12, validators=[django.core.validators.MaxValueValidator(240)], verbose_name='months waived')),
                ('monthly_fee_eur', models.DecimalField(decimal_places=2, max_digits=9, validators=[django.core.validators.MinValueValidator(Decimal('0.01'))], verbose_name='monthly fee (€)')),
            ],
            options={
                'verbose_name': 'maintenance contract',
                'verbose_name_plural': 'maintenance contracts',
                'ordering': ['start_date'],
            },
        ),
        migrations.CreateModel(
            name='ManualLine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(verbose_name='month')),
                ('amount_cents', models.BigIntegerField(verbose_name='amount')),
                ('reason', models.CharField(max_length=200, verbose_name='reason')),
                ('entered_at', models.DateTimeField(verbose_name='entered')),
                ('reversed_at', models.DateTimeField(null=True, verbose_name='reversed')),
            ],
            options={
                'verbose_name': 'manual line',
                'verbose_name_plural': 'manual lines',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='MeterCheck',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('requested_date', models.DateField(verbose_name='requested on')),
                ('checked_date', models.DateField(blank=True, null=True, verbose_name='checked on')),
                ('outcome', models.CharField(choices=[('pending', 'Not checked yet'), ('fault', 'Fault found: free of charge'), ('no_fault', 'No fault found: cost recharged')], default='pending', max_length=8, verbose_name='outcome')),
                ('cost_eur', models.DecimalField(blank=True, decimal_places=2, max_digits=9, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='cost (€)')),
                ('findings', models.TextField(blank=True, max_length=4000, verbose_name='findings')),
            ],
            options={
                'verbose_name': 'meter check',
                'verbose_name_plural': 'meter checks',
                'ordering': ['-requested_date'],
            },
        ),
        migrations.CreateModel(
            name='NumberSeries',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('year', models.PositiveSmallIntegerField(unique=True, verbose_name='year')),
                ('next_number', models.PositiveIntegerField(default=1, verbose_name='next number')),
            ],
            options={
                'verbose_name': 'document numbering',
                'verbose_name_plural': 'document numbering',
            },
        ),
        migrations.CreateModel(
            name='Outage',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cause', models.CharField(choices=[('demand', 'Excess demand on the grid'), ('fault', 'Fault'), ('maintenance', 'Planned works'), ('other', 'Another cause')], help_text='Only excess demand is indemnified.', max_length=12, verbose_name='cause')),
                ('start_at', models.DateTimeField(verbose_name='began')),
                ('end_at', models.DateTimeField(verbose_name='supply restored')),
            ],
            options={
                'verbose_name': 'black-out',
                'verbose_name_plural': 'black-outs',
                'ordering': ['-start_at'],
            },
        ),
        migrations.CreateModel(
            name='Payment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('paid_date', models.DateField(db_index=True, verbose_name='date')),
                ('amount_cents', models.BigIntegerField(verbose_name='amount')),
                ('reference', models.CharField(blank=True, max_length=500, verbose_name='payment reference')),
                ('file_name', models.CharField(blank=True, max_length=255, verbose_name='file')),
                ('recorded_at', models.DateTimeField(verbose_name='recorded at')),
                ('reversed_at', models.DateTimeField(blank=True, null=True, verbose_name='reversed at')),
                ('reversal_reason', models.TextField(blank=True, verbose_name='reason')),
            ],
            options={
                'verbose_name': 'payment',
                'verbose_name_plural': 'payments',
                'ordering': ['-paid_date', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Pool',
            fields=[
                ('key', models.CharField(max_length=140, primary_key=True, serialize=False)),
                ('revision', models.PositiveBigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name='PriceDay',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(db_index=True)),
                ('prices', models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name='Rate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(choices=[('network', 'Network charges'), ('dispatching', 'Dispatching'), ('capacity', 'Capacity charges'), ('system', 'System charges'), ('transport', 'Gas transport'), ('storage', 'Gas storage'), ('distribution_fixed', 'Distribution, fixed part'), ('metering', 'Metering'), ('reactive', 'Reactive energy'), ('excise', 'Excise'), ('regional_surcharge', 'Regional surcharge'), ('vat_standard', 'Standard VAT'), ('vat_reduced', 'Reduced VAT')], max_length=20, verbose_name='item')),
                ('name', models.CharField(blank=True, help_text="Of its line. If empty, the item's.", max_length=80, verbose_name='name')),
                ('basis', models.CharField(choices=[('point', '€ per point a year'), ('power', '€ per kW a year'), ('energy', '€ per kWh'), ('flat', '€ a month, flat'), ('reactive', '€ per kvarh'), ('volume', '€ per Smc'), ('volume_ytd', '€ per Smc, in steps of the year'), ('percent', 'per cent')], max_length=10, verbose_name='unit')),
                ('value', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, validators=[django.core.validators.MinValueValidator(-1000000), django.core.validators.MaxValueValidator(1000000)], verbose_name='value')),
                ('plans', models.JSONField(default=list, verbose_name='price plans')),
                ('voltage', models.CharField(blank=True, choices=[('LV', 'Low voltage'), ('MV', 'Medium voltage'), ('HV', 'High voltage')], help_text='If empty, all.', max_length=2, verbose_name='voltage')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(blank=True, help_text='If empty, until the next rate.', null=True, verbose_name='last day')),
                ('serves_as_estimate', models.BooleanField(default=False, help_text='After its last day, until the next rate is entered.', verbose_name='serves as an estimate')),
                ('losses_percent', curves.models.fields.ExactDecimalField(blank=True, decimal_places=8, max_digits=24, null=True, validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(100)], verbose_name='losses (%)')),
                ('above', curves.models.fields.ExactDecimalField(blank=True, decimal_places=8, max_digits=24, null=True, validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(1000000000)], verbose_name='step above')),
                ('up_to', curves.models.fields.ExactDecimalField(blank=True, decimal_places=8, max_digits=24, null=True, validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(1000000000)], verbose_name='step up to')),
                ('month_above', curves.models.fields.ExactDecimalField(blank=True, decimal_places=8, max_digits=24, null=True, validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(1000000000)], verbose_name='only months above (kWh)')),
                ('month_up_to', curves.models.fields.ExactDecimalField(blank=True, decimal_places=8, max_digits=24, null=True, validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(1000000000)], verbose_name='only months up to (kWh)')),
                ('note', models.CharField(blank=True, max_length=200, verbose_name='note')),
            ],
            options={
                'verbose_name': 'regulated rate',
                'verbose_name_plural': 'rates and taxes',
                'ordering': ['code', 'name', 'basis', '-start_date', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='Score',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('span', models.CharField(choices=[('week', 'Week'), ('month', 'Month'), ('year', 'Supply year')], max_length=5, verbose_name='period')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('status', models.CharField(choices=[('counted', 'Counted'), ('startup', 'Start-up'), ('excluded', 'Excluded')], max_length=8, verbose_name='status')),
                ('hours', models.PositiveSmallIntegerField(verbose_name='hours')),
                ('deviating_hours', models.PositiveSmallIntegerField(verbose_name='deviating hours')),
                ('planned_wh', models.BigIntegerField()),
                ('actual_wh', models.BigIntegerField()),
                ('deviation_wh', models.BigIntegerField()),
                ('base_wh', models.BigIntegerField()),
                ('programming_rate', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='programming rate')),
                ('regularity_rate', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='regularity rate')),
            ],
            options={
                'verbose_name': 'score',
                'verbose_name_plural': 'scores',
            },
        ),
        migrations.CreateModel(
            name='Share',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('point_revision', models.PositiveBigIntegerField()),
                ('through_date', models.DateField()),
                ('figures', models.JSONField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name='Statement',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(verbose_name='month')),
                ('pdf', models.FileField(blank=True, editable=False, upload_to='statements/%Y')),
                ('has_all_files', models.BooleanField(db_index=True, default=False, editable=False)),
            ],
            options={
                'verbose_name': 'statement',
                'verbose_name_plural': 'statements',
                'ordering': ['-month'],
            },
        ),
        migrations.CreateModel(
            name='Supplier',
            fields=[
                ('name', models.CharField(max_length=200, verbose_name='company name')),
                ('vat_number', models.CharField(max_length=11, validators=[curves.models.members.validate_vat_number], verbose_name='VAT number')),
                ('tax_code', models.CharField(blank=True, max_length=16, validators=[curves.models.members.validate_tax_code], verbose_name='tax code')),
                ('address', models.CharField(max_length=200, verbose_name='address')),
                ('postcode', models.CharField(max_length=5, validators=[django.core.validators.RegexValidator('^[0-9]{5}\\Z', 'A postcode has five digits.')], verbose_name='postcode')),
                ('city', models.CharField(max_length=60, verbose_name='city')),
                ('province', models.CharField(max_length=2, validators=[django.core.validators.RegexValidator('^[A-Z]{2}\\Z', 'A province is two capital letters, such as BG.')], verbose_name='province')),
                ('id', models.PositiveSmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='e-mail')),
                ('phone', models.CharField(blank=True, max_length=30, verbose_name='telephone')),
                ('iban', models.CharField(blank=True, max_length=34, validators=[curves.models.members.validate_iban], verbose_name='IBAN')),
                ('tax_regime', models.CharField(choices=[('RF01', 'Ordinary (RF01)'), ('RF18', 'Other (RF18)')], default='RF01', max_length=4, verbose_name='tax regime')),
                ('rea_number', models.CharField(blank=True, help_text='In the register of companies, as BG-123456.', max_length=12, validators=[django.core.validators.RegexValidator('^[A-Z]{2}-[0-9]+\\Z', 'Write the province and the number, as BG-123456.')], verbose_name='REA number')),
                ('in_liquidation', models.BooleanField(default=False, verbose_name='in liquidation')),
                ('issues_automatically', models.BooleanField(default=False, help_text="Close each month once the distributor's readings are in, or on telemetry from the 10th.", verbose_name='issue automatically')),
                ('suspends_quotes', models.BooleanField(default=False, help_text='Members cannot ask for a fixed price meanwhile. Quotes already given still hold.', verbose_name='suspend fixed-price quotes')),
            ],
            options={
                'verbose_name': 'supplier',
                'verbose_name_plural': 'supplier',
            },
        ),
        migrations.CreateModel(
            name='Account',
            fields=[
            ],
            options={
                'verbose_name': 'balance',
                'verbose_name_plural': 'balances',
                'proxy': True,
                'default_permissions': ['view'],
                'indexes': [],
                'constraints': [],
            },
            bases=('curves.member',),
        ),
        migrations.CreateModel(
            name='Approval',
            fields=[
                ('document', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='approval', serialize=False, to='billing.document')),
                ('approved_at', models.DateTimeField(verbose_name='approved on')),
            ],
            options={
                'verbose_name': 'approval',
                'verbose_name_plural': 'approvals',
            },
        ),
        migrations.CreateModel(
            name='Basis',
            fields=[
                ('contract', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='basis', serialize=False, to='billing.contract')),
                ('inputs', models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name='Settlement',
            fields=[
                ('contract', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='settlement', serialize=False, to='billing.contract')),
                ('point_revision', models.PositiveBigIntegerField()),
                ('group', models.CharField(blank=True, max_length=40)),
                ('through_date', models.DateField()),
                ('next_due_date', models.DateField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name='SettlingFault',
            fields=[
                ('contract', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='settling_fault', serialize=False, to='billing.contract')),
                ('cause', models.TextField()),
            ],
        ),
        migrations.AddField(
            model_name='document',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='documents', to='billing.contract', verbose_name='contract'),
        ),
        migrations.CreateModel(
            name='Blocker',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField()),
                ('code', models.CharField(blank=True, max_length=40)),
                ('part', models.CharField(blank=True, max_length=60)),
                ('lack', models.CharField(max_length=20)),
                ('figures', models.JSONField(default=dict)),
                ('contract', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='blockers', to='billing.contract')),
            ],
            options={
                'ordering': ['month', 'code', 'part'],
            },
        ),
        migrations.AddField(
            model_name='contract',
            name='calendar',
            field=models.ForeignKey(blank=True, help_text='Leave it empty for the default one, ARERA 181/06.', limit_choices_to={'is_default': False}, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='contracts', to='billing.calendar', verbose_name='band calendar'),
        ),
        migrations.AddConstraint(
            model_name='calendar',
            constraint=models.UniqueConstraint(condition=models.Q(('is_default', True)), fields=('is_default',), name='one_default_calendar'),
        ),
        migrations.AddField(
            model_name='charge',
            name='contract',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='charges', to='billing.contract'),
        ),
        migrations.AddField(
            model_name='closing',
            name='member',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='closings', to='curves.member'),
        ),
        migrations.AddField(
            model_name='documentfile',
            name='document',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='files', to='billing.document'),
        ),
        migrations.AddField(
            model_name='draw',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='draws', to='billing.contract'),
        ),
        migrations.AddConstraint(
            model_name='indexvalue',
            constraint=models.UniqueConstraint(fields=('name', 'month'), name='one_index_value_a_month'),
        ),
        migrations.AddField(
            model_name='line',
            name='corrects',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.document', verbose_name='corrects'),
        ),
        migrations.AddField(
            model_name='line',
            name='document',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='lines', to='billing.document'),
        ),
        migrations.AddField(
            model_name='maintenance',
            name='point',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='maintenance', to='curves.supplypoint', verbose_name='supply point'),
        ),
        migrations.AddField(
            model_name='manualline',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='manual_lines', to='billing.contract', verbose_name='contract'),
        ),
        migrations.AddField(
            model_name='manualline',
            name='entered_by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='entered by'),
        ),
        migrations.AddField(
            model_name='metercheck',
            name='point',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='meter_checks', to='curves.supplypoint', verbose_name='supply point'),
        ),
        migrations.AddField(
            model_name='outage',
            name='points',
            field=models.ManyToManyField(related_name='outages', to='curves.supplypoint', verbose_name='supply points'),
        ),
        migrations.AddField(
            model_name='payment',
            name='member',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='payments', to='curves.member', verbose_name='member'),
        ),
        migrations.AddField(
            model_name='payment',
            name='recorded_by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='recorded by'),
        ),
        migrations.AddField(
            model_name='payment',
            name='reversed_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='reversed by'),
        ),
        migrations.AddField(
            model_name='draw',
            name='pool',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='draws', to='billing.pool'),
        ),
        migrations.AddField(
            model_name='priceday',
            name='batch',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.import'),
        ),
        migrations.AddField(
            model_name='score',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='scores', to='billing.contract', verbose_name='contract'),
        ),
        migrations.AddField(
            model_name='share',
            name='contract',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='shares', to='billing.contract'),
        ),
        migrations.AddField(
            model_name='share',
            name='pool',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='shares', to='billing.pool'),
        ),
        migrations.AddField(
            model_name='statement',
            name='member',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='statements', to='curves.member', verbose_name='member'),
        ),
        migrations.AddField(
            model_name='payment',
            name='statement',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='payments', to='billing.statement', verbose_name='statement'),
        ),
        migrations.AddField(
            model_name='document',
            name='statement',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='documents', to='billing.statement', verbose_name='statement'),
        ),
        migrations.AddConstraint(
            model_name='supplier',
            constraint=models.CheckConstraint(condition=models.Q(('id', 1)), name='one_supplier'),
        ),
        migrations.AddField(
            model_name='approval',
            name='approved_by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='approved by'),
        ),
        migrations.AddConstraint(
            model_name='charge',
            constraint=models.UniqueConstraint(fields=('contract', 'month', 'code', 'part'), name='one_charge_a_part'),
        ),
        migrations.AddConstraint(
            model_name='closing',
            constraint=models.UniqueConstraint(fields=('member', 'month'), name='one_closing_a_month'),
        ),
        migrations.AddConstraint(
            model_name='documentfile',
            constraint=models.UniqueConstraint(fields=('document', 'format'), name='one_file_a_format'),
        ),
        migrations.AddConstraint(
            model_name='outage',
            constraint=models.CheckConstraint(condition=models.Q(('end_at__gt', models.F('start_at'))), name='outage_ends_after_it_starts', violation_error_message='A black-out must end after it begins.'),
        ),
        migrations.AddConstraint(
            model_name='score',
            constraint=models.UniqueConstraint(fields=('contract', 'span', 'start_date'), name='one_score_a_period'),
        ),
        migrations.AddConstraint(
            model_name='share',
            constraint=models.UniqueConstraint(fields=('pool', 'contract'), name='one_share_a_pool'),
        ),
        migrations.AddConstraint(
            model_name='statement',
            constraint=models.UniqueConstraint(fields=('member', 'month'), name='one_statement_a_month'),
        ),
        migrations.AddConstraint(
            model_name='payment',
            constraint=models.CheckConstraint(condition=models.Q(('amount_cents__gt', 0), models.Q(('amount_cents__lt', 0), ('statement', None)), _connector='OR'), name='a_payment_or_a_refund_of_no_statement'),
        ),
        migrations.AddConstraint(
            model_name='document',
            constraint=models.UniqueConstraint(fields=('year', 'sequence'), name='document_numbers_are_unique'),
        ),
    ]
