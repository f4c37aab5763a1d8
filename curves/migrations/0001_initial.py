import curves.models.fields
import curves.models.members
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('auth', '0012_alter_user_first_name_max_length'),
    ]

    operations = [
        migrations.CreateModel(
            name='Member',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, verbose_name='company name')),
                ('vat_number', models.CharField(max_length=11, validators=[curves.models.members.validate_vat_number], verbose_name='VAT number')),
                ('tax_code', models.CharField(blank=True, max_length=16, validators=[curves.models.members.validate_tax_code], verbose_name='tax code')),
                ('address', models.CharField(max_length=200, verbose_name='address')),
                ('postcode', models.CharField(max_length=5, validators=[django.core.validators.RegexValidator('^[0-9]{5}\\Z', 'A postcode has five digits.')], verbose_name='postcode')),
                ('city', models.CharField(max_length=60, verbose_name='city')),
                ('province', models.CharField(max_length=2, validators=[django.core.validators.RegexValidator('^[A-Z]{2}\\Z', 'A province is two capital letters, such as BG.')], verbose_name='province')),
                ('code', models.SlugField(max_length=20, unique=True, verbose_name='code')),
                ('group', models.CharField(blank=True, db_index=True, help_text='Members that negotiated together have the same group.', max_length=40, verbose_name='negotiating group')),
                ('language', models.CharField(choices=[('it', 'Italiano'), ('en', 'English')], default='it', max_length=2, verbose_name='language of documents')),
                ('recipient_code', models.CharField(blank=True, help_text="Where the exchange system delivers the member's e-invoices.", max_length=7, validators=[django.core.validators.RegexValidator('^[A-Z0-9]{7}\\Z', 'A recipient code is seven capitals and digits.')], verbose_name='recipient code')),
                ('pec', models.EmailField(blank=True, help_text='E-invoices go here when there is no recipient code.', max_length=254, validators=[django.core.validators.RegexValidator('^[!#-~]+\\Z', 'Write the address without accents, spaces or quotes.')], verbose_name='certified e-mail (PEC)')),
                ('iban', models.CharField(blank=True, max_length=34, validators=[curves.models.members.validate_iban], verbose_name='IBAN')),
            ],
            options={
                'verbose_name': 'member',
                'verbose_name_plural': 'members',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='SupplyPoint',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=20, unique=True, validators=[django.core.validators.RegexValidator('^[A-Z0-9]+\\Z', 'A point code has only capital letters and digits.')], verbose_name='point code')),
                ('name', models.CharField(blank=True, max_length=120, verbose_name='site name')),
                ('commodity', models.CharField(choices=[('electricity', 'Electricity'), ('gas', 'Gas'), ('heat', 'District heat')], default='electricity', max_length=12, verbose_name='commodity')),
                ('meter', models.CharField(choices=[('interval', 'By quarter-hour or hour'), ('bands', 'A total for each band'), ('single', 'One total'), ('daily', 'A total for each day')], default='interval', max_length=10, verbose_name='meter')),
                ('revision', models.PositiveBigIntegerField(default=0, editable=False)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='points', to='curves.member', verbose_name='member')),
            ],
            options={
                'verbose_name': 'supply point',
                'verbose_name_plural': 'supply points',
                'ordering': ['code'],
            },
        ),
        migrations.CreateModel(
            name='User',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('password', models.CharField(max_length=128, verbose_name='password')),
                ('last_login', models.DateTimeField(blank=True, null=True, verbose_name='last login')),
                ('is_superuser', models.BooleanField(default=False, help_text='Designates that this user has all permissions without explicitly assigning them.', verbose_name='superuser status')),
                ('email', models.EmailField(max_length=254, unique=True, verbose_name='e-mail')),
                ('name', models.CharField(max_length=120, verbose_name='name')),
                ('language', models.CharField(blank=True, choices=[('it', 'Italiano'), ('en', 'English')], max_length=2, verbose_name='language')),
                ('is_active', models.BooleanField(default=True, verbose_name='can sign in')),
                ('is_staff', models.BooleanField(default=False, verbose_name="supplier's staff")),
                ('is_manager', models.BooleanField(default=False, help_text='Invites colleagues, and asks for and revokes authorisations.', verbose_name="member's manager")),
                ('is_officer', models.BooleanField(default=False, help_text='Sees the members and their summed consumption, but no price.', verbose_name='consortium officer')),
                ('joined_at', models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name='joined')),
                ('groups', models.ManyToManyField(blank=True, help_text='The groups this user belongs to. A user will get all permissions granted to each of their groups.', related_name='user_set', related_query_name='user', to='auth.group', verbose_name='groups')),
                ('user_permissions', models.ManyToManyField(blank=True, help_text='Specific permissions for this user.', related_name='user_set', related_query_name='user', to='auth.permission', verbose_name='user permissions')),
                ('member', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='people', to='curves.member', verbose_name='member')),
            ],
            options={
                'verbose_name': 'person',
                'verbose_name_plural': 'people',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='Authorisation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('granted_at', models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name='granted')),
                ('revoked_at', models.DateTimeField(editable=False, null=True, verbose_name='revoked')),
                ('code_state', models.CharField(choices=[('none', 'Not issued'), ('waiting', 'Waiting to be collected'), ('active', 'In use'), ('locked', 'Locked')], default='none', editable=False, max_length=10, verbose_name='personal code')),
                ('code_hash', models.CharField(blank=True, editable=False, max_length=100, verbose_name='secret')),
                ('wrong_attempts', models.PositiveSmallIntegerField(default=0, editable=False)),
                ('person', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='authorisations', to=settings.AUTH_USER_MODEL, verbose_name='person')),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='authorisations', to='curves.member', verbose_name='member')),
            ],
            options={
                'verbose_name': 'authorisation',
                'verbose_name_plural': 'authorisations',
            },
        ),
        migrations.CreateModel(
            name='QualityCheck',
            fields=[
                ('point', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='quality_check', serialize=False, to='curves.supplypoint')),
                ('revision', models.PositiveBigIntegerField()),
                ('due_at', models.DateTimeField()),
                ('silent_since_at', models.DateTimeField(null=True)),
                ('late_deadline_at', models.DateTimeField(null=True)),
                ('has_moved', models.BooleanField(default=False)),
                ('lacking_hours', models.PositiveSmallIntegerField(default=0)),
            ],
            options={
                'verbose_name': 'data quality',
                'verbose_name_plural': 'data quality',
            },
        ),
        migrations.CreateModel(
            name='MeterTotal',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('band', models.CharField(max_length=10, verbose_name='band')),
                ('quantity', curves.models.fields.ExactDecimalField(decimal_places=8, max_digits=24, verbose_name='quantity')),
                ('available_at', models.DateTimeField(verbose_name='received')),
                ('replaced_at', models.DateTimeField(null=True, verbose_name='replaced')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='totals', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'meter total',
                'verbose_name_plural': 'meter totals',
            },
        ),
        migrations.CreateModel(
            name='Import',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=255, verbose_name='file')),
                ('original', models.FileField(upload_to='imports/%Y', verbose_name='stored file')),
                ('digest', models.CharField(db_index=True, max_length=64)),
                ('channel', models.CharField(choices=[('upload', 'Upload'), ('command', 'Command line'), ('inbox', 'Inbox')], max_length=10, verbose_name='came by')),
                ('received_at', models.DateTimeField(verbose_name='received')),
                ('source', models.PositiveSmallIntegerField(blank=True, choices=[(3, 'Distributor'), (2, "Telemetry or the plant's logger")], help_text="If left empty, a distributor's layout is the distributor's, and a plain table is telemetry.", null=True, verbose_name='source')),
                ('as_history', models.BooleanField(default=False, help_text='For a point that is moving in: first values count as available as soon as they were measured.', verbose_name='history')),
                ('answers', models.JSONField(default=dict, verbose_name='answers')),
                ('heading', models.TextField(blank=True)),
                ('state', models.CharField(choices=[('waiting', 'Waiting for a person'), ('queued', 'Importing'), ('done', 'Imported'), ('refused', 'Refused'), ('withdrawn', 'Withdrawn')], db_index=True, default='waiting', max_length=10, verbose_name='state')),
                ('progress_percent', models.PositiveSmallIntegerField(default=0)),
                ('progress_at', models.DateTimeField(null=True)),
                ('layout', models.CharField(blank=True, max_length=100, verbose_name='layout')),
                ('notes', models.JSONField(default=list)),
                ('changed_count', models.PositiveIntegerField(default=0, verbose_name='new or changed values')),
                ('imported_at', models.DateTimeField(null=True, verbose_name='imported')),
                ('withdrawn_at', models.DateTimeField(null=True, verbose_name='withdrawn')),
                ('withdrawal_reason', models.TextField(blank=True, verbose_name='reason for withdrawal')),
                ('received_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='brought by')),
                ('withdrawn_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='withdrawn by')),
                ('point', models.ForeignKey(blank=True, help_text='Needed only if the file does not name it.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'import',
                'verbose_name_plural': 'imports',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Draft',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('week', models.DateField()),
                ('hours_wh', models.JSONField()),
                ('one_week', models.BooleanField(default=False)),
                ('based_on', models.PositiveIntegerField()),
                ('saved_at', models.DateTimeField()),
                ('person', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='drafts', to=settings.AUTH_USER_MODEL)),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='drafts', to='curves.supplypoint')),
            ],
        ),
        migrations.CreateModel(
            name='DeadlineOutcome',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('week', models.DateField(db_index=True, verbose_name='week')),
                ('regular_at', models.DateTimeField(verbose_name='deadline')),
                ('late_at', models.DateTimeField(verbose_name='deadline with late data')),
                ('required_hours', models.PositiveSmallIntegerField(verbose_name='reliable hours needed')),
                ('reliable_at_regular', models.PositiveSmallIntegerField(null=True, verbose_name='reliable at the deadline')),
                ('reliable_at_late', models.PositiveSmallIntegerField(null=True, verbose_name='reliable at the later deadline')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='outcomes', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'deadline outcome',
                'verbose_name_plural': 'deadline outcomes',
            },
        ),
        migrations.CreateModel(
            name='DeadlineExtension',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('week', models.DateField(verbose_name='week')),
                ('until_at', models.DateTimeField(verbose_name='open until')),
                ('reason', models.TextField(help_text='The member sees this.', verbose_name='reason')),
                ('granted_at', models.DateTimeField(verbose_name='granted')),
                ('granted_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='granted by')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='extensions', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'deadline extension',
                'verbose_name_plural': 'deadline extensions',
                'ordering': ['until_at'],
            },
        ),
        migrations.CreateModel(
            name='CurveTemplate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=60, verbose_name='name')),
                ('values_wh', models.JSONField(verbose_name='hourly values')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='templates', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'curve template',
                'verbose_name_plural': 'curve templates',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='CurveAdjustment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('hours', models.JSONField(verbose_name='hours')),
                ('reason', models.TextField(verbose_name='reason')),
                ('accepted_at', models.DateTimeField(verbose_name='accepted')),
                ('withdrawn_at', models.DateTimeField(null=True, verbose_name='withdrawn')),
                ('accepted_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='accepted by')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='adjustments', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'curve adjustment',
                'verbose_name_plural': 'curve adjustments',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Curve',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField(verbose_name='version')),
                ('start_date', models.DateField(verbose_name='from')),
                ('reach', models.CharField(choices=[('typical', 'Typical curve'), ('onward', 'Until changed again'), ('one_week', 'This week only')], max_length=10, verbose_name='applies')),
                ('packed_wh', models.BinaryField(verbose_name='hourly values')),
                ('origin', models.CharField(choices=[('page', 'Confirmed in the portal'), ('api', 'Sent through the API'), ('staff', 'Entered by the supplier'), ('standing', 'Submitted by standing instruction'), ('book', 'Brought in with the history')], max_length=10, verbose_name='origin')),
                ('reason', models.TextField(blank=True, verbose_name='reason')),
                ('confirmed_at', models.DateTimeField(db_index=True, verbose_name='confirmed')),
                ('author', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='author')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='curves', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'curve',
                'verbose_name_plural': 'curves',
                'ordering': ['-number'],
            },
        ),
        migrations.CreateModel(
            name='Closure',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('note', models.CharField(blank=True, max_length=120, verbose_name='note')),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='closures', to='curves.member', verbose_name='member')),
                ('point', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'closure',
                'verbose_name_plural': 'closures',
                'ordering': ['start_date'],
            },
        ),
        migrations.CreateModel(
            name='Alert',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('silence', 'Silent meter'), ('disagreement', 'Sources disagree')], max_length=12, verbose_name='kind')),
                ('since_at', models.DateTimeField(verbose_name='since')),
                ('telemetry_wh', models.BigIntegerField(default=0)),
                ('distributor_wh', models.BigIntegerField(default=0)),
                ('raised_at', models.DateTimeField(verbose_name='raised')),
                ('is_told', models.BooleanField(default=False)),
                ('cleared_at', models.DateTimeField(null=True, verbose_name='cause gone')),
                ('dismissed_at', models.DateTimeField(null=True, verbose_name='dismissed')),
                ('dismissed_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='dismissed by')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='alerts', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'alert',
                'verbose_name_plural': 'alerts',
                'ordering': ['-raised_at', '-since_at'],
            },
        ),
        migrations.CreateModel(
            name='ReadingDay',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('source', models.PositiveSmallIntegerField()),
                ('first_quarter', models.PositiveIntegerField()),
                ('available_at', models.DateTimeField(null=True)),
                ('delay_s', models.BinaryField(default=b'')),
                ('flags', models.BinaryField()),
                ('energy_wh', models.BinaryField()),
                ('reactive_varh', models.BinaryField()),
                ('fed_reactive_varh', models.BinaryField()),
                ('rank', models.BinaryField(default=b'')),
                ('awaits_compaction', models.BooleanField(default=False)),
                ('batch', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='reading_days', to='curves.import')),
                ('point', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='reading_days', to='curves.supplypoint')),
            ],
        ),
        migrations.CreateModel(
            name='StandingInstruction',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('given_at', models.DateTimeField(verbose_name='confirmed')),
                ('stopped_at', models.DateTimeField(null=True, verbose_name='stopped')),
                ('week', models.DateField(verbose_name='week')),
                ('due_at', models.DateTimeField(verbose_name='next check')),
                ('authorisation', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.authorisation', verbose_name='given by')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='instructions', to='curves.supplypoint', verbose_name='supply point')),
                ('stopped_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='stopped by')),
            ],
            options={
                'verbose_name': 'standing instruction',
                'verbose_name_plural': 'standing instructions',
                'ordering': ['-given_at'],
            },
        ),
        migrations.CreateModel(
            name='Supply',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('has_curves', models.BooleanField(default=True, editable=False, verbose_name='has weekly curves')),
                ('entered_at', models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name='entered')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='supplies', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'contract',
                'verbose_name_plural': 'contracts',
                'ordering': ['start_date'],
            },
        ),
        migrations.CreateModel(
            name='SupplyTerms',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start_date', models.DateField(verbose_name='from')),
                ('values', models.JSONField(verbose_name='terms')),
                ('supply', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='terms', to='curves.supply', verbose_name='contract')),
            ],
            options={
                'verbose_name': 'terms',
                'verbose_name_plural': 'terms',
                'ordering': ['start_date'],
            },
        ),
        migrations.AddConstraint(
            model_name='authorisation',
            constraint=models.UniqueConstraint(condition=models.Q(('revoked_at', None)), fields=('person', 'member'), name='one_standing_authorisation'),
        ),
        migrations.AddConstraint(
            model_name='user',
            constraint=models.UniqueConstraint(django.db.models.functions.text.Lower('email'), name='one_account_per_email'),
        ),
        migrations.AddConstraint(
            model_name='draft',
            constraint=models.UniqueConstraint(fields=('point', 'week', 'person'), name='one_draft_each'),
        ),
        migrations.AddConstraint(
            model_name='deadlineoutcome',
            constraint=models.UniqueConstraint(fields=('point', 'week'), name='one_outcome_a_week'),
        ),
        migrations.AddConstraint(
            model_name='curvetemplate',
            constraint=models.UniqueConstraint(fields=('point', 'name'), name='template_names_differ'),
        ),
        migrations.AddConstraint(
            model_name='curve',
            constraint=models.UniqueConstraint(fields=('point', 'number'), name='curve_versions_are_numbered'),
        ),
        migrations.AddConstraint(
            model_name='closure',
            constraint=models.CheckConstraint(condition=models.Q(('last_date__gte', models.F('start_date'))), name='closure_ends_after_it_starts', violation_error_message='The last day cannot be before the first.'),
        ),
        migrations.AddIndex(
            model_name='alert',
            index=models.Index(condition=models.Q(('is_told', False)), fields=['id'], name='alerts_to_tell'),
        ),
        migrations.AddConstraint(
            model_name='alert',
            constraint=models.UniqueConstraint(condition=models.Q(('cleared_at', None)), fields=('point', 'kind', 'since_at'), name='one_alert_a_cause'),
        ),
        migrations.AddIndex(
            model_name='readingday',
            index=models.Index(fields=['point', 'date'], name='readings_by_point_and_day'),
        ),
        migrations.AddIndex(
            model_name='readingday',
            index=models.Index(condition=models.Q(('batch__isnull', False)), fields=['batch'], name='readings_by_import'),
        ),
        migrations.AddIndex(
            model_name='readingday',
            index=models.Index(condition=models.Q(('awaits_compaction', True)), fields=['date', 'point'], name='readings_loose'),
        ),
        migrations.AddConstraint(
            model_name='standinginstruction',
            constraint=models.UniqueConstraint(condition=models.Q(('stopped_at', None)), fields=('point',), name='one_instruction_a_point'),
        ),
        migrations.AddConstraint(
            model_name='supply',
            constraint=models.CheckConstraint(condition=models.Q(('last_date__gte', models.F('start_date'))), name='supply_ends_after_it_starts', violation_error_message='The last day cannot be before the first.'),
        ),
        migrations.AddConstraint(
            model_name='supplyterms',
            constraint=models.UniqueConstraint(fields=('supply', 'start_date'), name='one_set_of_terms_a_day'),
        ),
    ]
