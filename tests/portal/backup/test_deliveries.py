from django.core.management import call_command

from curves.models import RegisterReading, StatedMaximum, WaitingData
from tests.builders import make_point
from tests.portal.backup.test_backup import every_table
from tests.portal.imports.flows import CODE, DATE, OTHER, curve, flow, register


def test_registers_maxima_and_waiting_data_come_back_from_a_backup(start_afresh, tmp_path):
    make_point(code=CODE)
    make_point(code=OTHER, meter="bands")
    curves = flow(curve(CODE, 4, stated="<PotMax>90,500</PotMax>"), curve("IT001E00000009", 4))
    registers = flow(register(OTHER, DATE.replace(day=1), 10), register(OTHER, DATE, 20), kind="PNO")
    for data in (curves, registers):
        (path := tmp_path / "flow.xml").write_bytes(data)
        call_command("import", str(path))
    assert [model.objects.count() for model in (StatedMaximum, RegisterReading, WaitingData)] == [1, 2, 1]
    before = {name: rows for name, rows in every_table().items() if name.startswith("curves_")}
    call_command("backup", str(archive := tmp_path / "backup.zip"))
    start_afresh()
    call_command("restore", str(archive))
    assert {name: rows for name, rows in every_table().items() if name in before} == before
