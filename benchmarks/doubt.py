"""How well doubt finds the parser's errors in treebanks, and what it costs.

    python benchmarks/doubt.py ewt-dev.conllu gum-dev.conllu

It fails if the most doubtful fifth of the words holds under 60% of the errors, or if in any fifth the mean
doubt is more than 5 points from the share of words that are wrong.
"""

import sys
from pathlib import Path
from time import process_time

import numpy as np

import rhparse
from rhparse.inputs.conllu import DEPREL, HEAD, read_conllu

LEAST_SHARE, LARGEST_GAP = 60, 5


def measure(parser: rhparse.Parser, treebank: Path) -> bool:
    text = treebank.read_text(encoding="utf-8")
    rows = [row for sentence in read_conllu(text, str(treebank)) for row in sentence.rows]
    start = process_time()
    tokens = [token for sentence in parser.parse(text, input="conllu") for token in sentence.tokens]
    parsed = process_time()
    doubts = np.array([token.doubt for token in tokens])
    cost = (process_time() - parsed) / (parsed - start)
    wrong = np.array(
        [
            (token.head, token.deprel.partition(":")[0]) != (int(row[HEAD]), row[DEPREL].partition(":")[0])
            for token, row in zip(tokens, rows, strict=True)
        ]
    )
    fifths = np.array_split(np.argsort(-doubts, kind="stable"), 5)
    shares = [100 * wrong[fifth].sum() / wrong.sum() for fifth in fifths]
    expected, actual = ([100 * column[fifth].mean() for fifth in fifths] for column in (doubts, wrong))
    print(
        f"{treebank.name}: {100 * wrong.mean():.1f}% wrong; doubt takes {cost:.1f} times as long as parsing"
    )
    for title, figures in (("share of errors", shares), ("mean doubt", expected), ("wrong", actual)):
        print(f"  {title + ', %':20}" + "".join(f"{figure:7.1f}" for figure in figures))
    return bool(shares[0] >= LEAST_SHARE and np.abs(np.subtract(expected, actual)).max() <= LARGEST_GAP)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    english = rhparse.load()
    results = [measure(english, Path(name)) for name in sys.argv[1:]]
    sys.exit(not all(results))
