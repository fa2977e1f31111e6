import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from rhparse import commands

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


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


@pytest.fixture
def page():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        page, errors = browser.new_page(viewport={"width": 1366, "height": 768}), []
        page.on("pageerror", lambda error: errors.append(error))
        yield page
        browser.close()
    assert errors == []
