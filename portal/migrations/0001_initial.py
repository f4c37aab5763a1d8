import django.core.validators
import django.db.models.deletion
import django.utils.timezone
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
            name='CalendarFeed',
            fields=[
                ('person', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='calendar_feed', serialize=False, to=settings.AUTH_USER_MODEL)),
                ('secret_hash', models.CharField(max_length=64, unique=True, verbose_name='secret')),
                ('issued_at', models.DateTimeField(verbose_name='made')),
            ],
            options={
                'verbose_name': 'calendar feed',
                'verbose_name_plural': 'calendar feeds',
            },
        ),
        migrations.CreateModel(
            name='Attachment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=120, verbose_name='file')),
                ('content_type', models.CharField(max_length=40, verbose_name='file type')),
                ('file', models.FileField(upload_to='attachments/%Y', verbose_name='stored file')),
                ('uploaded_at', models.DateTimeField(verbose_name='received')),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.member', verbose_name='member')),
                ('uploaded_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='brought by')),
            ],
            options={
                'verbose_name': 'attachment',
                'verbose_name_plural': 'attachments',
            },
        ),
        migrations.CreateModel(
            name='AuditEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('recorded_at', models.DateTimeField(db_index=True, verbose_name='when')),
                ('actor_name', models.TextField(blank=True, verbose_name='who')),
                ('channel', models.CharField(choices=[('page', 'Page'), ('admin', 'Admin'), ('api', 'API'), ('command', 'Command'), ('job', 'Background job')], max_length=8, verbose_name='channel')),
                ('action', models.CharField(choices=[('created', 'Created'), ('changed', 'Changed'), ('deleted', 'Deleted')], max_length=8, verbose_name='action')),
                ('model', models.CharField(db_index=True, max_length=100)),
                ('object_id', models.TextField()),
                ('object_name', models.TextField(verbose_name='object')),
                ('history', models.TextField(db_index=True)),
                ('changes', models.JSONField()),
                ('actor', models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('member', models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='curves.member', verbose_name='member')),
            ],
            options={
                'verbose_name': 'audit entry',
                'verbose_name_plural': 'audit trail',
                'ordering': ['-pk'],
                'default_permissions': ['view'],
            },
        ),
        migrations.CreateModel(
            name='Bulletin',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(verbose_name='last day')),
                ('risk', models.CharField(choices=[('low', 'low'), ('medium', 'medium'), ('high', 'high')], max_length=6, verbose_name='risk level')),
                ('text', models.TextField(max_length=4000, verbose_name='text')),
                ('published_at', models.DateTimeField(verbose_name='published at')),
            ],
            options={
                'verbose_name': 'risk bulletin',
                'verbose_name_plural': 'risk bulletins',
                'ordering': ['-published_at', '-pk'],
                'constraints': [models.CheckConstraint(condition=models.Q(('last_date__gte', models.F('start_date'))), name='bulletin_has_days')],
            },
        ),
        migrations.CreateModel(
            name='FailedJob',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, verbose_name='job')),
                ('arguments', models.TextField(verbose_name='arguments')),
                ('is_sweep', models.BooleanField(default=False)),
                ('error', models.TextField(verbose_name='last error')),
                ('traceback', models.TextField(verbose_name='technical details')),
                ('failures', models.PositiveIntegerField(default=1, verbose_name='times failed')),
                ('first_failed_at', models.DateTimeField(verbose_name='first failure')),
                ('last_failed_at', models.DateTimeField(verbose_name='last failure')),
            ],
            options={
                'verbose_name': 'failed job',
                'verbose_name_plural': 'failed jobs',
                'ordering': ['-last_failed_at'],
                'constraints': [models.UniqueConstraint(fields=('name', 'arguments'), name='one_row_a_failing_job')],
            },
        ),
        migrations.CreateModel(
            name='MemberRequest',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=30, verbose_name='kind')),
                ('details', models.JSONField(default=dict, verbose_name='details')),
                ('message', models.TextField(verbose_name='message')),
                ('asked_at', models.DateTimeField(verbose_name='received')),
                ('status', models.CharField(choices=[('waiting', 'Waiting'), ('quoted', 'Quoted'), ('accepted', 'Accepted'), ('declined', 'Declined'), ('withdrawn', 'Withdrawn')], db_index=True, default='waiting', max_length=10, verbose_name='status')),
                ('outcome', models.JSONField(default=dict, verbose_name='outcome')),
                ('answer', models.TextField(blank=True, verbose_name='answer')),
                ('closed_at', models.DateTimeField(null=True, verbose_name='closed on')),
                ('asked_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='asked by')),
                ('attachments', models.ManyToManyField(blank=True, related_name='+', to='portal.attachment', verbose_name='attachments')),
                ('closed_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='closed by')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'request',
                'verbose_name_plural': 'requests',
                'ordering': ['-asked_at', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='SeenFact',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=40)),
                ('fact_id', models.BigIntegerField()),
                ('stage', models.CharField(blank=True, max_length=40)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('kind', 'fact_id'), name='one_look_a_fact')],
            },
        ),
        migrations.CreateModel(
            name='SignedPaper',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('mandate', 'Mandate to the consortium'), ('contract', 'Supply contract')], max_length=10, verbose_name='signed paper')),
                ('attachment', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='portal.attachment', verbose_name='attachment')),
            ],
            options={
                'verbose_name': 'signed paper',
                'verbose_name_plural': 'signed papers',
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='SiteTerms',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('text_it', models.TextField(max_length=100000, verbose_name='Italian text')),
                ('text_en', models.TextField(max_length=100000, verbose_name='English text')),
                ('published_at', models.DateTimeField(default=django.utils.timezone.now, verbose_name='published on')),
                ('published_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='published by')),
            ],
            options={
                'verbose_name': 'version of the site terms',
                'verbose_name_plural': 'site terms',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Visit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('started_at', models.DateTimeField(verbose_name='start of the view')),
                ('ended_at', models.DateTimeField(null=True, verbose_name='end of the view')),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.member', verbose_name='member')),
                ('person', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='person')),
                ('staff', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='viewed by')),
            ],
            options={
                'verbose_name': 'view as a member',
                'verbose_name_plural': 'views as a member',
                'ordering': ['-started_at'],
            },
        ),
        migrations.CreateModel(
            name='AccessRequest',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('authorisation', 'Authorisation'), ('code', 'New personal code')], max_length=13, verbose_name='asked for')),
                ('asked_at', models.DateTimeField(verbose_name='received')),
                ('status', models.CharField(choices=[('waiting', 'Waiting for the supplier'), ('approved', 'Request approved'), ('declined', 'Request declined'), ('withdrawn', 'Request withdrawn')], default='waiting', max_length=9, verbose_name='status')),
                ('closed_at', models.DateTimeField(null=True, verbose_name='closed on')),
                ('reason', models.TextField(blank=True, verbose_name='reason')),
                ('asked_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='asked by')),
                ('closed_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='closed by')),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='curves.member', verbose_name='member')),
                ('person', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='access_requests', to=settings.AUTH_USER_MODEL, verbose_name='person')),
                ('letter', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='portal.attachment', verbose_name='signed letter')),
            ],
            options={
                'verbose_name': 'access request',
                'verbose_name_plural': 'access requests',
                'ordering': ['-pk'],
                'constraints': [models.UniqueConstraint(condition=models.Q(('status', 'waiting')), fields=('person',), name='one_waiting_access_request')],
            },
        ),
        migrations.CreateModel(
            name='Mail',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=200)),
                ('subject', models.TextField(verbose_name='subject')),
                ('body', models.TextField(verbose_name='text')),
                ('posted_at', models.DateTimeField(verbose_name='posted')),
                ('next_attempt_at', models.DateTimeField(db_index=True, null=True)),
                ('sent_at', models.DateTimeField(null=True, verbose_name='sent')),
                ('failures', models.PositiveIntegerField(default=0, verbose_name='failed attempts')),
                ('last_error', models.TextField(blank=True, verbose_name='last error')),
                ('person', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='mail', to=settings.AUTH_USER_MODEL, verbose_name='person')),
            ],
            options={
                'verbose_name': 'mail',
                'verbose_name_plural': 'mail',
                'ordering': ['-pk'],
                'constraints': [models.UniqueConstraint(fields=('person', 'key'), name='each_mail_goes_once')],
            },
        ),
        migrations.CreateModel(
            name='MailChoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=40, verbose_name='kind')),
                ('is_wanted', models.BooleanField(verbose_name='wanted')),
                ('person', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='mail_choices', to=settings.AUTH_USER_MODEL, verbose_name='person')),
            ],
            options={
                'verbose_name': 'mail choice',
                'verbose_name_plural': 'mail choices',
                'constraints': [models.UniqueConstraint(fields=('person', 'kind'), name='one_choice_a_kind')],
            },
        ),
        migrations.CreateModel(
            name='TermsAcceptance',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('accepted_at', models.DateTimeField(verbose_name='accepted on')),
                ('person', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='person')),
                ('terms', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='acceptances', to='portal.siteterms', verbose_name='site terms')),
            ],
            options={
                'verbose_name': 'acceptance of the site terms',
                'verbose_name_plural': 'acceptances of the site terms',
                'ordering': ['-pk'],
                'constraints': [models.UniqueConstraint(fields=('terms', 'person'), name='terms_are_accepted_once')],
            },
        ),
        migrations.CreateModel(
            name='Token',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=80, verbose_name='name')),
                ('scopes', models.JSONField(verbose_name='rights')),
                ('all_points', models.BooleanField(default=False, verbose_name='every supply point, present and future')),
                ('prefix', models.CharField(max_length=12, verbose_name='begins with')),
                ('secret_hash', models.CharField(max_length=64, unique=True, verbose_name='secret')),
                ('issued_at', models.DateTimeField(verbose_name='made')),
                ('revoked_at', models.DateTimeField(null=True, verbose_name='revoked')),
                ('requests_per_minute', models.PositiveIntegerField(default=120, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(100000)], verbose_name='requests a minute')),
                ('last_used_at', models.DateTimeField(null=True, verbose_name='last used')),
                ('request_count', models.PositiveIntegerField(default=0)),
                ('issued_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='made by')),
                ('member', models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='curves.member', verbose_name='member')),
                ('person', models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name='tokens', to=settings.AUTH_USER_MODEL, verbose_name='person')),
                ('points', models.ManyToManyField(blank=True, related_name='+', to='curves.supplypoint', verbose_name='supply points')),
            ],
            options={
                'verbose_name': 'API token',
                'verbose_name_plural': 'API tokens',
                'ordering': ['-pk'],
                'constraints': [models.CheckConstraint(condition=models.Q(models.Q(('member', None), ('person', None)), models.Q(('all_points', False), ('member__isnull', False), ('person__isnull', False)), _connector='OR'), name='a_personal_token_stays_within_its_member')],
            },
        ),
    ]
