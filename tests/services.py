"""Services that some tests need. A user's machine may lack them; CI may not."""

import os
import shutil

import pytest


def lacking(what):
    if os.environ.get("OROBIE_TEST_STRICT"):
        pytest.fail(f"{what}, and this run may skip nothing")
    pytest.skip(what)


def program(*names, why):
    return next(filter(None, map(shutil.which, names)), None) or lacking(f"{names[0]} is not installed: {why}")
