from django.contrib import admin
from django.urls import path

# Importing a subject registers its pages.
from portal.staff import (  # noqa: F401
    access,
    accounts,
    adjustments,
    audit,
    bulletins,
    calendars,
    contracts,
    curves,
    deadlines,
    documents,
    extras,
    failed_jobs,
    imports,
    indices,
    instructions,
    lighting,
    members,
    outages,
    outbox,
    people,
    points,
    quality,
    rates,
    requests,
    rights,
    scores,
    site_terms,
    supplier,
    tokens,
    totals,
    visits,
)

urlpatterns = [path("", admin.site.urls)]
