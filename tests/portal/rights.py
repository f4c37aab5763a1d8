"""Who may use each route. A route that is not listed here fails the test."""

import re

MEMBER = {"viewer", "planner", "manager"}
AUTHORISED = {"planner"}
STAFF = {"operations", "billing"}
SIGNED_IN = MEMBER | STAFF | {"outsider", "officer"}
EVERYONE = SIGNED_IN | {"stranger"}
OPERATIONS, BILLING, NOBODY = {"operations"}, {"billing"}, set()


def _each(who, names):
    return dict.fromkeys(names.split(), who)


# Routes with one member's object in their address. The outsider, a manager with a code elsewhere, gets 404.
OWNED = {
    **_each(
        MEMBER,
        """point_home contract contract_by_id bonuses bonus_period bonus_help true_ups live last_debrief debrief
        consumption consumption-history consumption-hours consumption-quarters
        consumption-totals price instruction curve curve_week
        curve_versions curve_receipt curve_compare curve_status curve_download curve_read curve_backtest
        curve_past curve_templates statement_pdf statement_workbook document document_pdf member_request
        api:list_readings api:read_week api:submit_week api:list_versions api:list_deadlines
        api:read_next_deadline api:read_standing api:read_document api:document_pdf""",
    ),
    **_each(AUTHORISED, "curve_restore curve_draft debrief_correction remove_closure revoke_api_token"),
    **_each(MEMBER, "curve_discard request_breakdown request_meter_check request_maintenance withdraw_request"),
    **_each(MEMBER, "request_fixed_price accept_quote"),
    **_each({"manager"}, "resend_invitation ask_authorisation revoke_authorisation remove_colleague"),
    **_each({"manager"}, "withdraw_access_request"),
    "plan_comparison": MEMBER,
    "attachment": MEMBER | STAFF,
    "document_xml": MEMBER | BILLING,
}

SITE = {
    **_each(
        EVERYONE,
        """health jobs_health
        api:openapi-json api:openapi-view set_language account_login account_logout account_inactive
        account_reset_password account_reset_password_done account_reset_password_from_key
        account_reset_password_from_key_done admin:login""",
    ),
    **_each(
        SIGNED_IN,
        """home profile personal_code account_change_password account_set_password account_reauthenticate mfa_index
        mfa_reauthenticate mfa_activate_totp mfa_deactivate_totp mfa_view_recovery_codes
        mfa_generate_recovery_codes mfa_download_recovery_codes leave_visit statements points bulletin
        site_terms ask_new_code""",
    ),
    **_each(
        MEMBER | {"outsider"},
        """people closures member_requests api_tokens notifications make_calendar_feed
        api:list_points api:list_documents""",
    ),
    **_each(
        {"officer"},
        """officer_home officer_members officer_members_csv officer_add_member officer_edit_member
        officer_add_point officer_edit_point""",
    ),
    **_each(STAFF, "admin:index admin:search admin:jsi18n admin:app_list admin:logout admin:password_change_done"),
    "admin:password_change": STAFF,
    "stop_calendar_feed": SIGNED_IN,
    # Each needs more than a role: a secret, a gateway's token, a half-done sign-in or the demo.
    **_each(NOBODY, "calendar_feed api:send_readings api:api-root mfa_authenticate demo_mailbox"),
    # A preview opens only for whoever asked for it.
    **_each(NOBODY, "action_preview admin:action_preview"),
    **_each(NOBODY, "admin:autocomplete admin:view_on_site"),
}

# In the admin, who may open each model's list, export, pages and history.
ADMIN_MODELS = {
    **_each(
        STAFF,
        """curves_member curves_supplypoint curves_user curves_curve curves_curveadjustment
        curves_waiver curves_estimate
        curves_deadlineextension curves_deadlineoutcome curves_qualitycheck curves_alert billing_outage
        billing_calendar curves_metertotal portal_memberrequest portal_auditentry""",
    ),
    **_each(
        OPERATIONS,
        """curves_standinginstruction curves_import curves_waitingdata portal_token portal_failedjob
        portal_accessrequest portal_termsacceptance portal_bulletin""",
    ),
    **_each(
        BILLING,
        """billing_contract billing_score billing_rate billing_indexvalue billing_document billing_statement
        billing_manualline billing_maintenance billing_metercheck billing_account billing_payment billing_journalaccount
        billing_declaration billing_citation
        billing_numberseries billing_lightingprofile billing_peakhours billing_supplier portal_visit""",
    ),
    "billing_inapplicableitem": BILLING,
    **_each(NOBODY, "portal_mail portal_siteterms auth_group"),
}

ADMIN_PAGES = {
    **_each(STAFF, "curves_curve_programme curves_qualitycheck_day curves_member_checklist"),
    **_each(STAFF, "portal_memberrequest_accept portal_memberrequest_quote portal_memberrequest_decline"),
    "portal_memberrequest_withdraw_quote": STAFF,
    "billing_contract_compare": BILLING,
    **_each(STAFF, "curves_metertotal_enter curves_metertotal_import curves_metertotal_withdraw"),
    **_each(BILLING, "billing_document_lacks billing_lightingprofile_load billing_peakhours_import"),
    **_each(BILLING, "billing_rate_in_force billing_inapplicableitem_state"),
    "billing_calendar_assign": BILLING,
    "billing_declaration_vat": BILLING,
    **_each(
        OPERATIONS,
        """portal_accessrequest_approve portal_accessrequest_decline portal_bulletin_publish
        portal_bulletin_withdraw portal_failedjob_retry portal_failedjob_status
        portal_token_gateway portal_token_revoke
        billing_calendar_holidays billing_calendar_new billing_calendar_bands
        curves_import_original curves_import_upload curves_import_review curves_import_withdraw
        curves_import_reread curves_import_reread_all curves_waitingdata_retry curves_waitingdata_dismiss
        curves_import_discard curves_user_invite curves_user_authorise curves_user_issue_code curves_user_revoke
        curves_waiver_waive curves_waiver_withdraw curves_estimate_withdraw
        curves_user_reset_second_factor curves_curveadjustment_withdraw curves_qualitycheck_fill
        curves_supplypoint_extend_deadline curves_supplypoint_adjust_curve curves_supplypoint_enter_curve
        curves_supplypoint_enter_typical_curve curves_member_take_on take_on_paper take_on_point take_on_history
        take_on_review take_on_curve take_on_invite take_on_authorise take_on_issue_code""",
    ),
    **_each(
        BILLING,
        """billing_account_pay billing_account_refund billing_payment_import billing_payment_reverse
        billing_manualline_reverse billing_contract_terms billing_contract_renew billing_contract_end
        billing_contract_dates billing_contract_undo_end billing_contract_withdraw_terms
        billing_contract_add_manual_line billing_document_pdf billing_document_close billing_document_accounts
        billing_statement_pdf billing_indexvalue_enter billing_indexvalue_import billing_indexvalue_remove
        billing_rate_export billing_rate_import billing_numberseries_set curves_user_see_as take_on_contract""",
    ),
    "portal_siteterms_publish": NOBODY,
}


def admitted(name):
    """Raises `KeyError` for a route that is not listed."""
    if name in OWNED | SITE:
        return (OWNED | SITE)[name]
    if (own := name.removeprefix("admin:")) in ADMIN_PAGES:
        return ADMIN_PAGES[own]
    return ADMIN_MODELS[re.sub("_(changelist|csv|change|history|add|delete)$", "", own)]
