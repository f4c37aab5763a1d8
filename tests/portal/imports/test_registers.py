from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from curves.models import Import
from tests.builders import make_point


def test_staff_are_asked_whether_a_file_holds_a_running_total(client, staff):
    point = make_point()
    rows = [f"18/03/2025 08:{15 * n:02};{58210 + 40 * n}" for n in range(4)]
    file = SimpleUploadedFile("logger.csv", "\n".join(["Fine;Energia kWh", *rows]).encode())
    client.force_login(staff)

    review = client.post(reverse("admin:curves_import_upload"), {"file": file, "point": point.pk}).url
    assert "These values look like a meter" in client.get(review).text

    assert "New quarter-hours: 3" in client.post(review, {"point": point.pk, "values": "register"}, follow=True).text
    assert Import.objects.get().answers == {"values": "register"}
