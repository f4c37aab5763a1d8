"""Members, points, people, rights and tokens."""

import json

from portal.jobs.deadlines import record_deadlines
from portal.models import FailedJob
from tests.builders import ADDRESS, vat_number
from tests.posts.scenario import PDF, REASON, admin, colleague, member, newest

PERSON = newest("curves.User")
COMPANY = {"code": "NEW1", "name": "Nuova S.r.l.", "vat_number": vat_number(9999), **ADDRESS}
NEWCOMER = {"name": "New colleague", "email": "new@example.com"}
POINT = {"code": "IT888E99999990"}
RENAMED, OTHER_NAME = {"name": "Renamed"}, {"name": "Another name"}


def the_member(site):
    return site.customer.member


def fail_a_job(site):
    arguments = json.dumps([[site.customer.planned.point_id], {}])
    FailedJob.objects.update(name=record_deadlines.name, arguments=arguments)


INVITE = member("people", NEWCOMER)
ASK = member("ask_authorisation", {"letter": PDF}, about=PERSON, after=INVITE)
TOKEN = member("api_tokens", {"name": "Planning"}, adds=True)
FEED = member("make_calendar_feed", page="notifications")
NEW_CODE = admin("curves_user_issue_code", about=lambda site: site.customer.person)
PUBLISH = admin("portal_siteterms_publish", {"text_en": "New terms"}, {"text_en": "Other terms"})
ADD_MEMBER = admin("curves_member_add", COMPANY)
ADD_POINT = admin("take_on_point", POINT)
ROLE = admin("auth_group_add", {"name": "Auditors"})

SCENARIOS = [
    ADD_MEMBER,
    admin("curves_member_delete", {"post": "yes"}, about=newest("curves.Member"), after=ADD_MEMBER),
    admin("curves_member_take_on", COMPANY),
    admin("curves_member_change", RENAMED, OTHER_NAME),
    admin("curves_supplypoint_add", POINT | {"member": lambda site: the_member(site).pk}),
    admin("curves_supplypoint_change", RENAMED, OTHER_NAME),
    ADD_POINT,
    admin("curves_supplypoint_delete", {"post": "yes"}, about=newest("curves.SupplyPoint"), after=ADD_POINT),
    admin("take_on_paper", {"file": PDF}, adds=True),
    admin("take_on_invite", NEWCOMER),
    admin("take_on_authorise", about=PERSON, after=INVITE),
    admin("take_on_issue_code", about=colleague),
    member("officer_add_member", COMPANY, who="officer"),
    member("officer_edit_member", {"city": "Lecco"}, {"city": "Como"}, who="officer", about=the_member),
    member("officer_add_point", POINT, who="officer", about=the_member),
    member("officer_edit_point", RENAMED, OTHER_NAME, who="officer"),
    admin("curves_user_add", NEWCOMER | {"member": lambda site: the_member(site).pk}),
    admin("curves_user_change", RENAMED, OTHER_NAME, about=colleague),
    admin("curves_user_invite", about=PERSON, after=INVITE, adds=True),
    admin("curves_user_authorise", about=PERSON, after=INVITE),
    NEW_CODE,
    admin("curves_user_revoke", about=colleague),
    admin("curves_user_reset_second_factor", about=lambda site: site.other_staff),
    admin("curves_user_see_as", about=colleague, adds=True, passing="portal_visit"),
    ROLE,
    admin("auth_group_change", RENAMED, OTHER_NAME),
    admin("auth_group_delete", {"post": "yes"}),
    INVITE,
    member("resend_invitation", page="people", adds=True, about=PERSON, after=INVITE),
    ASK,
    member("withdraw_access_request", page="people", about=PERSON, after=ASK),
    admin("portal_accessrequest_approve", about=newest("portal.AccessRequest"), after=ASK),
    admin("portal_accessrequest_decline", REASON, {"reason": "Not signed"}),
    member("revoke_authorisation", about=colleague),
    member("remove_colleague", about=colleague),
    member("personal_code", after=NEW_CODE, no_ticket="A code can be collected only once."),
    member("ask_new_code", page="personal_code", after=admin("portal_accessrequest_decline", REASON)),
    member("profile", RENAMED, OTHER_NAME),
    member("notifications", {"kinds": []}, no_ticket="It sets the person's own choices, and shows them all."),
    FEED,
    member("stop_calendar_feed", page="notifications", after=FEED),
    TOKEN,
    member(
        "revoke_api_token",
        page="api_tokens",
        about=newest("portal.Token"),
        after=TOKEN,
        no_ticket="A revoked token stays revoked.",
    ),
    admin("portal_token_gateway", {"name": "Gateway", "all_points": "on"}, adds=True),
    admin("portal_token_revoke"),
    PUBLISH,
    member(
        "site_terms",
        {"version": lambda site: str(newest("portal.SiteTerms")(site).pk)},
        after=PUBLISH,
        no_ticket="The form names the version that is accepted.",
    ),
    admin("portal_failedjob_retry", given=fail_a_job),
    admin("portal_failedjob_delete", {"post": "yes"}),
]
