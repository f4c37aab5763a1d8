import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import storages

from portal.hosting import environment


@pytest.mark.parametrize(
    ("text", "url"),
    [("https://Portal.example.com:443/", "https://portal.example.com"), ("http://[::1]:8001", "http://[::1]:8001")],
)
def test_the_address_is_read_as_a_browser_writes_it(text, url):
    assert environment.site_url(text) == url


@pytest.mark.parametrize(
    "text", ["example.com", "ftp://example.com", "https://", "https://a.it/portal", "https://*", "https://a.it:x"]
)
def test_an_address_that_cannot_be_served_is_refused(text):
    with pytest.raises(environment.Misconfigured, match="OROBIE_URL"):
        environment.site_url(text)


@pytest.mark.parametrize(
    ("read", "arguments", "cause"),
    [
        (environment.proxy_networks, [["nginx"]], "Write it as"),
        (environment.proxy_networks, [["0.0.0.0/0"]], "anyone"),
        (environment.files_folder, ["/no/such/mount"], "mount it"),
        (environment.files_folder, ["."], "full path"),
        (environment.file_storage, ["/srv", "a.Backend", ""], "only one"),
        (environment.file_storage, ["", "", "{}"], "needs OROBIE_STORAGE"),
        (environment.file_storage, ["", "a.Backend", "bucket=x"], "JSON object"),
        (environment.database_url, ["orobie"], "like postgres://"),
        (environment.database_url, ["mysql://host/orobie"], "like postgres://"),
        (environment.log_level, ["loud"], "must be DEBUG"),
    ],
)
def test_a_wrong_or_contradictory_variable_is_refused(read, arguments, cause):
    with pytest.raises(environment.Misconfigured, match=cause):
        read(*arguments)


def test_a_backend_gets_its_options(tmp_path):
    backend = "django.core.files.storage.FileSystemStorage"
    store = storages.create_storage(environment.file_storage("", backend, f'{{"location": "{tmp_path}"}}'))
    store.save("paper", ContentFile(b"kept"))
    assert (tmp_path / "paper").read_bytes() == b"kept"
