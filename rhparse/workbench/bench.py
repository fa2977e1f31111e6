"""What the page can ask for, over the functions of `explain` and `train`.

`drafts` are unsaved files. A `key` names a sentence of an open document, in place of its text.
"""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from rhparse.dsl.reader import keywords
from rhparse.pictures.networks import draw_network
from rhparse.pictures.sentence import draw_sentence
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.options import Options
from rhparse.support.errors import GrammarError, Problem, RhparseError
from rhparse.training import comparison, explanation, review, suites
from rhparse.training.arcs import Record, scored_arcs
from rhparse.training.corpus import Item, read_corpus
from rhparse.training.suggestion import suggest as suggestion
from rhparse.workbench import rivals
from rhparse.workbench.annotation import uploaded_text
from rhparse.workbench.session import Session
from rhparse.workbench.store import Store

SUGGESTION_CANDIDATES = 25


class Bench:
    def __init__(self, store: Store, options: Options) -> None:
        self.store = store
        self.session = Session(store, options)
        self._pipeline = self.session.pipeline

    def warm_up(self) -> None:
        """Bad options stop the server from starting. Faults in the rules are for the page to show."""
        with suppress(GrammarError):
            list(self._pipeline({}).segments("1.", "text"))

    def outline(self, drafts: dict[str, str]) -> Record:
        """What the menus and the editor need to know of the grammar."""
        grammar = self.session.parser(drafts).grammar
        return {
            "networks": sorted(grammar.category_names[grammar.symbols.chunk_count :]),
            "root": grammar.category_names[grammar.root],
            "relations": sorted(grammar.mappings.relation_names | grammar.vocabulary.relations - {"ref"}),
            "tags": list(grammar.lexical.tags),
            "keywords": keywords(),
            "problems": self.located(grammar.warnings),
        }

    def split(self, text: str, drafts: dict[str, str]) -> Record:
        """The sentences of what was typed or pasted."""
        return {"sentences": [segment.text for segment in self.session.parser(drafts).segments(text, "text")]}

    def parse(self, text: str, drafts: dict[str, str], key: str = "") -> Record:
        pipeline = self._pipeline(drafts)
        segment = self.session.sentence(pipeline, text, key)
        result = explanation.explain(pipeline, segment, [])
        parses = rivals.distinct_parses(pipeline.analyse(segment))
        return self._named(result) | {
            "parses": [rivals.described(parse, parses[0]) for parse in parses],
            "decisions": rivals.decisions(parses),
            "strategy": parses[0].strategy,
            "doubts": [token.doubt for token in parses[0].tokens],
            "revised": self._named({"words": rivals.revised(parses[0])})["words"],
        }

    def why(
        self, text: str, head: int, dependent: int, relation: str, drafts: dict[str, str], key: str = ""
    ) -> Record:
        pipeline = self._pipeline(drafts)
        segment = self.session.sentence(pipeline, text, key)
        if not (0 <= head <= len(segment.words) and 0 < dependent <= len(segment.words)):
            raise RhparseError("the sentence has no such word")
        claims = explanation.read_claims([Dependency(relation, head, dependent).written(segment.words)])
        result = explanation.explain(pipeline, segment, claims)
        wanted = pipeline.steer(segment, explanation.constraints_of(claims, segment, pipeline))
        is_met = wanted.meets(Dependency(relation, head, dependent))
        # With the relation left open, the one that the grammar gives is what a pin or a rule should name.
        found = (
            explanation.dependencies(wanted)[dependent - 1].written(segment.words)
            if is_met
            else str(claims[0])
        )
        return self._named(
            {
                **result["wants"][0],
                "want": found,
                "comparison": result["comparison"],
                "picture": draw_sentence(wanted) * is_met,
            }
        )

    def suggest(self, text: str, wants: list[str], key: str = "") -> Record:
        pipeline = self._pipeline({})
        claims = explanation.read_claims(wants)
        return dict(
            suggestion.suggest_from_wants(
                pipeline, self.session.sentence(pipeline, text, key), claims, SUGGESTION_CANDIDATES
            )
        )

    def preview(self, drafts: dict[str, str]) -> Record:
        """Which examples and cases the drafts fix and break."""
        edited = self._pipeline(drafts)
        try:
            saved = self._pipeline({})
        except GrammarError:
            raise RhparseError("the saved rules have errors, so there is nothing to compare with") from None
        return comparison.compare(saved, edited, [], 1)

    def review(self, name: str, content: str) -> Record:
        """`content` is a file in base 64. The sentences with problems come first."""
        text = uploaded_text(name, content)
        pipeline = self._pipeline({})
        sentences = review.review(pipeline, read_corpus(pipeline, [(name, text)], None), 1)["sentences"]
        queue = [{key: each[key] for key in ("text", "status", "ties", "problems")} for each in sentences]
        return {"queue": sorted(queue, key=lambda each: not each["problems"])}

    def network(self, name: str, text: str, drafts: dict[str, str], key: str = "") -> Record:
        pipeline = self._pipeline(drafts)
        grammar = pipeline.grammar
        if grammar.symbols.categories.get(name) not in grammar.networks.entries:
            raise RhparseError(f"there is no network '{name}'")
        arcs = (
            scored_arcs(pipeline.analyse(self.session.sentence(pipeline, text, key))) if text.strip() else []
        )
        taken = {arc.step.arc for arc in arcs}
        return {
            "picture": draw_network(grammar, grammar.symbols.categories[name], taken, self.store.name_of),
            "used": sorted({grammar.category_names[arc.parent.category] for arc in arcs}),
        }

    def save(self, name: str, text: str, version: str) -> Record:
        return {"version": self.store.write(name, text, version)}

    def add_rules(self, folder: str, text: str) -> Record:
        """Write a suggested rule to a new file, unless the project would no longer load."""
        project = self.store.writable_folder()
        self.store.with_suggestions({folder: text}).compile()
        (file,) = suggestion.write_suggestions({folder: text}, project)
        return {"file": self.store.name_of(file)}

    def accept(self, text: str, wants: list[str], pin: bool, key: str = "") -> Record:
        self.store.writable_folder()
        pipeline = self._pipeline({})
        items, claims = (
            [Item(self.session.sentence(pipeline, text, key), None)],
            explanation.read_claims(wants),
        )
        result = suites.accept(pipeline, items, claims, "pins" if pin else "accepted", False, pin)
        return self._named(result["accepted"][0])

    def located(self, problems: Iterable[Problem]) -> list[Record]:
        return [
            {
                "file": self.store.name_of(each.place.file),
                "line": each.place.line,
                "column": each.place.column,
                "severity": each.severity,
                "message": f"{each.message}. {each.advice}",
            }
            for each in problems
        ]

    def _named(self, record: Record) -> Record:
        """A result with its files named as the page knows them."""

        def rename(value: Any, key: str) -> Any:
            if isinstance(value, dict):
                return {name: rename(each, name) for name, each in value.items()}
            if isinstance(value, list):
                return [rename(each, "") for each in value]
            return self.store.name_of(value) if key == "file" and value else value

        return dict(rename(record, ""))
