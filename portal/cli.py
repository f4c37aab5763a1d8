"""The `orobie` command: Django's management commands, on an installation that prepares itself."""

import gc
import os
import sys

from portal.hosting.home_folder import home_folder

USAGE = """usage: orobie COMMAND [options]

  demo               serve a generated consortium, kept apart from real data
  serve              serve the site; without REDIS_URL, its background jobs too
  worker, beat       run the background jobs and their schedule on Redis
  createsuperuser    make a staff account
  reset_second_factor EMAIL
                     remove the second factor of someone who has lost their device
  load DIR           load a book of members, contracts, curves and readings
  import FILE        import a file of readings or prices
  inspect FILE       print what a file of readings or prices reads as, storing nothing
  suggest FILE       print the curves suggested by a file of readings
  settle             score and price the periods that have ended; --issue issues the drafts
  export WHAT        print scores, charges, documents or a VAT register, or write the documents' files
  backup FILE        write the database and the stored files into one archive
  restore FILE       fill an empty installation from one, on either database

`orobie COMMAND --help` explains one, and `orobie help` lists Django's own as well.
Data is kept in OROBIE_HOME ({home})."""

# What could lead the demo to real data or real people.
REAL_INSTALLATION = (
    *("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "OROBIE_URL", "OROBIE_PROXIES", "OROBIE_SECRET_KEY"),
    *("OROBIE_INBOX", "OROBIE_FILES", "OROBIE_STORAGE", "OROBIE_STORAGE_OPTIONS"),
)


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        sys.stdout.write(USAGE.format(home=home_folder()) + "\n")
        return
    if arguments in (["--version"], ["version"]):
        # Django would answer with its own.
        from importlib.metadata import version

        sys.stdout.write(f"Orobie {version('orobie')}\n")
        return
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    if arguments[0] == "demo":
        for name in REAL_INSTALLATION:
            os.environ.pop(name, None)
        os.environ.update(
            OROBIE_HOME=str(home_folder() / "demo"), OROBIE_IS_DEMO="1", DJANGO_SETTINGS_MODULE="portal.settings"
        )

    collect_garbage_less_often()
    from django.core.management import execute_from_command_line

    execute_from_command_line(["orobie", *arguments])


def collect_garbage_less_often() -> None:
    """Start-up and settling make many objects and few cycles. At the default, looking for them takes a tenth longer."""
    gc.set_threshold(50_000)
