"""Settings, which docs/deployment.md lists. With no environment variable set, all runs from one folder on SQLite."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from csp.constants import NONE, SELF, UNSAFE_INLINE

from portal.hosting import environment
from portal.hosting.home_folder import kept_secret, prepared_home
from portal.logs.lines import logging_settings
from portal.staff.frame.look import UNFOLD  # noqa: F401

# Lets Django's generic classes take type arguments at run time.
django_stubs_ext.monkeypatch()

env = environ.Env()
PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
HOME = prepared_home()
IS_DEMO = env.bool("OROBIE_IS_DEMO", False)

DEBUG = env.bool("OROBIE_DEBUG", False)
HAS_SECRET_KEY = bool(env.str("OROBIE_SECRET_KEY", ""))
SECRET_KEY = env.str("OROBIE_SECRET_KEY") if HAS_SECRET_KEY else kept_secret(HOME / "secret-key")
SECRET_KEY_FALLBACKS = env.list("OROBIE_OLD_SECRET_KEYS", default=[])

HAS_SITE_URL = bool(env.str("OROBIE_URL", ""))
SITE_URL = environment.site_url(env.str("OROBIE_URL")) if HAS_SITE_URL else "http://127.0.0.1:8000"
ALLOWED_HOSTS = environment.allowed_hosts(SITE_URL)
CSRF_TRUSTED_ORIGINS = [SITE_URL]
TRUSTED_PROXIES = environment.proxy_networks(env.list("OROBIE_PROXIES", default=[]))
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SITE_URL.startswith("https://")
if SECURE_SSL_REDIRECT:
    LANGUAGE_COOKIE_SECURE = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_SSL_HOST = urlsplit(SITE_URL).netloc
    SECURE_REDIRECT_EXEMPT = [r"^health(/|$)"]

INSTALLED_APPS = [
    "portal",
    "portal.hosting",
    "billing",
    "curves",
    "unfold.apps.BasicAppConfig",
    "portal.apps.StaffAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "portal.apps.AssetsConfig",
    "allauth",
    "allauth.account",
    "portal.accounts.apps.SecondFactorConfig",
    "django_htmx",
]
MIDDLEWARE = [
    "portal.hosting.proxies.trust_proxies",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "portal.middleware.stamp_arrival",
    "portal.logs.requests.log_requests",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "portal.api.errors.keep_to_json",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "portal.audit.actors.attribute_changes",
    "portal.middleware.use_own_language",
    "portal.accounts.second_factor.require_second_factor",
    "portal.ui.visits.see_as_member",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "portal.accounts.middleware.sign_in_as_whole_page",
    "portal.member.people.site_terms.SiteTermsMiddleware",
    "portal.member.navigation.remember_point",
    "portal.nul_guard.refuse_nul",
    "portal.actions.middleware.ActionMiddleware",
]
ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "portal.templatetags.figures",
                "portal.templatetags.tickets",
            ],
        },
    }
]

database: dict[str, Any]
if env.str("DATABASE_URL", ""):
    database = env.db_url_config(environment.database_url(env.str("DATABASE_URL")))
else:
    database = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": HOME / "orobie.sqlite3",
        # Readers never wait for a writer, and a writer queues instead of failing halfway.
        "OPTIONS": {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE", "timeout": 60},
    }
DATABASES = {"default": database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Rate limits live here, so that they hold across processes and restarts, and while Redis is down.
CACHES = {
    "default": {
        "BACKEND": "portal.hosting.cache.LimitsCache",
        "LOCATION": "portal_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
# Without a broker, a command runs its own jobs. The server turns this off when it starts its worker.
CELERY_TASK_ALWAYS_EAGER = not REDIS_URL
CELERY_TASK_EAGER_PROPAGATES = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True

AUTH_USER_MODEL = "curves.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_ADAPTER = "portal.accounts.adapter.AccountAdapter"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_LOGIN_ON_PASSWORD_RESET = True
# allauth's five a minute would let anyone fill a mailbox.
ACCOUNT_RATE_LIMITS = {"reset_password": "20/m/ip,5/15m/key"}
# Nobody signs up or chooses their own address, so nobody can enrol under another's.
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_ADAPTER = "portal.accounts.second_factor.SecondFactorAdapter"
MFA_TOTP_ISSUER = "Orobie"
MFA_TOTP_TOLERANCE = 1

MAIL_URL = env.str("EMAIL_URL", "")
if MAIL_URL:
    globals().update(env.email_url("EMAIL_URL"))
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = HOME / "mail"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("OROBIE_MAIL_FROM", f"Orobie <portal@{urlsplit(SITE_URL).hostname}>")

LANGUAGE_CODE = "en"
LANGUAGES = [("it", "Italiano"), ("en", "English")]
LOCALE_PATHS = [PACKAGE / "locale"]
FORMAT_MODULE_PATH = "portal.formats"
TIME_ZONE = "Europe/Rome"

STATIC_URL = "/static/"
STATIC_ROOT = HOME / "static"
STATICFILES_DIRS = [ASSETS / "static"]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "portal.hosting.assets.PackageFinder",
]
# The demo empties its file store, so it never takes a real one.
files, storage, storage_options = (
    env.str(name, "") for name in ("OROBIE_FILES", "OROBIE_STORAGE", "OROBIE_STORAGE_OPTIONS")
)
HAS_FILE_STORE = bool(files or storage)
# Private: no URL serves this folder, and each download checks its owner.
MEDIA_ROOT = environment.files_folder(files) if files else HOME / "files"
INBOX = Path(env.str("OROBIE_INBOX", "") or HOME / "inbox").expanduser()
STORAGES = {
    "default": environment.file_storage(files, storage, storage_options),
    "staticfiles": {"BACKEND": "portal.hosting.assets.AssetStorage"},
}

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF],
        # Plotly writes its own style rules.
        "style-src": [SELF, UNSAFE_INLINE],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LOGGING = logging_settings(environment.log_level(env.str("OROBIE_LOG_LEVEL", "") or "WARNING"))
