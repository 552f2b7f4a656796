import pytest

from tests.support.frozen import Frozen
from tests.support.registry import npm_registry


@pytest.fixture(scope="session")
def frozen(tmp_path_factory):
    with npm_registry() as url:
        yield Frozen(tmp_path_factory.mktemp("home"), url)
