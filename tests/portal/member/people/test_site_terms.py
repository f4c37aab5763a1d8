import pytest
from django.urls import reverse

from portal.member.people.site_terms import must_accept
from portal.models import SiteTerms, TermsAcceptance


@pytest.fixture
def publish(staff):
    return lambda: SiteTerms.objects.create(text_it="<b>Regole", text_en="<b>Rules", published_by=staff)


def test_nothing_is_asked_until_terms_are_published(viewer, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert not must_accept(viewer)


def test_each_version_is_accepted_before_any_other_page(client, viewer, publish):
    client.force_login(viewer)
    for _ in range(2):
        terms = publish()
        gate = client.get(reverse("people")).url
        assert "&lt;b&gt;R" in client.get(gate).text
        assert client.post(gate, {"version": terms.pk}).url == reverse("people")
        assert client.get(reverse("people")).status_code == 200
    assert TermsAcceptance.objects.filter(person=viewer).count() == 2


def test_a_version_that_was_not_read_is_not_accepted(client, viewer, publish):
    client.force_login(viewer)
    read, _newer = publish(), publish()
    client.post(reverse("site_terms"), {"version": read.pk})
    assert not TermsAcceptance.objects.exists()


def test_accepting_never_leads_off_the_site(client, viewer, publish):
    client.force_login(viewer)
    assert client.post(reverse("site_terms") + "?next=//example.org", {"version": publish().pk}).url == "/"


def test_whoever_does_not_accept_can_switch_language_and_sign_out(client, viewer, publish):
    publish()
    client.force_login(viewer)
    assert client.post(reverse("set_language"), {"language": "it"}).url == "/"
    assert client.post(reverse("account_logout")).url == reverse("account_login")


def test_staff_publish_a_version_and_are_not_asked(client, staff):
    client.force_login(staff)
    client.post(reverse("admin:portal_siteterms_publish"), {"text_it": "Regole", "text_en": "Rules"})
    assert SiteTerms.objects.get().published_by == staff
    assert client.get(reverse("admin:portal_termsacceptance_changelist")).status_code == 200
    assert client.get(reverse("account_change_password")).status_code == 200
