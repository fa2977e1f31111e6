"""A saved pipeline carries its project, and runs no Python without the consent of whoever loads it."""

import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
import srsly

import rhparse
from rhparse.spacy_component import component

RULES = 'extend relation MOD { "mine" }'


def with_project(folder):
    nlp = spacy.blank("en")
    nlp.add_pipe("rhparse", config={"project": str(folder)})
    return nlp


def from_disk(nlp, folder):
    nlp.to_disk(folder / "saved")
    return lambda: spacy.load(folder / "saved")


def from_bytes(nlp, folder, exclude=()):
    config, data = nlp.config, nlp.to_bytes(exclude=exclude)
    return lambda: spacy.util.get_lang_class("en").from_config(config).from_bytes(data)


def from_bytes_that_leave_it_out(nlp, folder):
    """Version 0.1.0 wrote such bytes."""
    return from_bytes(nlp, folder, ["rhparse"])


@pytest.mark.parametrize("save", [from_disk, from_bytes])
def test_a_saved_pipeline_carries_its_project(toy_project, tmp_path, save):
    project = toy_project(RULES)
    load = save(with_project(project), tmp_path)
    shutil.rmtree(project)
    for nlp in (load(), save(load(), tmp_path)(), pickle.loads(pickle.dumps(load()))):
        assert nlp("n v p n")[3].dep_ == "mine"
        assert "mine" in nlp.pipe_labels["rhparse"]


@pytest.mark.parametrize("save", [from_disk, from_bytes, from_bytes_that_leave_it_out])
def test_python_runs_only_with_the_loaders_consent(toy_project, tmp_path, monkeypatch, save):
    sign = tmp_path / "ran"
    project = toy_project(test=f"open({str(sign)!r}, 'w').close()")
    load = save(with_project(project), tmp_path)
    # The program that adds the pipe has named the folder itself.
    sign.unlink()
    monkeypatch.setenv("RHPARSE_TRUSTED_PROJECTS", str(tmp_path))
    with pytest.raises(rhparse.RhparseError, match="RHPARSE_TRUSTED_PROJECTS="):
        load()("n v")
    assert not sign.exists()
    monkeypatch.setenv("RHPARSE_TRUSTED_PROJECTS", str(project))
    assert (load()("n v")[0].dep_, sign.exists()) == ("nsubj", True)


def test_python_that_is_put_into_the_copy_is_refused(toy_project, tmp_path):
    load = from_disk(with_project(toy_project()), tmp_path)
    folder = tmp_path / "saved" / "rhparse" / "project" / "preferences"
    folder.mkdir()
    (folder / "test.py").write_text("raise SystemExit")
    with pytest.raises(rhparse.RhparseError, match="never runs"):
        load()


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ({"format": 1, "files": {"../outside.rh": b""}}, "not a file of a project"),
        ({"format": 1, "files": {"preferences/test.py": b"raise SystemExit"}}, "never runs"),
        ({"format": 2}, "format 2"),
        ("junk", "cannot read"),
    ],
)
def test_bad_bytes_are_refused_and_change_nothing(toy_project, record, message):
    nlp = with_project(toy_project())
    with pytest.raises(rhparse.RhparseError, match=message):
        nlp.get_pipe("rhparse").from_bytes(srsly.msgpack_dumps(record))
    assert nlp("n v")[0].dep_ == "nsubj"


def test_threads_open_a_project_once(toy_project, monkeypatch):
    nlp = spacy.util.load_model_from_config(with_project(toy_project()).config)
    opened, usual = [], component.Pipeline
    monkeypatch.setattr(component, "Pipeline", lambda *given: opened.append(given) or usual(*given))
    with ThreadPoolExecutor(8) as pool:
        relations = {doc[0].dep_ for doc in pool.map(nlp, ["n v"] * 8)}
    assert (relations, len(opened)) == ({"nsubj"}, 1)
