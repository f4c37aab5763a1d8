import pytest

from portal.hosting.environment import Misconfigured
from portal.hosting.home_folder import kept_secret, prepared_home


@pytest.mark.parametrize("home", ["file", "file/below"])
def test_a_home_that_cannot_be_a_folder_is_named(tmp_path, monkeypatch, home):
    (tmp_path / "file").touch()
    monkeypatch.setenv("OROBIE_HOME", str(tmp_path / home))
    with pytest.raises(Misconfigured, match=f"OROBIE_HOME: .*{home} is not a folder"):
        prepared_home()


def test_a_secret_is_drawn_once_and_only_its_owner_can_read_it(tmp_path):
    assert kept_secret(key := tmp_path / "key") == kept_secret(key) != kept_secret(tmp_path / "other")
    assert key.stat().st_mode & 0o777 == 0o600


def test_a_secret_that_cannot_be_kept_is_named(tmp_path):
    with pytest.raises(Misconfigured, match="cannot keep a key"):
        kept_secret(tmp_path / "absent/key")
