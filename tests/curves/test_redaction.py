import pytest

from curves.redaction import redact

SECRET = "Zq7-xW_9kLm2Pv4Rt6Yb8Nd0"


@pytest.mark.parametrize(
    "text",
    [
        "postgres://orobie:{}@db/orobie",
        "redis://:{}@127.0.0.1:6379/0",
        "smtp+tls://me@example.com:{}@mail:587",
        "host=db password={} user=orobie",
        "Not Found: /calendar/{}.ics",
        "/accounts/password/reset/key/1-{}/",
        "/accounts/login/?next=%2Faccounts%2Fpassword%2Freset%2Fkey%2F1-{}%2F",
        "Authorization: Bearer {}",
        "no token orb_{}",
        "{{'password1': 'two words {}'}}",
        "<QueryDict: {{'password': ['two words {}']}}>",
        '{{"personal_code": "{}"}}',
        "otpauth://totp/a?secret={}&issuer=Orobie",
        "Failing row contains (1, pbkdf2_sha256$1000000$salt${}, null)",
    ],
)
def test_a_secret_is_known_by_its_place(text):
    assert SECRET not in redact(text.format(SECRET))


def test_a_personal_code_is_hidden_and_a_points_code_is_not():
    assert redact("code=1234 5678, {'code': ['12345678']}") == "code=[hidden], {'code': ['[hidden]']}"
    harmless = "code=IT001E12345678 at https://portal.example.com:8443/points/ for a@example.com"
    assert redact(harmless) == harmless


def test_the_search_for_a_password_ends_at_the_next_address():
    assert redact(f"redis://one:6379,redis://:{SECRET}@two") == "redis://one:6379,redis://:[hidden]@two"


def test_the_installations_own_secrets_are_hidden_wherever_they_are(settings):
    settings.EMAIL_HOST_PASSWORD, settings.REDIS_URL = "of the mail", "redis://:of%20the%20broker@host"
    assert redact(f"{settings.SECRET_KEY}, of the mail, of the broker") == "[hidden], [hidden], [hidden]"
