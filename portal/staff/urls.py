from django.contrib import admin
from django.urls import path

# Importing a subject registers its pages.
from portal.staff import contracts, curves, deadlines, documents, members, people, points, scores, supplier  # noqa: F401

urlpatterns = [path("", admin.site.urls)]
