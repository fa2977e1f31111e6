"""Small grammars and helpers that several test modules share."""

import subprocess
import sys
from pathlib import Path

from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project

CHECKOUT = Path(__file__).parent.parent

# Words are their own tags, so a test can write "d n v d n".
TOY = """
features usage { odd }
tag n of noun { }  tag v of verb { }  tag d of determiner { }  tag p of preposition { }
form "n" as n  form "v" as v  form "d" as d  form "p" as p
form "N" as n  form "o" as n { odd }
word N = noun  word V = verb  word D = determiner  word P = preposition
function SUBJ  function OBJ  function MOD  function DET  function PMOD content
layer chunks { chunk NP noun_phrase { match D? as DET N as HEAD } }
root S
fragments { S  GNP  PP }
subcategorised { PP }
network S {
  start: GNP as SUBJ -> subject
  subject: V as HEAD -> verb
  final verb: GNP as OBJ -> object  also object
  final object: PP as MOD -> object
}
network GNP { start: NP as HEAD -> noun  final noun: PP as MOD -> noun }
network PP { start: P as HEAD -> object  object: GNP as PMOD -> end }
relation SUBJ { "nsubj" }  relation OBJ { "obj" }  relation DET { "det" }  relation PMOD { "case" }
relation MOD { "obl" if head.verb  "nmod" }
"""


def write_project(folder, rules="", bare=False, **files):
    (folder / "grammars").mkdir(parents=True, exist_ok=True)
    (folder / "rhparse.toml").write_text(f"format = 1\nbare = {str(bare).lower()}\n")
    (folder / "grammars" / "rules.rh").write_text(rules, encoding="utf-8")
    for name, text in files.items():
        (folder / "preferences").mkdir(exist_ok=True)
        (folder / "preferences" / f"{name}.py").write_text(text)
    return folder


def pipeline_for(folder, **options):
    return Pipeline(Project.open(folder), Options(**options))


def analyse(pipeline, text, mode="tokens"):
    (segment,) = pipeline.segments(text, mode)
    return pipeline.analyse(segment)


def dependencies(sentence):
    words = ["ROOT", *(token.text for token in sentence.tokens)]
    return {f"{token.deprel}({words[token.head]}, {token.text})" for token in sentence.tokens}


def heads(sentence):
    return [token.head for token in sentence.tokens]


def leaves(tree):
    return [tree.token] if tree.token else [token for child in tree.children for token in leaves(child)]


def conllu(*sentences):
    """CoNLL-U from sentences written as "word/TAG/head/relation ...". Later fields can be left out."""
    lines = []
    for sentence in sentences:
        for number, word in enumerate(sentence.split(), 1):
            form, tag, head, relation = [*word.split("/"), "_", "_", "_"][:4]
            lines.append(f"{number}\t{form}\t_\t_\t{tag}\t_\t{head}\t{relation}\t_\t_")
        lines.append("")
    return "\n".join(lines) + "\n"


def run(*arguments, stdin=b"", program=("-m", "rhparse"), env=None):
    """Run the command line in a process of its own."""
    command = [sys.executable, "-P", *program, *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, env=env)
    done.stdout = done.stdout.decode()
    done.stderr = "".join(
        line for line in done.stderr.decode().splitlines(True) if "plain Python" not in line
    )
    return done


def udtool(name, *arguments):
    command = [Path(sys.executable).with_name(name), *arguments]
    return subprocess.run(command, capture_output=True, text=True)
