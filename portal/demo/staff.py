"""One sign-in for each staff role."""

from django.contrib.auth.models import Group

from curves.models import User
from portal.demo import people
from portal.people.roles import BILLING, OPERATIONS


def hire_staff() -> None:
    for email, role in ((people.OPERATIONS, OPERATIONS), (people.BILLING, BILLING)):
        User.objects.create_user(email, name=f"{role} office", is_staff=True).groups.add(Group.objects.get(name=role))
