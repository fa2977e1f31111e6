"""The modules that commands call, each imported on first use, so that `--help` starts at once."""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULES = {
    "building": "rhparse.build.commands",
    "commands": "rhparse.commands",
    "doubting": "rhparse.build.doubt",
    "files": "rhparse.support.files",
    "finding": "rhparse.find.command",
    "parsing": "rhparse.batch.command",
    "reports": "rhparse.cli.reports",
    "serving": "rhparse.workbench.serving",
    "views": "rhparse.cli.views",
}
__all__ = ["building", "commands", "doubting", "files", "finding", "parsing", "reports", "serving", "views"]

if TYPE_CHECKING:
    from rhparse import commands
    from rhparse.batch import command as parsing
    from rhparse.build import commands as building
    from rhparse.build import doubt as doubting
    from rhparse.cli import reports, views
    from rhparse.find import command as finding
    from rhparse.support import files
    from rhparse.workbench import serving
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(name)
        return import_module(_MODULES[name])
