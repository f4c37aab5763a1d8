from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("curves", "0004_totals_from_registers"),
    ]

    operations = [
        migrations.AddField(
            model_name="supplyterms",
            name="is_partial",
            field=models.BooleanField(default=False, editable=False),
        ),
    ]
