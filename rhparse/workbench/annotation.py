"""What the Review pane can ask for: to open a document, search it, and correct and accept its sentences."""

from base64 import b64decode
from contextlib import nullcontext

from attrs import evolve

from rhparse.find.given import gold_tokens, graph_of
from rhparse.find.query import search_for
from rhparse.formats import conllu
from rhparse.inputs.conllu import DEPREL, HEAD, ConlluSentence, read_conllu
from rhparse.inputs.segment import Segment
from rhparse.inputs.sources import InputOptions, Source
from rhparse.pictures.dependencies import draw_dependencies
from rhparse.pictures.sentence import draw_sentence
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.streams import read_sentences
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.support.files import decode
from rhparse.training import suites
from rhparse.training.arcs import Record
from rhparse.training.corpus import Item
from rhparse.training.review import MANY_TIES
from rhparse.trees.tree import Token
from rhparse.workbench.corrections import Correction, gather, parse_around
from rhparse.workbench.session import Session
from rhparse.workbench.treebank import TREEBANK_FILE, Treebank, with_given_tree


class Annotation:
    """`open` gives each sentence a key. The page asks about a few at a time, to show progress."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.treebank = Treebank(session.store.folder)

    def open(self, name: str, content: str) -> Record:
        """`content` is a file in base 64. Its name says how it is read, as for `parse`."""
        errors: list[RhparseError] = []
        source = Source(name, uploaded_text(name, content))
        segments = list(read_sentences(self._pipeline(), [source], InputOptions(), errors.append))
        if not segments:
            raise errors[0] if errors else RhparseError(f"{name} holds no sentence")
        return self._queue(f"{name}\n{source.text}", segments) | {"errors": list(map(str, errors))}

    def open_accepted(self) -> Record:
        segments = [each.segment for each in self.treebank.sentences().values()]
        return self._queue(self.treebank.text(), segments) | {"errors": []}

    def assess(self, keys: list[str]) -> Record:
        pipeline, results = self._pipeline(), []
        for key in keys:
            segment = self._session.sentence(pipeline, "", key)
            analysis = pipeline.analyse(segment)
            worst = max(analysis.tokens, key=lambda token: token.doubt)
            right = self._right_tokens(segment)
            results.append(
                {
                    "problems": ["no_parse"] * (analysis.status != FULL)
                    + ["many_ties"] * (analysis.ties >= MANY_TIES),
                    "doubt": worst.doubt,
                    "word": worst.text,
                    "wrong": right and sum(map(is_wrong, analysis.tokens, right)),
                }
            )
        return {"sentences": results}

    def search(self, pattern: str, keys: list[str], in_gold: bool) -> Record:
        """For each sentence, the words that are in some match."""
        pipeline, results = self._pipeline(), []
        try:
            search = search_for(pattern, pipeline.grammar)
        except GrammarError as error:
            problem = error.problems[0]
            raise RhparseError(
                f"the pattern, at column {problem.place.column}: {problem.message}. {problem.advice}"
            ) from None
        for key in keys:
            segment = self._session.sentence(pipeline, "", key)
            if not in_gold:
                found = pipeline.analyse(segment).graph().find(search)
            else:
                right = self._right_tokens(segment)
                found = graph_of(right, segment, pipeline.stages).find(search) if right else []
            results.append(sorted({word for words in found for word in words if word > 0}))
        return {"sentences": results}

    def annotate(
        self, text: str, key: str, corrections: list[Correction], afresh: bool, drafts: dict[str, str]
    ) -> Record:
        """`afresh` sets aside the tree that was accepted before."""
        pipeline = self._session.parser(drafts)
        segment = self._session.sentence(pipeline, text, key)
        accepted = self._accepted(segment)
        corrected = gather(pipeline, segment, None if afresh else accepted, corrections)
        analysis = parse_around(pipeline, segment, corrected)
        gold = gold_tokens(segment) if has_gold(segment) else None
        imposed = {wanted.dependent for wanted in analysis.imposed}
        return {
            "picture": draw_sentence(analysis),
            "gold_picture": gold
            and draw_dependencies(gold, [f"{each.lemma} · {each.xpos}" for each in gold]),
            "status": analysis.status,
            "is_accepted": accepted is not None,
            "words": [
                {
                    "text": token.text,
                    "head": token.head,
                    "relation": token.deprel,
                    "tag": token.xpos,
                    "doubt": 0 if word in corrected.links else token.doubt,
                    "is_linked": word in corrected.links,
                    "is_tagged": word in corrected.tags,
                    "is_imposed": word in imposed,
                    "is_wrong": bool(gold and is_wrong(token, gold[word - 1])),
                }
                for word, token in enumerate(analysis.tokens, 1)
            ],
        }

    def confirm(self, text: str, key: str, corrections: list[Correction], afresh: bool, pin: bool) -> Record:
        """Record the tree on show. Of a gold sentence that the user has not touched, record the gold."""
        self._session.store.writable_folder()
        pipeline = self._pipeline()
        segment = self._session.sentence(pipeline, text, key)
        accepted = None if afresh else self._accepted(segment)
        analysis = parse_around(pipeline, segment, gather(pipeline, segment, accepted, corrections))
        if not analysis.has_tree:
            raise RhparseError("this sentence has no tree to accept")
        written, given = conllu.render(analysis, 1), accepted.segment if accepted else segment
        is_given = not corrections and has_gold(given)
        if is_given:
            written = with_given_tree(written, given.rows or [])
        (sentence,) = read_conllu(written, "this sentence")
        files = self._record(pipeline, Item(segment, gold_dependencies(sentence)), pin)
        self.treebank.add(segment, written)
        return {
            "files": [TREEBANK_FILE, *files],
            "is_gold": is_given and not accepted,
            "count": len(self.treebank.sentences()),
        }

    def export(self) -> Record:
        if not self.treebank.sentences():
            raise RhparseError("no sentence has been accepted yet")
        return {"text": self.treebank.text()}

    def _record(self, pipeline: Pipeline, item: Item, pin: bool) -> list[str]:
        """As a pin, or as a case if the rule language can write its words. Returns the files."""
        if not pin and any(len(word.split()) != 1 for word in item.segment.words):
            return []
        with nullcontext() if pin else self._session.adding_cases():
            result = suites.accept(pipeline, [item], [], "pins" if pin else "accepted", False, pin)
        return [self._session.store.name_of(record["file"]) for record in result["accepted"]]

    def _pipeline(self) -> Pipeline:
        return self._session.parser({})

    def _queue(self, source: str, segments: list[Segment]) -> Record:
        accepted = self.treebank.sentences()
        return {
            "queue": [
                {
                    "key": key,
                    "id": segment.sent_id or str(number),
                    "text": segment.text,
                    "has_gold": has_gold(segment),
                    "is_accepted": suites.stable_id(segment) in accepted,
                }
                for number, (key, segment) in enumerate(
                    zip(self._session.keep(source, segments), segments, strict=True), 1
                )
            ],
            "count": len(accepted),
        }

    def _accepted(self, segment: Segment) -> ConlluSentence | None:
        accepted = self.treebank.sentences().get(suites.stable_id(segment))
        return accepted if accepted and accepted.segment.words == segment.words else None

    def _right_tokens(self, segment: Segment) -> list[Token] | None:
        """The accepted tree, or else the gold."""
        accepted = self._accepted(segment)
        given = evolve(segment, rows=accepted.rows) if accepted else segment
        return gold_tokens(given) if has_gold(given) else None


def uploaded_text(name: str, content: str) -> str:
    try:
        return "".join(decode(iter([b64decode(content)]), name, None))
    except ValueError:
        raise RhparseError("the file did not arrive whole") from None


def has_gold(segment: Segment) -> bool:
    return any(row[HEAD] != "_" for row in segment.rows or ())


def gold_dependencies(sentence: ConlluSentence) -> list[Dependency]:
    """Without subtypes, as `train accept` records them."""
    pairs = enumerate(zip(sentence.rows, sentence.heads(), strict=True), 1)
    return [Dependency(row[DEPREL].partition(":")[0], head, word) for word, (row, head) in pairs]


def is_wrong(token: Token, right: Token) -> bool:
    """As LAS counts it."""
    return token.head != right.head or token.deprel.partition(":")[0] != right.deprel.partition(":")[0]
