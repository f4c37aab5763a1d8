from datetime import datetime

from curves.models import User
from portal.models import SiteTerms, TermsAcceptance

TEXT_IT = """Queste sono condizioni di esempio, senza valore legale.

Password e codice personale sono solo tuoi: non condividerli. Una curva confermata con il tuo codice impegna la tua \
azienda. Fanno fede le misure del distributore e le fatture emesse."""
TEXT_EN = """These are example terms, with no legal force.

Your password and personal code are yours alone: do not share them. A curve confirmed with your code binds your \
company. The distributor's readings and the issued invoices prevail."""


def publish_accepted_terms(staff: User, now: datetime) -> None:
    terms = SiteTerms.objects.create(text_it=TEXT_IT, text_en=TEXT_EN, published_by=staff, published_at=now)
    TermsAcceptance.objects.bulk_create(
        TermsAcceptance(terms=terms, person=person, accepted_at=now) for person in User.objects.exclude(member=None)
    )
