import os

import pytest

from compiled import built
from ledchain_cli._build import prebuilt


@pytest.fixture(autouse=True)
def todays_build(monkeypatch):
    """prebuilt/ is refreshed only now and then, so these tests install a build of their own."""
    monkeypatch.setattr(prebuilt, "shipped", built)
    monkeypatch.setattr(os, "fsync", lambda _descriptor: None)
