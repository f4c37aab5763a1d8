"""The routes that accept a POST and have no scenario, as patterns by reason."""

# The walk posts to each of these, and checks that nothing is stored.
CHANGE_NOTHING = {
    "The admin's lists have no bulk actions.": r"admin:\w+_(changelist|history)",
    "It reads a pasted or uploaded curve back to the editor.": "curve_read",
    "It only shows or downloads something.": r"""admin:(index|app_list|search|jsi18n|autocomplete|view_on_site
        |password_change_done|curves_import_original|curves_qualitycheck_day)
        |health|jobs_health|api:(openapi-json|openapi-view|api-root)|true_ups|plan_comparison|bonuses|bonus_period""",
}
# These change something without a form that the walk could fill in.
NOT_WALKED = {
    "Signing in and out, passwords and second factors are django-allauth's.": r"""account_\w+|mfa_\w+
        |admin:(login|logout|password_change)""",
    "A gateway has no page, and the same readings sent again are stored once.": "api:send_readings",
    "It sets the person's own language, or ends their own visit.": "set_language|leave_visit",
    "The editor's script sends it, and it changes only a draft or a template.": "curve_draft|curve_templates",
    "It only fills the person's own draft, and names the correction that was shown.": "debrief_correction",
}
