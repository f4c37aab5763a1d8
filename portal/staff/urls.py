from django.contrib import admin
from django.urls import path

# Importing a subject registers its pages.
from portal.staff import (  # noqa: F401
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
    imports,
    indices,
    instructions,
    members,
    outages,
    outbox,
    people,
    points,
    quality,
    rates,
    scores,
    supplier,
    tokens,
    visits,
)

urlpatterns = [path("", admin.site.urls)]
