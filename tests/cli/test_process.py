"""The command as a process: signals, broken outputs, and the conveniences of a shell."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import run

RHPARSE = [sys.executable, "-P", "-m", "rhparse"]
LINES = b"n v n p n\n" * 20_000


@pytest.fixture
def parse(toy_project):
    return [*RHPARSE, "parse", "--input", "tokens", "--project", str(toy_project())]


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_being_stopped_leaves_no_half_written_file(parse, tmp_path, stop, jobs):
    (folder := tmp_path / "out").mkdir()
    (folder / "trees").write_text("old")
    process = subprocess.Popen(
        [*parse, "-o", folder / "trees", "--jobs", jobs],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run in the background would otherwise pass on that it ignores Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stdin.write(LINES)
    process.stdin.flush()
    while len(list(folder.iterdir())) < 2 and process.poll() is None:
        time.sleep(0.05)
    # A terminal sends Ctrl-C to the workers too.
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
    assert process.wait(120) == 128 + stop
    assert b"Traceback" not in process.communicate()[1]
    assert [(file.name, file.read_text()) for file in folder.iterdir()] == [("trees", "old")]


def test_a_closed_pipe_ends_it_quietly(parse, tmp_path):
    (tmp_path / "a").write_bytes(LINES)
    process = subprocess.Popen([*parse, tmp_path / "a"], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    assert process.stdout.readline()
    process.stdout.close()
    process.wait(120)
    assert [line for line in process.stderr if b"plain Python" not in line] == []


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
@pytest.mark.parametrize("arguments", [[], ["-o", "/dev/full"]])
def test_a_full_disk_is_named(parse, arguments):
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*parse, *arguments], input=b"n v", stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, b"Traceback" in done.stderr) == (2, False)
    assert b"No space left" in done.stderr


def test_help_and_version_load_no_parser():
    program = "import sys\nfrom rhparse.cli.main import main\ntry: main()\nfinally: print(*sys.modules)"
    for arguments, expected in ((["parse", "--help"], "--format"), (["--version"], "rhparse 0.")):
        output = run(*arguments, program=("-c", program)).stdout
        assert expected in output
        assert not {"spacy", "numpy", "lark"} & set(output.split())


def test_the_shell_completes_commands():
    words = {"_RHPARSE_COMPLETE": "complete_bash", "COMP_WORDS": "rhparse ex", "COMP_CWORD": "1"}
    assert run(env=os.environ | words).stdout.split() == ["explain"]


def test_no_colour_codes_are_written_under_no_color(toy_project):
    arguments = ("check", "--project", toy_project("class a = nuon"))
    done = run(*arguments, env=os.environ | {"NO_COLOR": "1", "FORCE_COLOR": "1"})
    assert "nuon" in done.stdout
    assert "\x1b" not in done.stdout + done.stderr
