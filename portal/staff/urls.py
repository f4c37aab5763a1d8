from importlib import import_module

from django.contrib import admin
from django.urls import path

# Importing a subject registers its pages. The admin lists the apps in one of its routes in the order that it meets
# them, so the first three subjects keep that route as it was released.
SUBJECTS = [
    *("members.access", "accounts", "planning.adjustments", "planning.waivers"),
    *("members.admin", "members.people", "members.points", "members.requests", "members.site_terms", "members.visits"),
    *("planning.curves", "planning.deadlines", "planning.instructions", "planning.scores"),
    *("contracts.admin", "contracts.extras"),
    *("prices.calendars", "prices.indices", "prices.lighting", "prices.peak_hours", "prices.rates"),
    *("imports", "quality", "quality.bulletins", "quality.outages", "quality.totals"),
    *("closing.declarations", "closing.documents", "closing.inapplicable", "closing.supplier", "accounts.chart"),
    *("system.audit", "system.failed_jobs", "system.outbox", "system.rights", "system.tokens"),
]
for subject in SUBJECTS:
    import_module(f"portal.staff.{subject}")

urlpatterns = [path("", admin.site.urls)]
