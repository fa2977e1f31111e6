"""Runs a model's network over a sentence."""

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.tags.choices import Choices
from rhparse.tags.model import TaggerModel
from rhparse.tags.network import Layer, Network, Vectors
from rhparse.tags.traits import Traits

# One margin, in the network's scores: odds of about five to one.
MARGIN = 1650


class NetworkScorer:
    def __init__(self, model: TaggerModel, grammar: Grammar, lexicon: Lexicon) -> None:
        self.tags = model.tags
        self.unit = MARGIN
        self.grammar = grammar
        self.lexicon = lexicon
        self.choices = Choices(grammar, model.tags, model.sure_words, model.attested)
        self.vectors = Vectors(model.keys, model.vectors, model.contexts)
        self.layers = [Layer(weights, biases) for weights, biases in model.layers]
        # The networks that no thread is using.
        self.idle: list[Network] = []

    def run(
        self, words: list[WordType], glued: list[bool], margin: int
    ) -> tuple[list[int], list[tuple[int, int, int]]]:
        try:
            network = self.idle.pop()
        except IndexError:
            network = Network(Traits(self.grammar, self.lexicon), self.vectors, self.layers)
        for word in words:
            if word.described_by is not self:
                word.attributes, word.choices = network.vector_of(word), self.choices.of(word)
                word.described_by = self
        result = network.tag(words, glued, margin)
        self.idle.append(network)
        return result
