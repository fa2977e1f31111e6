import re
import subprocess
import sys

import pytest

from rhparse import commands


@pytest.fixture
def project(tmp_path):
    commands.init(tmp_path / "project")
    return tmp_path / "project"


@pytest.fixture
def serve():
    """Starts `rhparse serve` on a free port, and gives its process, its address and its token."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-P", "-m", "rhparse", "serve", "--port", "0", *map(str, arguments)]
        processes.append(process := subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return process, *re.search(
            r"(http://127\.0\.0\.1:\d+)/\?token=(\S+)", process.stdout.readline()
        ).groups()

    yield start
    for process in processes:
        process.terminate()
        process.communicate()
