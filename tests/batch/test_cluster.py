"""On a Dask cluster of two worker processes on loopback."""

import pytest
from distributed import LocalCluster
from support import run

# The first worker to meet the word "o" kills itself.
DIES_ONCE = """
import os, signal, rhparse

@rhparse.preference("FN1", "OBJ")
def dies_once(scope):
    if scope.ref.text == "o" and not os.path.exists({marker!r}):
        open({marker!r}, "w").close()
        os.kill(os.getpid(), signal.SIGKILL)
    return 1
"""


@pytest.fixture(scope="module")
def address():
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        yield cluster.scheduler_address


def test_a_job_survives_a_killed_worker_and_resumes(address, toy_project, tmp_path):
    marker, out = tmp_path / "died", tmp_path / "out"
    files = {
        tmp_path / "a.txt": "n v n p n\n" * 4000 + "n v o\n",
        tmp_path / "b.txt": "d n v\n",
        tmp_path / "c.txt": "",
    }
    for file, text in files.items():
        file.write_text(text)
    options = (
        "--input",
        "tokens",
        "--format",
        "conllu",
        "--project",
        toy_project(dying=DIES_ONCE.format(marker=str(marker))),
    )
    job = ("parse", *files, *options, "--scheduler", address, "-o", out)

    done = run(*job, tmp_path / "missing.txt")
    assert (done.returncode, "cannot read" in done.stderr, marker.exists()) == (2, True, True)
    assert sorted(file.name for file in out.glob("[!.]*")) == ["a.txt.conllu", "b.txt.conllu", "c.txt.conllu"]
    for file in files:
        assert (out / f"{file.name}.conllu").read_text() == run("parse", file, *options).stdout

    (out / "a.txt.conllu").write_text("finished")
    (out / "b.txt.conllu").unlink()
    assert run(*job).returncode == 0
    assert ((out / "a.txt.conllu").read_text(), (out / "b.txt.conllu").exists()) == ("finished", True)

    assert "other rules or options" in run(*job, "--no-preferences").stderr


def test_files_with_one_name_are_refused(address, toy_project, tmp_path):
    done = run(
        "parse", "x/a.txt", "y/a.txt", "--project", toy_project(), "--scheduler", address, "-o", tmp_path
    )
    assert (done.returncode, "both be written" in done.stderr) == (2, True)
