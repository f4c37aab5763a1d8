import pytest

from portal.hosting.environment import proxy_networks
from portal.hosting.proxies import trust_proxies


@pytest.mark.parametrize(
    ("peer", "forwarded_for", "client", "scheme"),
    [
        ("192.0.2.9", "192.0.2.1", "192.0.2.9", "http"),
        ("10.0.0.1", "192.0.2.1", "192.0.2.1", "https"),
        ("::ffff:10.0.0.1", "2001:db8::1", "2001:db8::1", "https"),
        ("10.0.0.1", "192.0.2.66, 192.0.2.1, 10.0.0.2", "192.0.2.1", "https"),
        ("10.0.0.1", "192.0.2.66, nonsense", "10.0.0.1", "https"),
        ("10.0.0.1", "", "10.0.0.1", "https"),
    ],
)
def test_only_what_a_listed_proxy_says_counts(rf, settings, peer, forwarded_for, client, scheme):
    settings.TRUSTED_PROXIES = proxy_networks(["10.0.0.0/24"])
    request = rf.get("/", REMOTE_ADDR=peer, headers={"X-Forwarded-For": forwarded_for, "X-Forwarded-Proto": "https"})
    assert trust_proxies(lambda seen: (seen.META["REMOTE_ADDR"], seen.scheme))(request) == (client, scheme)


@pytest.mark.parametrize(("proxies", "is_limited"), [([], True), (["127.0.0.1"], False)])
def test_sign_in_is_limited_by_the_forwarded_address_only_behind_a_proxy(client, db, settings, proxies, is_limited):
    settings.TRUSTED_PROXIES = proxy_networks(proxies)
    for each in range(11):
        guess = {"login": f"nobody{each}@example.com", "password": "a guess"}
        page = client.post("/accounts/login/", guess, headers={"X-Forwarded-For": f"192.0.2.{each}"})
    assert ("Too many" in page.text) == is_limited
