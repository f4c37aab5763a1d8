from django.urls import path

from portal.member.people import site_terms, views

urlpatterns = [
    path("people/", views.people, name="people"),
    path("people/<int:pk>/resend/", views.resend_invitation, name="resend_invitation"),
    path("people/<int:pk>/authorise/", views.ask_authorisation, name="ask_authorisation"),
    path("people/<int:pk>/withdraw/", views.withdraw_access_request, name="withdraw_access_request"),
    path("people/<int:pk>/revoke/", views.revoke_authorisation, name="revoke_authorisation"),
    path("people/<int:pk>/remove/", views.remove_colleague, name="remove_colleague"),
    path("accounts/code/new/", views.ask_new_code, name="ask_new_code"),
    path("terms/", site_terms.site_terms, name="site_terms"),
]
