"""Only these of allauth's routes: staff make accounts and change addresses, so there is no sign-up."""

from allauth.account import views as allauth
from django.urls import include, path, re_path

from portal.accounts import calendar, language, notifications, personal_code, profile, sign_in, tokens

urlpatterns = [
    path("accounts/login/", sign_in.SignInView.as_view(), name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path("accounts/password/change/", allauth.password_change, name="account_change_password"),
    path("accounts/password/set/", allauth.password_set, name="account_set_password"),
    path("accounts/password/reset/", allauth.password_reset, name="account_reset_password"),
    path("accounts/password/reset/done/", allauth.password_reset_done, name="account_reset_password_done"),
    path(
        "accounts/password/reset/key/done/",
        allauth.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^accounts/password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        allauth.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("accounts/profile/", profile.profile, name="profile"),
    path("accounts/reauthenticate/", allauth.reauthenticate, name="account_reauthenticate"),
    path("accounts/second-factor/", include("allauth.mfa.urls")),
    path("accounts/code/", personal_code.personal_code, name="personal_code"),
    path("accounts/tokens/", tokens.api_tokens, name="api_tokens"),
    path("accounts/tokens/<int:pk>/revoke/", tokens.revoke_api_token, name="revoke_api_token"),
    path("accounts/notifications/", notifications.notifications, name="notifications"),
    path("accounts/calendar/", calendar.make_feed, name="make_calendar_feed"),
    path("accounts/calendar/stop/", calendar.stop_feed, name="stop_calendar_feed"),
    path("calendar/<slug:secret>.ics", calendar.feed, name="calendar_feed"),
    path("accounts/language/", language.set_language, name="set_language"),
]
