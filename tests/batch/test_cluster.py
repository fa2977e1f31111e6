"""On a Dask cluster of two worker processes on loopback."""

import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import cloudpickle
import pytest
from distributed import Client, LocalCluster
from support import run

import rhparse
from rhparse.batch import cluster, shipment
from rhparse.batch.command import parse
from rhparse.inputs.sources import refuse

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


def on_cluster(address, project, files, output, report=refuse, wait=30):
    options = {"mode": None, "encoding": None, "field": "text", "id_field": "id", "jobs": 1, "wait": wait}
    names = list(map(str, files))
    return parse(
        names, None, output, report, format_name="conllu", project=project, scheduler=address, **options
    )


def test_folders_and_records_give_what_one_machine_gives(address, toy_project, tmp_path):
    (tmp_path / "in" / "sub").mkdir(parents=True)
    files = {
        "a.md": "# n v\n\nd **n** v\n",
        "sub/a.md": "n v n\n",
        "b.jsonl": '{"id": 7, "text": "n v"}\n{\n',
    }
    for name, text in files.items():
        (tmp_path / "in" / name).write_text(text)
    errors, project = [], toy_project()
    assert on_cluster(address, project, [tmp_path / "in"], tmp_path / "out", errors.append) == 1
    assert "b.jsonl:2: not valid JSON" in str(errors[0])
    for name in files:
        alone = []
        on_cluster(None, project, [tmp_path / "in" / name], alone.append, errors.append)
        assert (tmp_path / "out" / f"{name}.conllu").read_bytes() == b"".join(alone) != b""


def test_the_scheduler_needs_no_rhparse(toy_project, tmp_path):
    (tmp_path / "a.txt").write_text("n v\n")
    blind = (
        "import sys; sys.modules['rhparse'] = None; from distributed.cli.dask_scheduler import main; main()"
    )
    arguments = ("--host", "127.0.0.1", "--port", "0", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    file = ("--scheduler-file", tmp_path / "scheduler.json")
    worker = ("-m", "distributed.cli.dask_worker", "--host", "127.0.0.1", "--no-dashboard", "--no-nanny")
    processes = [
        subprocess.Popen([sys.executable, *command, *file], stderr=subprocess.DEVNULL)
        for command in (("-c", blind, *arguments), (*worker, "--dashboard-address", "127.0.0.1:0"))
    ]
    try:
        with Client(scheduler_file=str(file[1]), timeout=120, set_as_default=False) as client:
            on_cluster(
                client.scheduler.address, toy_project(), [tmp_path / "a.txt"], tmp_path / "out", wait=120
            )
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert "# text = n v" in (tmp_path / "out" / "a.txt.conllu").read_text()


def test_a_worker_with_other_code_is_refused_and_so_is_its_folder(
    address, toy_project, tmp_path, monkeypatch
):
    (tmp_path / "a.txt").write_text("n v\n")
    job = (address, toy_project(), [tmp_path / "a.txt"])
    on_cluster(*job, tmp_path / "done")
    for module in (cluster, shipment):
        monkeypatch.setattr(module, "code_digest", lambda: "other")
    with pytest.raises(rhparse.RhparseError, match=r"worker tcp://127.0.0.1:\d+ has another version"):
        on_cluster(*job, tmp_path / "out")
    assert not list((tmp_path / "out").glob("[!.]*"))
    with pytest.raises(rhparse.RhparseError, match=r"another version of rhparse. Name another folder"):
        on_cluster(*job, tmp_path / "done")


def test_any_change_to_the_source_is_another_version(tmp_path, monkeypatch):
    copy = shutil.copytree(
        Path(rhparse.__file__).parent, tmp_path / "rhparse", ignore=shutil.ignore_patterns("*.so")
    )
    own = shipment.code_digest()
    monkeypatch.setattr(shipment, "__file__", str(copy / "batch" / "shipment.py"))
    assert shipment.code_digest.__wrapped__() == own
    with (copy / "formats" / "ptb.py").open("a") as source:
        source.write("\n")
    assert shipment.code_digest.__wrapped__() != own


def test_a_worker_without_rhparse_says_so(monkeypatch):
    task = pickle.loads(cloudpickle.dumps(shipment.portable_task()))
    monkeypatch.setitem(sys.modules, "rhparse.batch", None)
    assert task("", b"", b"") == "has no rhparse, or another version of it"


def test_a_cluster_with_no_workers_is_not_waited_for_in_silence(toy_project, tmp_path, caplog):
    (tmp_path / "a.txt").write_text("n v\n")
    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as empty,
        pytest.raises(rhparse.RhparseError, match=r"has no workers. Start one with `dask worker tcp://127"),
    ):
        on_cluster(empty.scheduler_address, toy_project(), [tmp_path / "a.txt"], tmp_path / "out", wait=0)
    assert "has no workers; waiting" in caplog.text
