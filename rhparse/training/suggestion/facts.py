"""The simple conditions that hold of an arc, as rule text. A suggested test is a few of them together."""

from rhparse.core.encodings import best_word, position_of
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Reading, Scene
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import quoted
from rhparse.dsl.symbols import LETTERS


def depends_on_length(fact: str) -> bool:
    return fact.startswith(("next", "not next", "length", "ref has"))


def lemma_in(fact: str) -> str | None:
    """The lemma, if the fact is that a word has one."""
    _, found, lemma = fact.partition(" is lemma ")
    return lemma[1:-1].replace('\\"', '"').replace("\\\\", "\\") if found else None


class Facts:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._features: dict[Reading, list[str]] = {}
        self._tags_and_parts = {*grammar.symbols.tags, *grammar.symbols.parts}

    def features(self, reading: Reading) -> list[str]:
        if reading not in self._features:
            facts = int.from_bytes(reading.facts, "little")
            self._features[reading] = [
                name
                for name, fact in self._grammar.symbols.features.items()
                if (facts & ~LETTERS) >> fact & 1
            ]
        return self._features[reading]

    def of(self, scene: Scene, path: ParsePath, ref: ParsePath) -> list[str]:
        grammar = self._grammar
        facts = [
            f"category is {grammar.category_names[ref.category]}",
            f"parent is {grammar.category_names[path.category]}",
        ]
        for subject, word in (("head", path.head), ("ref", ref.head), ("ref.content", ref.content)):
            if word >= 0 and (subject != "ref.content" or word != ref.head):
                reading = scene.reading(word)
                facts += [f"{subject}.{feature}" for feature in self.features(reading)]
                facts.append(f"{subject} is lemma {quoted(reading.key)}")
        for subject, position in (("previous", ref.start - 1), ("first", ref.start), ("next", ref.end)):
            if not 0 <= position < scene.length:
                facts.append(f"not {subject} exists")
            elif position != position_of(ref.head):
                reading = scene.reading(best_word(position))
                kinds = [feature for feature in self.features(reading) if feature in self._tags_and_parts]
                facts += [f"{subject}.{kind}" for kind in kinds]
                if not reading.key.isalnum():
                    facts.append(f"{subject} is {quoted(reading.key)}")
        for name, number in grammar.symbols.functions.items():
            if number and path.load(number, 1):
                facts.append(f"seen {name}")
            if number and ref.load(number, 1):
                facts.append(f"ref has {name}")
        length = ref.end - ref.start
        facts += ["length < 2"] if length < 2 else ["length > 6"] if length > 6 else []
        if path.head >= 0:
            distance = ref.start - position_of(path.head)
            facts += (
                ["head.next == first"] if distance == 1 else ["ref precedes head"] if distance < 0 else []
            )
            facts += [f"distance(head, first) > {bound}" for bound in (1, 4, 9) if distance > bound]
            for name, words in zip(grammar.symbols.lists, scene.reading(path.head).lists, strict=True):
                if scene.reading(ref.head).key in words:
                    facts.append(f"ref in head.{name}")
        return facts
