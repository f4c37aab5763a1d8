from io import StringIO

import pytest
from django.core.management import call_command

pytestmark = pytest.mark.django_db


def said(*arguments):
    err = StringIO()
    call_command(*arguments, stdout=StringIO(), stderr=err)
    return err.getvalue()


def test_a_folder_that_is_no_book_is_not_reported_as_loaded(tmp_path):
    assert said("load", tmp_path).startswith(f"Nothing was loaded: {tmp_path} holds none of book.toml")


def test_settling_an_empty_installation_says_how_to_fill_it():
    assert "`orobie load DIR`" in said("settle")


def test_an_empty_export_says_where_its_rows_come_from():
    assert "`orobie settle`" in said("export", "scores")
