from contextlib import closing

import pytest

from stillhand.store.database import Database
from stillhand.store.snapshot import take_snapshot
from tests.support.exports import store_awkward_case


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """One database for a module's tests, each of which adds cases of its own."""
    with closing(Database(tmp_path_factory.mktemp("exports") / "data")) as database:
        yield database


@pytest.fixture(scope="module")
def awkward(shared):
    return take_snapshot(shared, store_awkward_case(shared, origin="replayed").id)
