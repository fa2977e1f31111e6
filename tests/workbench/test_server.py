import json
from base64 import b64encode
from http.client import HTTPConnection
from random import Random

import pytest

from rhparse.workbench.guard import MAX_BODY_BYTES

TESTS = "preferences/tests.rh"


@pytest.fixture
def client(serve):
    def connect(*arguments):
        _, address, token = serve(*arguments)

        def ask(route, headers=(), **body):
            connection = HTTPConnection(address.removeprefix("http://"))
            connection.request(
                "POST", f"/api/{route}", json.dumps(body), {"x-rhparse-token": token, **dict(headers)}
            )
            response = connection.getresponse()
            result = response.status, json.load(response)
            connection.close()
            return result

        return ask

    return connect


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_what_is_refused_writes_nothing(client, toy_project, tmp_path):
    project = toy_project()
    ask, before = client("--project", project), contents(tmp_path)
    new = {"name": "preferences/new.rh", "text": "# new", "version": ""}
    for headers, status in [
        ({"host": "example.invalid"}, 403),
        ({"origin": "http://example.invalid"}, 403),
        ({"x-rhparse-token": "guess"}, 403),
        ({"content-length": str(MAX_BODY_BYTES + 1)}, 413),
    ]:
        assert ask("write/save", headers, **new)[0] == status
    assert ask("files", {"host": "example.invalid"})[0] == 403
    for name in (
        "preferences/a.py",
        "../a.rh",
        "lexicon/../../a.rh",
        f"{tmp_path}/a.rh",
        "rhparse.toml",
        "<builtin>/lexicon/tags.rh",
    ):
        assert ask("write/save", **new | {"name": name})[0] == 400
        assert ask("read", name=name)[0] == 400
    assert ask("write/add_rules", folder="..", text="")[0] == 400
    assert ask("write/add_rules", folder="grammars", text="network {")[0] == 422
    assert ask("write/save", **new | {"text": 3})[0] == ask("parse", nonsense=1)[0] == 400
    assert contents(tmp_path) == before
    (tmp_path / "outside").mkdir()
    (project / "preferences").symlink_to(tmp_path / "outside")
    assert "link" in ask("write/save", **new)[1]["error"]
    (project / "preferences").unlink()
    assert ask("write/save", **new)[0] == 200


def test_without_a_project_it_is_read_only(client):
    ask = client()
    assert ask("parse", text="We left.", drafts={})[1]["dependencies"][0] == "nsubj(left, We)"
    assert ask("read", name="<builtin>/lexicon/tags.rh")[1]["writable"] is False
    assert "read-only" in ask("write/accept", text="We left.", wants=[], pin=False)[1]["error"]


def test_an_outside_edit_is_picked_up_and_never_overwritten(client, toy_project):
    project = toy_project()
    ask, file, name = client("--project", project), project / "grammars" / "rules.rh", "grammars/rules.rh"
    opened, revision = ask("read", name=name)[1], ask("files")[1]["revision"]
    file.write_text(edited := opened["text"] + 'extend relation OBJ { "theirs" }')
    assert ask("files")[1]["revision"] != revision
    assert "theirs(v, N)" in ask("parse", text="n v N", drafts={})[1]["dependencies"]
    assert ask("write/save", name=name, text="# mine", version=opened["version"])[0] == 409
    assert file.read_text() == edited


def test_drafts_are_parsed_checked_and_compared_without_being_saved(client, toy_project):
    ask = client("--project", toy_project('suite s { example "n v N" has obj(v, N) }'))
    drafts = {TESTS: 'extend relation OBJ { "mine" }'}
    assert "mine(v, N)" in ask("parse", text="n v N", drafts=drafts)[1]["dependencies"]
    assert [each["text"] for each in ask("preview", drafts=drafts)[1]["broken"]] == ["n v N"]
    (problem,) = ask("outline", drafts={TESTS: "\nclass c = nuon"})[1]["problems"]
    assert (problem["file"], problem["line"], problem["column"]) == (TESTS, 2, 11)
    assert TESTS not in ask("files")[1]["files"]


def test_decisions_the_queue_and_the_network(client, toy_project):
    ask = client("--project", toy_project())
    (decision,) = ask("parse", text="n v N p o", drafts={})[1]["decisions"]
    assert [choice["want"] for choice in decision["choices"]] == ["nmod(N, o)", "obl(v, o)"]
    queue = ask("review", name="a.txt", content=b64encode("n v\n\np p".encode("utf-16")).decode())[1]["queue"]
    assert [(each["text"], each["problems"]) for each in queue] == [("p p", ["no_parse"]), ("n v", [])]
    assert ask("network", name="S", text="n v", drafts={})[1]["picture"].count("row taken") == 2


def test_corrections_always_leave_a_tree_and_the_newest_stands(client, toy_project):
    ask, random = client("--project", toy_project()), Random(0)
    corrections = []
    for _ in range(40):
        word, head = random.sample(range(1, 7), 2)
        corrections.append({"word": word, "head": random.choice([head, head, head, 0])})
        words = ask("annotate", text="n v d N p o", key="", corrections=corrections, afresh=False, drafts={})[
            1
        ]["words"]
        heads, reached = [each["head"] for each in words], [0]
        for above in reached:
            reached += [number for number, head in enumerate(heads, 1) if head == above]
        assert (heads[word - 1], heads.count(0), len(reached)) == (corrections[-1]["head"], 1, 7)


def test_accepting_again_replaces_a_sentence_and_keeps_outside_edits(client, toy_project):
    project = toy_project()
    ask, file = client("--project", project), project / "corpora" / "accepted.conllu"

    def confirm(text, *corrections, **more):
        return ask(
            "write/confirm", text=text, key="", corrections=corrections, afresh=False, pin=False, **more
        )

    for wrong in (
        {"word": 9, "head": 1},
        {"word": 1, "head": 1},
        {"word": 1, "head": 2, "relation": "a\tb"},
        {},
    ):
        assert confirm("n v", wrong)[0] == 400
    assert confirm("n v", headers={"x-rhparse-token": "guess"})[0] == 403
    assert not file.exists()
    confirm("n v N", {"word": 3, "head": 2, "relation": "obl:agent"})
    confirm("N v")
    file.write_text("# checked = twice\n" + file.read_text())
    assert confirm("n v N", {"word": 1, "head": 2, "relation": "csubj"})[1]["count"] == 2
    first, _, _ = ask("export")[1]["text"].split("\n\n")
    assert first.startswith("# checked = twice")
    assert [line.split("\t")[7] for line in first.splitlines()[3:]] == ["csubj", "root", "obl:agent"]
    assert ask("preview", drafts={TESTS: ""})[1]["example_count"] == 2
    (entry,) = ask("open", name="a.md", content=b64encode(b"n v `a b`").decode())[1]["queue"]
    assert ask("write/confirm", text="", key=entry["key"], corrections=[], afresh=False, pin=False)[0] == 200
    assert "\ta b\t" in file.read_text()
    assert ask("assess", keys=["unknown:0"])[0] == 410
    assert "column 1" in ask("search", pattern="nsbj(v, s)", keys=[], in_gold=False)[1]["error"]
    assert ask("write/keep_rules", rules=[{"folder": "..", "text": ""}])[0] == 400
