"""How often the rule that `train suggest` recommends fixes one wrong dependency, and at what cost.

    python benchmarks/suggest_one.py --cost-on ewt-dev.conllu gum-dev.conllu domains/*.conllu

Wrong dependencies other than punctuation are drawn evenly from the files. A rule *fixes* one if the project
with just that rule gives it, and has no fewer of the sentence's other dependencies right.
"""

import argparse
from collections import Counter
from random import Random
from statistics import median
from time import process_time

from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.defaults import DEFAULT_CANDIDATES
from rhparse.support.files import read_files
from rhparse.support.garbage import rare_collections
from rhparse.training.arcs import PUNCTUATION
from rhparse.training.corpus import Item, read_corpus
from rhparse.training.suggestion.index import Index
from rhparse.training.suggestion.offers import Fix
from rhparse.training.suggestion.proposals import REVISION
from rhparse.training.suggestion.suggest import OneSentence
from rhparse.training.suggestion.variants import Variants, revised
from rhparse.training.suggestion.witnesses import Witnesses

ALLOWED_COST = 2
# Of each file, this many sentences are parsed: to draw the errors from, and to see what else a rule fixes.
SENTENCES = 600


class Treebank:
    def __init__(self, pipeline: Pipeline, items: list[Item]) -> None:
        self.items = items
        self.parses = [pipeline.analyse(item.segment) for item in items]
        self._index = Index(pipeline, [item.segment for item in items])

    def errors(self) -> list[tuple[Item, Analysis, Dependency]]:
        return [
            (item, parse, wanted)
            for item, parse in zip(self.items, self.parses, strict=True)
            for wanted in item.gold or ()
            if wanted.relation != PUNCTUATION and not parse.meets(wanted)
        ]

    def gains(self, fix: Fix, written: Pipeline, besides: Item) -> list[int]:
        """For each other sentence that the rule can touch, the change in its right dependencies."""
        added = written.grammar.revisions[len(self.parses[0].revisions) :]
        gains = []
        for number in sorted(
            {number for rule in fix.proposals for number in self._index.with_words_of(rule)}
        ):
            item, before = self.items[number], self.parses[number]
            if any(rule.kind != REVISION and self._index.may_apply(rule, before) for rule in fix.proposals):
                after = written.analyse(item.segment)
            else:
                after = revised(before, added)
            if item is not besides and after is not before:
                gains.append(item.correct(after) - item.correct(before))
        return gains


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--cost-on", required=True, metavar="FILE")
    parser.add_argument("--errors", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--verbose", action="store_true", help="print each failure")
    arguments = parser.parse_args()
    pipeline, random = Pipeline(Project.open(None), Options()), Random(arguments.seed)
    variants, witnesses = Variants(pipeline), Witnesses(pipeline, [])
    judge = Treebank(pipeline, read_corpus(pipeline, read_files([arguments.cost_on], None), "conllu"))
    counts, kinds, seconds, costs = Counter[str](), Counter[str](), [], []
    for name in arguments.files:
        items = read_corpus(pipeline, read_files([name], None), "conllu")
        source = Treebank(pipeline, random.sample(items, min(SENTENCES, len(items))))
        for item, before, wanted in random.sample(source.errors(), arguments.errors // len(arguments.files)):
            started = process_time()
            case = OneSentence(variants, item.segment, Constraints([wanted]))
            result = case.suggest(DEFAULT_CANDIDATES, witnesses)
            seconds.append(process_time() - started)
            outcome = "no rule"
            if case.recommended:
                fix, written = case.recommended
                after, on_judge = written.analyse(item.segment), judge.gains(fix, written, item)
                costs.append(-sum(on_judge))
                kinds[result["rules"][0]["kind"]] += 1
                counts["two declarations"] += len(fix.proposals) > 1
                gains = on_judge + source.gains(fix, written, item)
                counts["also fixes another sentence"] += any(gain > 0 for gain in gains)
                counts["also harms another sentence"] += any(gain < 0 for gain in gains)
                is_fixed = after.meets(wanted) and item.correct(after) > item.correct(before)
                outcome = (
                    "rest is worse" if not is_fixed else "too costly" if costs[-1] > ALLOWED_COST else "fixed"
                )
            counts[outcome] += 1
            if arguments.verbose and outcome != "fixed":
                rules = [rule["text"] for rule in result["rules"]] or [result["note"]]
                print(
                    f"# {outcome}: {wanted.written(item.segment.words)} in {item.segment.text}",
                    *rules,
                    sep="\n",
                )
    print(f"Wrong dependencies: {len(seconds)}")
    for title, count in (*sorted(counts.items()), *kinds.most_common()):
        print(f"  {title}: {count} ({100 * count / len(seconds):.1f}%)")
    print(f"Net cost on {arguments.cost_on}: {sum(costs)} in all, and at most {max(costs)} for one rule")
    print(f"CPU seconds with all loaded: median {median(seconds):.1f}, longest {max(seconds):.1f}")


if __name__ == "__main__":
    with rare_collections():
        main()
