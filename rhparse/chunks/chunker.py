"""Runs the layers of shallow rules, and builds the chunk lattice."""

from rhparse.chunks.matcher import Matcher
from rhparse.core.encodings import HEAD, NO_FUNCTION, NO_WORD, READING_BITS, READINGS_PER_TOKEN, WORD_BITS
from rhparse.core.machine import Machine
from rhparse.core.openings import RULE_SETS, Openings
from rhparse.core.paths import ParsePath
from rhparse.core.tables import Layer, PatternRule
from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import Lexicon

# An off-best reading is chunked again with this many of the best chunks on each side of its own.
CONTEXT_CHUNKS = 2
# A repeating layer stops here even if its rules go on matching, and so chunks stay shallow.
MAX_ROUNDS = 8
# The score of an off-best chunk, by what the tests say of its offer: -1, 0 or +1.
WITHHELD, OFF_BEST, FAVOURED = -2, -1, 1


class Chunker:
    def __init__(
        self, grammar: Grammar, lexicon: Lexicon, machine: Machine, preferences: bool, takes_all: bool
    ) -> None:
        """With `takes_all`, the lattice also has the offers that tests would withhold."""
        self.takes_all = takes_all
        self.offer_tests = grammar.choices.offers if preferences else {}
        # For each off-best chunk that carries a change: the rule or tag offered, and the word in question.
        self.origins: dict[ParsePath, tuple[str, int]] = {}
        # Every offer: the same, then the best chunk that it challenges, and its score.
        self.judged: list[tuple[str, int, ParsePath, int]] = []
        rules = grammar.shallow
        self.word_category = rules.word_category
        self.word_layers = rules.word_layers
        self.chunk_layers = rules.chunk_layers
        self.sieve = rules.sieve
        self.lexicon = lexicon
        self.machine = machine
        self.content_functions = grammar.symbols.content_functions
        self.matcher = Matcher(machine)
        # The offered rules that matched while the best chunks were built, with their positions.
        self.offers: list[tuple[PatternRule, int]] = []
        self.collecting = False
        # The one offer that is taken up in this run.
        self.taken: PatternRule | None = None
        self.taken_position = -1
        # In `first`: the rules that could match anywhere in the row that was last surveyed.
        self.anywhere = Openings()

    def correct_words(self) -> list[tuple[int, int]]:
        """Run the word layers on the machine's scene. Returns (rule number, position) for each change."""
        changes: list[tuple[int, int]] = []
        words = self.words()
        self.survey(words)
        for layer in self.word_layers:
            if self.anywhere.first[layer.rule_set] & layer.bits:
                self.correct(layer, words, changes)
        return changes

    def chunk(self) -> tuple[list[ParsePath], list[ParsePath]]:
        """The best chunks of the machine's scene, which tile it, and the off-best ones."""
        scene = self.machine.scene
        words = self.words()
        self.offers = []
        self.taken = None
        self.collecting = True
        best = self.run_between(words, 0, scene.length)
        self.collecting = False
        others: list[ParsePath] = []
        for word in range(READINGS_PER_TOKEN * scene.length):
            if word & (READINGS_PER_TOKEN - 1) and scene.readings[word] is not None:
                position = word >> READING_BITS
                usual = words[position]
                scene.varied = word
                words[position] = self.word(word)
                self.vary(best, words, position, scene.reading(word).tag, others)
                scene.varied = NO_WORD
                words[position] = usual
        for rule, position in self.offers:
            self.taken = rule
            self.taken_position = position
            self.vary(best, words, position, rule.name, others)
        self.taken = None
        for position, names in scene.offered_cuts.items():
            for name in names:
                self.vary_by_cut(best, words, position, name, others)
        return best, others

    def words(self) -> list[ParsePath]:
        return [self.word(position << READING_BITS) for position in range(self.machine.scene.length)]

    def word(self, word: int) -> ParsePath:
        return self.sifted(ParsePath().of_word(self.machine.category_of(word, self.word_category), word))

    def sifted(self, item: ParsePath) -> ParsePath:
        kind = self.machine.kind_of(self.machine.scene.reading(item.head))
        item.openings = self.sieve.of(kind, item.category)
        return item

    def survey(self, items: list[ParsePath]) -> None:
        """Most layers have nothing to do in most rows, and are then passed over."""
        anywhere, following = self.anywhere, self.sieve.end
        anywhere.first[:] = [0, 0, 0, 0, 0, 0]
        for item in reversed(items):
            openings = item.openings
            if openings is not None:
                for rule_set in range(RULE_SETS):
                    anywhere.first[rule_set] |= openings.first[rule_set] & following.second[rule_set]
                following = openings

    def candidates(self, layer: Layer, items: list[ParsePath], index: int) -> int:
        """The layer's rules that could match from this item on. Its first rule has the lowest bit."""
        item = items[index]
        likely = item.openings.first[layer.rule_set] & layer.bits if item.openings is not None else 0
        if likely == 0:
            return 0
        if index + 1 == len(items):
            return (likely & self.sieve.end.second[layer.rule_set]) >> layer.shift
        item = items[index + 1]
        return (
            (likely & item.openings.second[layer.rule_set]) >> layer.shift if item.openings is not None else 0
        )

    def correct(self, layer: Layer, words: list[ParsePath], changes: list[tuple[int, int]]) -> None:
        """Apply a layer of word rules. Each match is seen by the matches after it."""
        scene = self.machine.scene
        for index in range(len(words)):
            likely = self.candidates(layer, words, index)
            if likely == 0:
                continue
            # A change to this word lets in no rule that its first category could not start.
            rules = None
            for number in range(len(layer.rules)):
                if (likely >> number % WORD_BITS) & 1 == 0:
                    continue
                rule = layer.rules[number]
                if (rules is not None and rule not in rules) or self.matcher.match(rule, words, index) < 0:
                    continue
                if rules is None:
                    rules = layer.rules_for(words[index], self.machine)
                position = self.matcher.head
                reading = scene.reading(position << READING_BITS)
                if rule.cuts and rule.offered:
                    scene.offered_cuts.setdefault(position + 1, []).append(rule.name)
                    continue
                if rule.cuts:
                    scene.cuts.append(position + 1)
                elif rule.facts:
                    scene.replace(position, self.lexicon.with_facts(reading, rule.facts))
                elif rule.tag != reading.tag:
                    reading = self.lexicon.reading(self.lexicon.word_type(reading.text), rule.tag)
                    if rule.offered:
                        scene.offer(position, reading)
                    else:
                        scene.replace(position, reading)
                else:
                    continue
                changes.append((rule.number, position))
                words[position] = self.word(position << READING_BITS)
                likely = self.candidates(layer, words, index)
                self.survey(words)

    def run_between(self, words: list[ParsePath], start: int, end: int) -> list[ParsePath]:
        """No chunk spans a cut."""
        if not self.machine.scene.cuts:
            return self.run_layers(words[start:end])
        chunks: list[ParsePath] = []
        for cut in sorted(self.machine.scene.cuts):
            if start < cut < end:
                chunks += self.run_layers(words[start:cut])
                start = cut
        return chunks + self.run_layers(words[start:end])

    def run_layers(self, items: list[ParsePath]) -> list[ParsePath]:
        self.survey(items)
        for layer in self.chunk_layers:
            for _ in range(MAX_ROUNDS if layer.repeats else 1):
                if self.anywhere.first[layer.rule_set] & layer.bits == 0:
                    break
                before = items
                items = self.run_layer(layer, items)
                if items is not before:
                    self.survey(items)
                if len(items) == len(before):
                    break
        return items

    def run_layer(self, layer: Layer, items: list[ParsePath]) -> list[ParsePath]:
        """From left to right, the first rule that matches builds its chunk."""
        chunks: list[ParsePath] | None = None
        index = 0
        while index < len(items):
            item = items[index]
            following = index + 1
            likely = self.candidates(layer, items, index)
            for number in range(len(layer.rules) if likely else 0):
                if (likely >> number % WORD_BITS) & 1 == 0:
                    continue
                rule = layer.rules[number]
                passed_over = rule.offered and (rule is not self.taken or item.start != self.taken_position)
                if passed_over and not self.collecting:
                    continue
                end = self.matcher.match(rule, items, index)
                if end >= 0 and passed_over:
                    self.offers.append((rule, item.start))
                elif end >= 0:
                    # Most layers change nothing in most sentences, and then need no new list.
                    chunks = items[:index] if chunks is None else chunks
                    item = self.build(rule, items, index, end)
                    following = end
                    break
            if chunks is not None:
                chunks.append(item)
            index = following
        return items if chunks is None else chunks

    def build(self, rule: PatternRule, items: list[ParsePath], start: int, end: int) -> ParsePath:
        item = items[start]
        chunk = ParsePath().at(rule.category, item.start)
        for index in range(start, end):
            item = items[index]
            function = self.matcher.scratch.functions[index]
            takes_content = function in self.content_functions
            longer = ParsePath()
            longer.follow(chunk, item, function, takes_content)
            if function == HEAD and rule.category < 0:
                longer.category = item.category
            if function == HEAD or takes_content:
                rule.inherited.copy(item, longer)
            chunk = longer
        for setting in rule.settings:
            setting.apply(self.machine, chunk)
        chunk.rule = rule.number
        return self.sifted(chunk)

    def vary(
        self, best: list[ParsePath], words: list[ParsePath], position: int, name: str, others: list[ParsePath]
    ) -> None:
        """Chunk again around one changed word or taken offer, and keep the chunks that come out new."""
        at = 0
        chunk = best[0]
        while chunk.end <= position:
            at += 1
            chunk = best[at]
        worth = self.judge(name, words[position], chunk)
        if worth == WITHHELD and not self.takes_all:
            return
        window = best[max(0, at - CONTEXT_CHUNKS) : at + CONTEXT_CHUNKS + 1]
        first = window[0]
        last = window[len(window) - 1]
        varied = self.run_between(words, first.start, last.end)
        # Only the stretch between the nearest boundaries on which both chunkings agree is new.
        start = first.start
        end = last.end
        for chunk in varied:
            for usual in window:
                if usual.start == chunk.start and chunk.start <= position:
                    start = chunk.start
                if usual.end == chunk.end and position < chunk.end < end:
                    end = chunk.end
        self.add(
            [chunk for chunk in varied if start <= chunk.start < end],
            words[position],
            name,
            worth,
            window,
            others,
        )

    def vary_by_cut(
        self, best: list[ParsePath], words: list[ParsePath], position: int, name: str, others: list[ParsePath]
    ) -> None:
        for chunk in best:
            if chunk.start < position < chunk.end:
                worth = self.judge(name, words[position - 1], chunk)
                if worth == WITHHELD and not self.takes_all:
                    return
                halves = self.run_between(words, chunk.start, position)
                halves += self.run_between(words, position, chunk.end)
                self.add(halves, words[position - 1], name, worth, [chunk], others)

    def judge(self, name: str, word: ParsePath, usual: ParsePath) -> int:
        """The tests of an offer see its word, and the best chunk that holds it."""
        tests = self.offer_tests.get(name)
        verdict = 0
        if tests is not None:
            self.machine.focus(word, usual, NO_FUNCTION)
            verdict = tests.score(self.machine)
        worth = OFF_BEST if verdict == 0 else FAVOURED if verdict > 0 else WITHHELD
        self.judged.append((name, word.head, usual, worth))
        return worth

    def add(
        self,
        chunks: list[ParsePath],
        word: ParsePath,
        name: str,
        worth: int,
        usual: list[ParsePath],
        others: list[ParsePath],
    ) -> None:
        """One change has one score, however many chunks it alters. The chunk with its word carries it."""
        for chunk in chunks:
            carries = chunk.start <= word.start < chunk.end
            score = worth if carries else 0
            if not is_known(chunk, score, usual) and not is_known(chunk, score, others):
                if chunk.reference is None:
                    chunk = ParsePath().of_word(chunk.category, chunk.head)
                chunk.score = score
                others.append(chunk)
                if carries:
                    self.origins[chunk] = (name, word.head)


def is_known(chunk: ParsePath, score: int, chunks: list[ParsePath]) -> bool:
    """Whether there is a chunk as good already, which differs only inside."""
    for other in chunks:
        if (
            other.head == chunk.head
            and other.category == chunk.category
            and other.start == chunk.start
            and other.end == chunk.end
            and other.score >= score
        ):
            return True
    return False
