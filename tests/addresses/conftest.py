import pytest
from made_up_map import two_towns


@pytest.fixture(scope="module", autouse=True)
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ACOFAST_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def extract(tmp_path_factory):
    return two_towns().write(tmp_path_factory.mktemp("maps") / "towns.osm")
