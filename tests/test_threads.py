"""One parser, or one spaCy pipeline, used by several threads at once."""

import subprocess
import sys
import textwrap

from support import CHECKOUT

# It runs in a process of its own, so that a crash fails one test and not the whole run.
PROGRAM = """
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

{setup}

lines = Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()
texts = [*filter(None, lines), "We met ( the mayor .", "The of and the valve which , ."]
# New words fill the shared caches while the threads run.
texts = [text + f" Unit-{{n}}x blorfs{{n}} (twice)." for n in range(6) for text in texts]
private, shared = load(), load()
expected = [read(parse(private, text)) for text in texts]
sys.setswitchinterval(1e-6)
with ThreadPoolExecutor(4) as pool:
    at_once = list(pool.map(lambda text: read(parse(shared, text)), texts))
    # Each result is read only after many others have been made, and by another thread.
    later = list(pool.map(read, list(pool.map(lambda text: parse(shared, text), texts))[::-1]))[::-1]
assert at_once == expected
assert later == expected
print(len(expected))
"""


def in_threads(setup):
    program = PROGRAM.format(setup=textwrap.dedent(setup))
    command = [sys.executable, "-P", "-c", program, CHECKOUT / "corpora" / "sample.txt"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) > 20


def test_a_shared_parser_gives_what_a_private_one_does():
    in_threads("""
        import rhparse
        load = lambda: rhparse.load(n=2, robust="retag,hybrid")
        parse = rhparse.Parser.parse
        read = lambda sentences: [
            (each.status, each.score, each.ties, each.tokens, each.tree)
            for sentence in sentences for each in (sentence, *sentence.alternatives)
        ]
    """)


def test_a_shared_spacy_pipeline_gives_what_a_private_one_does():
    in_threads("""
        import spacy
        def load():
            nlp = spacy.blank("en")
            nlp.add_pipe("rhparse")
            return nlp
        parse = lambda nlp, text: nlp(text)
        read = lambda doc: (
            [(token.tag_, token.dep_, token.head.i, str(token.morph)) for token in doc],
            [(chunk.start, chunk.end) for chunk in doc.noun_chunks],
            [str(sentence._.tree) for sentence in doc.sents],
        )
    """)
