"""Runs the two perceptrons over a sentence."""

from pathlib import Path

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.tags.first_format.features import Sheets
from rhparse.tags.first_format.model import PerceptronModel
from rhparse.tags.first_format.perceptron import Perceptron
from rhparse.tags.first_format.templates import passes

# The margin that training asked for, in the perceptrons' scores.
MARGIN = 200


class PerceptronScorer:
    def __init__(self, path: Path, grammar: Grammar, lexicon: Lexicon) -> None:
        model = PerceptronModel.read(path)
        self.tags = model.tags
        self.unit = MARGIN
        self._watched = model.watched
        self._tables = [weights.table(len(model.tags)) for weights in (model.backward, model.forward)]
        self._sheets = Sheets(grammar, lexicon, model.sure_words)
        # The pairs of passes that no thread is using.
        self._idle: list[tuple[Perceptron, Perceptron]] = []

    def run(
        self, words: list[WordType], glued: list[bool], margin: int
    ) -> tuple[list[int], list[tuple[int, int, int]]]:
        sheet = self._sheets.of(words)
        taken = backward, forward = self._take_passes()
        # The second pass seldom moves a score by more than a margin, so a clearer first pass is final.
        backward.tag(sheet, len(words), margin + MARGIN)
        result = forward.tag(sheet, len(words), margin)
        self._idle.append(taken)
        return result

    def _take_passes(self) -> tuple[Perceptron, Perceptron]:
        try:
            return self._idle.pop()
        except IndexError:
            fresh = passes(self._watched)
            for perceptron, table in zip(fresh, self._tables, strict=True):
                perceptron.use(table)
            return fresh
