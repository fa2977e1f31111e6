# cython: boundscheck=True, wraparound=True
"""One parse of a sentence, and what is read off it."""

from collections.abc import Sequence

from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Scene
from rhparse.dsl.revisions import Revision
from rhparse.inputs.segment import Segment
from rhparse.overlay.dependencies import Converter
from rhparse.pipeline.columns import Columns
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.doubts import Doubts
from rhparse.pipeline.origin import Origin
from rhparse.pipeline.piece import FULL, LIMIT, ROBUST, Piece
from rhparse.pipeline.stages import Stages
from rhparse.pipeline.tokens import make_tokens
from rhparse.robust.edge_model import EdgeScorer
from rhparse.robust.rules import RuleReader
from rhparse.robust.strategies import NONE
from rhparse.trees.builder import TreeBuilder
from rhparse.trees.enhanced import Edges, Enhancer
from rhparse.trees.matching import Surroundings, WordGraph
from rhparse.trees.punctuation import with_marks_attached
from rhparse.trees.revising import Permission, revise
from rhparse.trees.tree import Token, Tree

# How the later pieces of an over-long sentence hang on the first.
PIECE_RELATION = "parataxis"
# The head of each word of a sentence that has no tree.
NO_HEAD = -1


class Analysis:
    """One parse of a sentence, with all that the formats and the training commands need."""

    def __init__(self, stages: Stages, segment: Segment, pieces: list[Piece], rank: int = 1) -> None:
        self.stages = stages
        self.grammar = stages.grammar
        self.segment = segment
        self.pieces = pieces
        self.rank = rank
        self.revisions: Sequence[Revision] = self.grammar.revisions
        # What the parse was steered toward. No revision undoes one of these.
        self.wanted: Sequence[Dependency] = ()
        self.imposed: list[Dependency] = []
        first = pieces[0]
        self.roots: list[ParsePath] = [first.derivations[rank - 1]]
        self.status = LIMIT if segment.part_number else first.status
        self.strategy, self.score, self.ties = first.strategy, self.roots[0].score, first.ties
        for piece in pieces[1:]:
            self.roots.append(piece.derivations[rank - 1])
            self.status, self.ties = LIMIT, 0
            self.strategy = self.strategy or piece.strategy
            self.score += self.roots[-1].score
        self.has_tree = self.strategy != NONE
        # Each is worked out when it is first read.
        self._derived: Columns | None = None
        self._revised: Columns | None = None
        self._columns: Columns | None = None
        self._labels: list[tuple[str, str]] | None = None
        self._enhanced: list[Edges] | None = None
        self._tokens: tuple[Token, ...] | None = None
        self._tree: Tree | None = None

    @property
    def steps(self) -> int:
        return sum(piece.steps for piece in self.pieces)

    def machine(self, piece: Piece | None = None) -> Machine:
        """A new machine on a piece's scene, or on the first's."""
        return Machine(self.grammar.program, (piece or self.pieces[0]).scene)

    def impose(self, wanted: Dependency) -> None:
        """Write a dependency that no derivation has into the UD tree, which stays a tree."""
        heads, relations = self.columns.heads, self.columns.relations
        before = list(zip(heads, relations, strict=True))
        dependent, ancestor = wanted.dependent - 1, wanted.head
        while ancestor and heads[ancestor - 1] != wanted.dependent:
            ancestor = heads[ancestor - 1]
        if ancestor:
            # The wanted head is below its dependent, and so takes the dependent's place.
            heads[wanted.head - 1], relations[wanted.head - 1] = heads[dependent], relations[dependent]
        elif wanted.head == 0 and heads[dependent]:
            root = heads.index(0)
            heads[root], relations[root] = wanted.dependent, "dep"
        heads[dependent] = wanted.head
        relations[dependent] = (
            "root" if wanted.head == 0 else "dep" if wanted.relation == "_" else wanted.relation
        )
        for position in [n for n in self.columns.set_by if (heads[n], relations[n]) != before[n]]:
            del self.columns.set_by[position]
        self.imposed.append(wanted)
        self.status = ROBUST if self.status == FULL else self.status

    def meets(self, wanted: Dependency) -> bool:
        columns, position = self.columns, wanted.dependent - 1
        return columns.heads[position] == wanted.head and wanted.accepts(columns.relations[position])

    def ranked(self) -> list["Analysis"]:
        """This parse and the next best, as many as were asked for and exist."""
        count = len(self.pieces[0].derivations) if len(self.pieces) == 1 else 1
        if count == 1:
            return [self]
        return [self, *(Analysis(self.stages, self.segment, self.pieces, n) for n in range(2, count + 1))]

    def with_revisions(self, revisions: Sequence[Revision]) -> "Analysis":
        """The same parse with these revisions in place of the grammar's."""
        other = Analysis(self.stages, self.segment, self.pieces, self.rank)
        other.revisions, other.wanted, other._derived = revisions, self.wanted, self.derived
        for wanted in self.imposed:
            if not other.meets(wanted):
                other.impose(wanted)
        return other

    def graph(self, columns: Columns | None = None) -> WordGraph:
        """The final dependencies, or these, for patterns to be matched against."""
        columns = columns or self.columns
        surroundings = Surroundings(
            self.stages.lexicon,
            glued=lambda: self.segment.glued,
            machine=self._machine_on_chosen_readings,
            labels=lambda: self.labels,
            enhanced=lambda: self.enhanced,
        )
        return WordGraph(columns.readings, columns.heads, columns.relations, surroundings)

    def _machine_on_chosen_readings(self) -> Machine:
        scene = Scene(self.derived.readings, self.segment.glued)
        scene.chunk_heads = [is_head for piece in self.pieces for is_head in piece.scene.chunk_heads]
        return Machine(self.grammar.program, scene)

    def revise(self, columns: Columns, revisions: Sequence[Revision]) -> Columns:
        """The columns as these revisions leave them: the same object if they change nothing."""
        if not revisions or not self.has_tree:
            return columns
        graph = self.graph(columns)
        changed = revise(graph, revisions, _keeping(self.wanted, graph) if self.wanted else None)
        if not changed:
            return columns
        set_by = columns.set_by | {word - 1: name for word, name in changed.items()}
        return Columns(columns.readings, graph.basic.heads, graph.basic.relations, set_by)

    def converter(self, piece: Piece) -> Converter:
        wanted = piece.guide.relations if piece.guide else None
        return Converter(self.grammar, self.machine(piece), self.stages.options.preferences, wanted)

    def punctuated(self, columns: Columns) -> Columns:
        """A copy in which the marks are attached by rule, but for those that a revision or a pin placed."""
        pairs, columns = self.grammar.mappings.paired_marks, columns.copy()
        if pairs is not None and self.has_tree:
            settled, pinned = set(columns.set_by), self.pieces[0].pinned_marks
            stop_tags = self.grammar.mappings.stop_tags
            columns.heads = with_marks_attached(
                columns.readings, columns.heads, columns.relations, pairs, stop_tags, settled, pinned
            )
        return columns

    @property
    def columns(self) -> Columns:
        """The final dependencies."""
        if self._columns is None:
            self._columns = self.punctuated(self.revised)
        return self._columns

    @property
    def revised(self) -> Columns:
        if self._revised is None:
            self._revised = self.revise(self.derived, self.revisions)
        return self._revised

    @revised.setter
    def revised(self, columns: Columns) -> None:
        self._revised = columns

    @property
    def derived(self) -> Columns:
        """What the relation mappings read off the derivation."""
        if self._derived is None:
            self._derived = self._convert()
        return self._derived

    def _convert(self) -> Columns:
        columns = Columns([], [], [])
        for number in range(len(self.pieces)):
            piece = self.pieces[number]
            readings, heads, relations = self.converter(piece).columns(self.roots[number], piece.offset)
            columns.readings += readings
            columns.heads += heads
            columns.relations += relations
            if piece.offset:
                top = piece.offset + heads.index(piece.offset)
                columns.heads[top], columns.relations[top] = columns.heads.index(0) + 1, PIECE_RELATION
        if not self.has_tree:
            columns.heads, columns.relations = [NO_HEAD] * len(columns.heads), ["_"] * len(columns.heads)
        return columns

    @property
    def labels(self) -> list[tuple[str, str]]:
        if self._labels is None:
            columns = self.columns
            self._labels = self.stages.labeller.label(columns.readings, columns.heads, columns.relations)
        return self._labels

    @property
    def enhanced(self) -> list[Edges]:
        if self._enhanced is None:
            columns = self.columns
            if self.has_tree:
                self._enhanced = Enhancer(
                    self.grammar, columns.readings, columns.heads, columns.relations
                ).enhance()
            else:
                self._enhanced = [[] for _ in columns.heads]
        return self._enhanced

    @property
    def tokens(self) -> tuple[Token, ...]:
        if self._tokens is None:
            segment, heads, relations = self.segment, self.columns.heads, self.columns.relations
            starts = [piece.offset for piece in self.pieces]
            pinned = [wanted.dependent for wanted in self.wanted if self.meets(wanted)]
            doubts = Doubts(Origin(self.stages), segment, heads, relations, starts, pinned)
            tokens = make_tokens(
                segment, self.columns.readings, self.labels, heads, relations, self.enhanced, doubts
            )
            # Another thread may have built a tree over its own by now.
            self._tokens = self._tokens or tokens
        return self._tokens

    @property
    def tree(self) -> Tree | None:
        if self._tree is None and self.has_tree:
            functions = [""] if len(self.pieces) == 1 else ["HEAD"] + ["FRAGMENT"] * (len(self.pieces) - 1)
            trees = list(map(self._tree_of, self.pieces, self.roots, functions))
            if len(trees) > 1:
                trees = [
                    Tree(trees[0].category, "", self.score, 0, len(self.tokens), tuple(trees), robust=True)
                ]
            self._tree = trees[0]
        return self._tree

    def _tree_of(self, piece: Piece, root: ParsePath, function: str) -> Tree:
        models, confidence = self.stages.tools.models, None
        if piece.strategy and models.path:
            confidence = EdgeScorer(models.model, RuleReader(self.grammar, self.machine(piece))).confidence
        return TreeBuilder(self.grammar, self.tokens, piece.offset, confidence).build(
            root, function, root.score
        )


def _keeping(dependencies: Sequence[Dependency], graph: WordGraph) -> Permission:
    """Permits any change but one that undoes a wanted dependency."""
    wanted = {dependency.dependent: dependency for dependency in dependencies}

    def permits(word: int, head: int, relation: str) -> bool:
        kept = wanted.get(word)
        return (
            kept is None
            or (kept.head == head and kept.accepts(relation))
            or not (
                kept.head == graph.basic.heads[word - 1] and kept.accepts(graph.basic.relations[word - 1])
            )
        )

    return permits
