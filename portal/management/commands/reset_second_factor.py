from typing import Any

from allauth.mfa.models import Authenticator
from django.core.management.base import CommandParser

from curves.models import User
from curves.refusals import Refusal
from portal.management.base import OrobieCommand


class Command(OrobieCommand):
    help = "Remove the second factor of someone who has lost both their device and their recovery codes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", metavar="EMAIL", help="the address with which they sign in")

    def run(self, **options: Any) -> None:
        if (person := User.objects.filter(email__iexact=options["email"]).first()) is None:
            raise Refusal(f"Nobody has the address {options['email']}.")
        if not Authenticator.objects.filter(user=person).delete()[0]:
            raise Refusal(f"{person.email} has no second factor.")
        self.say(f"The second factor of {person.email} is removed. They can sign in and set up a new one.")
