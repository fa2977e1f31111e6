import pytest
from support import TOY, pipeline_for, write_project

import rhparse


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RHPARSE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def pipeline():
    return pipeline_for(None, keep_networks=True)


@pytest.fixture(scope="session")
def english(pipeline):
    return rhparse.Parser(pipeline)


@pytest.fixture
def toy_project(tmp_path):
    """The toy grammar, with more rules after it."""
    return lambda rules="", **files: write_project(tmp_path / "toy", TOY + rules, bare=True, **files)


@pytest.fixture
def toy(toy_project):
    return lambda rules="", **options: pipeline_for(toy_project(rules), **options)
