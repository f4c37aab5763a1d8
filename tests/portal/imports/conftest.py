from io import StringIO

import pytest
from django.core.management import call_command


@pytest.fixture
def run(tmp_path, db):
    def import_file(data, *options):
        (path := tmp_path / "meter.csv").write_bytes(data)
        call_command("import", str(path), *options, stderr=(said := StringIO()))
        return said.getvalue()

    return import_file
