"""The real settings, in a throw-away home. DATABASE_URL chooses the database, as it does in production."""

import atexit
import os
import shutil
import tempfile

from portal.cli import REAL_INSTALLATION, collect_garbage_less_often

collect_garbage_less_often()
os.environ["OROBIE_HOME"] = tempfile.mkdtemp(prefix="orobie-tests-")
atexit.register(shutil.rmtree, os.environ["OROBIE_HOME"], ignore_errors=True)
for name in set(REAL_INSTALLATION) - {"DATABASE_URL"}:
    os.environ.pop(name, None)

from portal.settings import *  # noqa: E402, F403
from portal.settings import DATABASES, HOME, STATIC_ROOT, STORAGES  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that a live server and racing threads each have their own connection.
    DATABASES["default"]["TEST"] = {"NAME": HOME / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"orobie_test_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
STORAGES["staticfiles"] = {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}
STATIC_ROOT.mkdir()
WHITENOISE_USE_FINDERS = WHITENOISE_AUTOREFRESH = True
