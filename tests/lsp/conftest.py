import pytest
import pytest_asyncio
from lsp.editor import start_editor
from support import write_project


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def running_editor():
    async with start_editor() as editor:
        yield editor


@pytest_asyncio.fixture(loop_scope="module")
async def editor(running_editor):
    yield running_editor
    for uri in list(running_editor.versions):
        running_editor.close(uri)


@pytest.fixture
def rules(tmp_path):
    """A rule file of a project over the built-in English."""
    return write_project(tmp_path / "my project") / "grammars" / "rules.rh"


@pytest.fixture
def toy_rules(toy_project):
    """A file that is not saved yet, beside the toy grammar."""
    return toy_project() / "grammars" / "unsaved.rh"
