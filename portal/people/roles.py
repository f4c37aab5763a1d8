"""The two staff roles. Each migration sets their rights from this table, so make another group for other needs."""

from typing import Any, NamedTuple

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.contrib.auth.management import create_permissions
from django.utils.translation import pgettext_lazy

OPERATIONS = "Operations"
BILLING = "Billing"
_NAMES = {OPERATIONS: pgettext_lazy("role", "Operations"), BILLING: pgettext_lazy("role", "Billing")}

Actions = tuple[str, ...]
NONE: Actions = ()
VIEW: Actions = ("view",)
EDIT: Actions = ("view", "add", "change")
ALL: Actions = (*EDIT, "delete")


class Rights(NamedTuple):
    operations: Actions = NONE
    billing: Actions = NONE


SUPERUSER_ONLY = Rights()

RIGHTS = {
    "curves.member": Rights(ALL, VIEW),
    "curves.supplypoint": Rights(ALL, VIEW),
    "curves.user": Rights(EDIT, VIEW),
    "curves.authorisation": Rights(operations=EDIT),
    "curves.curve": Rights(EDIT, VIEW),
    "curves.curveadjustment": Rights(EDIT, VIEW),
    "curves.deadlineextension": Rights(EDIT, VIEW),
    "curves.deadlineoutcome": Rights(VIEW, VIEW),
    "curves.waiver": Rights(EDIT, VIEW),
    "curves.estimate": Rights(EDIT, VIEW),
    "curves.standinginstruction": Rights(operations=VIEW),
    "curves.import": Rights(operations=EDIT),
    "curves.waitingdata": Rights(operations=EDIT),
    "curves.readingday": Rights(operations=EDIT),
    "curves.metertotal": Rights(EDIT, EDIT),
    "curves.qualitycheck": Rights(VIEW, VIEW),
    "curves.alert": Rights(EDIT, VIEW),
    "billing.outage": Rights(ALL, VIEW),
    "portal.token": Rights(operations=EDIT),
    "portal.failedjob": Rights(operations=("view", "change", "delete")),
    "portal.memberrequest": Rights(EDIT, VIEW),
    "portal.accessrequest": Rights(operations=EDIT),
    "portal.termsacceptance": Rights(operations=VIEW),
    "portal.bulletin": Rights(operations=ALL),
    "billing.calendar": Rights(ALL, VIEW),
    "portal.attachment": Rights(EDIT, EDIT),
    # Each of these shows prices or amounts.
    "billing.contract": Rights(billing=ALL),
    "billing.score": Rights(billing=VIEW),
    "billing.rate": Rights(billing=ALL),
    "billing.declaration": Rights(billing=ALL),
    "billing.citation": Rights(billing=ALL),
    "billing.inapplicableitem": Rights(billing=("view", "add", "delete")),
    "billing.indexvalue": Rights(billing=ALL),
    "billing.lightingprofile": Rights(billing=EDIT),
    "billing.peakhours": Rights(billing=EDIT),
    "billing.document": Rights(billing=EDIT),
    "billing.statement": Rights(billing=VIEW),
    "billing.manualline": Rights(billing=EDIT),
    "billing.maintenance": Rights(billing=EDIT),
    "billing.metercheck": Rights(billing=EDIT),
    "billing.account": Rights(billing=VIEW),
    "billing.payment": Rights(billing=EDIT),
    "billing.journalaccount": Rights(billing=ALL),
    "billing.numberseries": Rights(billing=EDIT),
    "billing.supplier": Rights(billing=EDIT),
    "portal.visit": Rights(billing=("view", "add")),
    # These cut across both roles.
    "portal.mail": SUPERUSER_ONLY,
    "portal.auditentry": Rights(VIEW, VIEW),
    "portal.siteterms": SUPERUSER_ONLY,
    "auth.group": SUPERUSER_ONLY,
}


def role_name(stored: str) -> str:
    return str(_NAMES.get(stored, stored))


def update_roles(using: str, apps: Apps = installed_apps, **_signal: Any) -> None:
    try:
        groups, permissions = (apps.get_model("auth", name).objects.using(using) for name in ("Group", "Permission"))
    except LookupError:  # Migrated only in part.
        return
    # Django makes each app's permissions on this same signal, and may not have come to them yet.
    for label in {model.partition(".")[0] for model, rights in RIGHTS.items() if any(rights)}:
        create_permissions(installed_apps.get_app_config(label), verbosity=0, using=using, apps=apps)
    known = permissions.values_list("pk", "content_type__app_label", "content_type__model", "codename")
    for column, name in enumerate((OPERATIONS, BILLING)):
        granted = [
            pk
            for pk, app, model, codename in known
            if codename.removesuffix(f"_{model}") in RIGHTS.get(f"{app}.{model}", SUPERUSER_ONLY)[column]
        ]
        groups.get_or_create(name=name)[0].permissions.set(granted)
