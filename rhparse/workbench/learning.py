"""Learns rules from the accepted sentences, shows what each would do, and writes those that are kept."""

from attrs import evolve

from rhparse.inputs.segment import Segment
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.defaults import DEFAULT_CANDIDATES
from rhparse.support.errors import RhparseError
from rhparse.training.arcs import Record
from rhparse.training.corpus import Item
from rhparse.training.explanation import dependencies
from rhparse.training.suggestion import suggest as suggestion
from rhparse.training.suites import stable_id
from rhparse.workbench.annotation import gold_dependencies
from rhparse.workbench.session import Session
from rhparse.workbench.treebank import Treebank

# A rule's `folder` and `text`.
Rule = dict[str, str]


class Learning:
    def __init__(self, session: Session, treebank: Treebank) -> None:
        self._session = session
        self._treebank = treebank

    def learn(self) -> Record:
        items = self._items()
        if not items:
            raise RhparseError("there is nothing to learn from. Correct and accept a few sentences first.")
        result = suggestion.suggest_from_gold(self._session.pipeline({}), items, DEFAULT_CANDIDATES, 1)
        return {"rules": result["rules"], "count": len(items)}

    def effects(self, rules: list[Rule], keys: list[str]) -> Record:
        """What each rule does, after those before it, to the accepted sentences and to these others."""
        before, items = self._session.parser({}), self._items()
        accepted = self._treebank.sentences()
        others = (self._session.sentence(before, "", key) for key in keys)
        items += [Item(segment, None) for segment in others if stable_id(segment) not in accepted]
        parses, results = [before.analyse(item.segment) for item in items], []
        for count in range(1, len(rules) + 1):
            after = Pipeline(
                self._session.store.with_suggestions(_by_folder(rules[:count])), before.options, like=before
            )
            effects: dict[str, list[Record]] = {"fixes": [], "breaks": [], "changes": []}
            for number, item in enumerate(items):
                old, new = parses[number], after.analyse(item.segment)
                parses[number] = new
                pairs = [
                    pair
                    for pair in zip(dependencies(old), dependencies(new), strict=True)
                    if pair[0] != pair[1]
                ]
                if pairs:
                    gain = item.correct(new) - item.correct(old)
                    kind = "fixes" if gain > 0 else "breaks" if gain < 0 else "changes"
                    effects[kind].append(_change(item.segment, pairs))
            results.append(effects)
        return {"rules": results}

    def keep_rules(self, rules: list[Rule]) -> Record:
        """Nothing is written if the project would no longer load."""
        folder = self._session.store.writable_folder()
        if not rules:
            raise RhparseError("no rule is ticked")
        self._session.store.with_suggestions(_by_folder(rules)).compile()
        files = suggestion.write_suggestions(_by_folder(rules), folder)
        return {"files": list(map(self._session.store.name_of, files))}

    def _items(self) -> list[Item]:
        return [
            Item(evolve(each.segment), gold_dependencies(each))
            for each in self._treebank.sentences().values()
        ]


def _by_folder(rules: list[Rule]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for rule in rules:
        if rule.keys() != {"folder", "text"}:
            raise RhparseError("a malformed request: a rule is a folder and a text")
        texts[rule["folder"]] = f"{texts.get(rule['folder'], '')}{rule['text'].rstrip()}\n\n"
    return {folder: text.rstrip() + "\n" for folder, text in texts.items()}


def _change(segment: Segment, pairs: list[tuple[Dependency, Dependency]]) -> Record:
    return {
        "text": segment.text,
        "dependencies": [[old.written(segment.words), new.written(segment.words)] for old, new in pairs],
    }
