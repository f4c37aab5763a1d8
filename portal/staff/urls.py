from django.contrib import admin
from django.urls import path

# Importing a subject registers its pages.
from portal.staff import (  # noqa: F401
    contracts,
    curves,
    deadlines,
    documents,
    imports,
    instructions,
    members,
    outbox,
    people,
    points,
    quality,
    scores,
    supplier,
    tokens,
)

urlpatterns = [path("", admin.site.urls)]
