"""`make test-installer`: tries what `make installer` left in dist/, under Wine on an X display."""

import pytest

from installer.wine import Wine
from installer.work import remove


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """A fresh Windows, whose user's name has an accent."""
    made = Wine.create(tmp_path_factory.mktemp("wine") / "prefix")
    yield made
    made.stop()
    remove(made.prefix)
