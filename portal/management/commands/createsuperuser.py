from typing import Any

from django.contrib.auth.management.commands import createsuperuser

from portal.hosting.prepare import prepare_database


class Command(createsuperuser.Command):
    help = "Make a staff account with every right."
    requires_migrations_checks = False

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        super().handle(*args, **options)
        if options["verbosity"]:
            self.stderr.write("The first sign-in will ask you to set up an authenticator app.", style_func=str)
