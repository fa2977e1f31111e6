"""Makes a tree that the parser did not just build ready for searching: a treebank's, or a stored one."""

from collections.abc import Sequence
from functools import cache

from attrs import evolve

from rhparse.core.encodings import MAX_TOKENS
from rhparse.core.machine import Machine
from rhparse.core.scene import Reading, Scene
from rhparse.inputs.conllu import DEPREL, DEPS, FEATS, LEMMA, UPOS, XPOS, ConlluSentence
from rhparse.inputs.segment import Segment
from rhparse.pipeline.run import Run
from rhparse.pipeline.stages import Stages
from rhparse.support.errors import RhparseError
from rhparse.trees.matching import Surroundings, WordGraph
from rhparse.trees.tree import Token


def gold_tokens(segment: Segment) -> list[Token]:
    if segment.rows is None:
        raise RhparseError(f"{segment.file or 'the text'}: --gold needs CoNLL-U input; see --input")
    heads = ConlluSentence(segment, segment.rows).heads()
    return [
        Token(
            word,
            segment.offset + start,
            segment.offset + end,
            row[LEMMA],
            row[UPOS],
            row[XPOS],
            "" if row[FEATS] == "_" else row[FEATS],
            head,
            row[DEPREL],
            row[DEPS],
        )
        for word, (start, end), row, head in zip(
            segment.words, segment.spans, segment.rows, heads, strict=True
        )
    ]


def graph_of(tokens: Sequence[Token], segment: Segment, stages: Stages) -> WordGraph:
    """A word's features are the lexicon's for its tag, or for the tagger's if the grammar lacks that tag."""
    readings: list[Reading] = []
    chunk_heads: list[bool] = []
    for start in range(0, len(tokens), MAX_TOKENS):
        part = segment.part(start, start + MAX_TOKENS) if len(tokens) > MAX_TOKENS else segment
        scene = Run(stages, part).scene
        chunk_heads += scene.chunk_heads
        for position, token in enumerate(tokens[start : start + MAX_TOKENS]):
            readings.append(_reading(token, scene.readings_at(position), stages))

    def machine() -> Machine:
        scene = Scene(readings, segment.glued)
        scene.chunk_heads = chunk_heads
        return Machine(stages.grammar.program, scene)

    surroundings = Surroundings(
        stages.lexicon,
        glued=lambda: segment.glued,
        machine=machine,
        labels=cache(lambda: [(token.upos, token.feats) for token in tokens]),
        enhanced=lambda: list(map(_edges, tokens)),
    )
    return WordGraph(
        readings, [token.head for token in tokens], [token.deprel for token in tokens], surroundings
    )


def with_lemmas(tokens: Sequence[Token], graph: WordGraph) -> list[Token]:
    """Where the treebank has no lemma, the lexicon's."""
    pairs = zip(tokens, graph.readings, strict=True)
    return [evolve(token, lemma=reading.lemma) if token.lemma == "_" else token for token, reading in pairs]


def _reading(token: Token, offered: list[Reading], stages: Stages) -> Reading:
    lexicon, grammar = stages.lexicon, stages.grammar
    reading = next((each for each in offered if each.tag == token.xpos), offered[0])
    if reading.tag != token.xpos and token.xpos in grammar.lexical.tags:
        reading = lexicon.reading(lexicon.word_type(reading.text), token.xpos)
    if token.lemma in ("_", reading.lemma):
        return reading
    # The classes that list lemmas are to see the given one.
    lemma, facts = grammar.tokens.normalise(token.lemma), int.from_bytes(reading.facts, "little")
    for (kind, words), fact in grammar.symbols.word_sets.items():
        if kind == "lemma":
            facts = facts & ~(1 << fact) | (lemma.lower() in words) << fact
    packed = facts.to_bytes(len(reading.facts), "little")
    return Reading(reading.text, reading.tag, lemma, packed, reading.lists, bytearray())


def _edges(token: Token) -> list[tuple[int, str]]:
    """Without enhanced dependencies, the basic one. Those of empty nodes are left out."""
    if token.deps == "_":
        return [(token.head, token.deprel)]
    edges = (edge.partition(":") for edge in token.deps.split("|"))
    return [(int(head[:9]), relation) for head, _, relation in edges if head.isascii() and head.isdigit()]
