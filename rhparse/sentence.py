"""A parsed sentence."""

from functools import cached_property

from attrs import Factory, define

from rhparse.core.paths import Path
from rhparse.core.scene import Reading
from rhparse.engine import LIMIT, Engine, Piece
from rhparse.inputs.segment import Segment
from rhparse.trees.tree import Token, Tree, TreeBuilder

# How the later pieces of an over-long sentence hang on the first.
PIECE_RELATION = "parataxis"


@define
class Columns:
    """One entry for each word. Heads count from 1."""

    readings: list[Reading] = Factory(list)
    heads: list[int] = Factory(list)
    relations: list[str] = Factory(list)


class Analysis:
    """One parse of a sentence, with all that the formats and the training commands need."""

    def __init__(self, engine: Engine, segment: Segment, pieces: list[Piece], rank: int = 1) -> None:
        self.engine = engine
        self.segment = segment
        self.pieces = pieces
        self.rank = rank
        self.roots: list[Path] = [piece.derivations[rank - 1] for piece in pieces]
        self.status = pieces[0].status if len(pieces) == 1 else LIMIT
        self.score = sum(root.score for root in self.roots)
        self.ties = pieces[0].ties if len(pieces) == 1 else 0

    def ranked(self) -> list["Analysis"]:
        """This parse and the next best, as many as were asked for and exist."""
        count = len(self.pieces[0].derivations) if len(self.pieces) == 1 else 1
        return [self, *(Analysis(self.engine, self.segment, self.pieces, n) for n in range(2, count + 1))]

    @cached_property
    def columns(self) -> Columns:
        columns = Columns()
        for piece, root in zip(self.pieces, self.roots, strict=True):
            self.engine.machine.scene = piece.scene
            words, heads, relations = self.engine.converter.convert(root)
            columns.readings += map(piece.scene.reading, words)
            columns.heads += [head + 1 + piece.offset for head in heads]
            columns.relations += relations
            if piece.offset:
                top = piece.offset + heads.index(-1)
                columns.heads[top], columns.relations[top] = columns.heads.index(0) + 1, PIECE_RELATION
        return columns

    @cached_property
    def labels(self) -> list[tuple[str, str]]:
        columns = self.columns
        return self.engine.labeller.label(columns.readings, columns.heads, columns.relations)

    @cached_property
    def tokens(self) -> tuple[Token, ...]:
        segment, columns = self.segment, self.columns
        return tuple(
            Token(word, start, end, reading.lemma, upos, reading.tag, feats, head, relation)
            for word, (start, end), reading, (upos, feats), head, relation in zip(
                segment.words,
                segment.spans,
                columns.readings,
                self.labels,
                columns.heads,
                columns.relations,
                strict=True,
            )
        )

    @cached_property
    def tree(self) -> Tree:
        functions = [""] if len(self.pieces) == 1 else ["HEAD"] + ["FRAGMENT"] * (len(self.pieces) - 1)
        trees = [
            TreeBuilder(self.engine.grammar, self.tokens, piece.offset).build(root, function, root.score)
            for piece, root, function in zip(self.pieces, self.roots, functions, strict=True)
        ]
        if len(trees) == 1:
            return trees[0]
        return Tree(trees[0].category, "", self.score, 0, len(self.tokens), tuple(trees))


class Sentence:
    """A sentence and its best parse."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis

    @property
    def text(self) -> str:
        return self._analysis.segment.text

    @property
    def status(self) -> str:
        """`full`, `robust` (the grammar did not span it) or `limit` (a limit was reached)."""
        return self._analysis.status

    @property
    def score(self) -> int:
        return self._analysis.score

    @property
    def ties(self) -> int:
        """How many full parses share the top score."""
        return self._analysis.ties

    @property
    def tokens(self) -> tuple[Token, ...]:
        return self._analysis.tokens

    @property
    def tree(self) -> Tree:
        return self._analysis.tree

    @property
    def alternatives(self) -> list["Sentence"]:
        """The next best parses, if the parser was loaded with `n` above 1."""
        return [Sentence(analysis) for analysis in self._analysis.ranked()[self._analysis.rank :]]

    def __repr__(self) -> str:
        return f"<Sentence {self.text!r} status={self.status} score={self.score}>"
