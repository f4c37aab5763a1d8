import pytest

from curves.refusals import Refusal
from portal.hosting.checks import check_machines_agree, require_fit_to_serve

PUBLIC = {"HAS_SITE_URL": True, "SITE_URL": "https://portal.example.com"}


@pytest.mark.parametrize(
    ("host", "given", "cause"),
    [
        ("0.0.0.0", {}, "Set OROBIE_URL"),
        ("127.0.0.1", PUBLIC | {"SECURE_SSL_REDIRECT": True}, "Set OROBIE_PROXIES"),
        ("127.0.0.1", PUBLIC | {"DEBUG": True}, "Unset OROBIE_DEBUG"),
        ("127.0.0.1", {"STORAGES": {"default": {"BACKEND": "missing.Backend"}}}, "file store cannot be opened"),
    ],
)
def test_serving_is_refused_when_unsafe(settings, host, given, cause):
    for name, value in given.items():
        setattr(settings, name, value)
    with pytest.raises(Refusal, match=cause):
        require_fit_to_serve(host)


def test_with_a_broker_the_key_and_the_files_must_not_be_one_machines_own(settings):
    settings.HAS_SECRET_KEY = settings.HAS_FILE_STORE = False
    assert check_machines_agree() == []
    settings.REDIS_URL = "redis://127.0.0.1/0"
    assert [warning.id for warning in check_machines_agree()] == ["portal.W001", "portal.W002"]
    settings.HAS_SECRET_KEY = settings.HAS_FILE_STORE = True
    assert check_machines_agree() == []
