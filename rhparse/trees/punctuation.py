"""Attaches punctuation by UD's own rules, once the words have their heads.

A mark goes to the highest word of the dependent unit beside it, a stop to the highest word that it can reach
on its left, and paired marks to the head of what they enclose. No mark's arc crosses another, or makes one
cross. Positions count from 0 here, and the root's head is -1.
"""

from rhparse.core.scene import Reading


def with_marks_attached(
    readings: list[Reading],
    heads: list[int],
    relations: list[str],
    pairs: dict[str, str],
    stop_tags: frozenset[str],
    settled: set[int],
    pinned: dict[int, int],
) -> list[int]:
    """`Punctuator.attach` for heads that count from 1."""
    positions = [head - 1 for head in heads]
    Punctuator(positions, relations, stop_tags).attach(readings, pairs, settled, pinned)
    return [head + 1 for head in positions]


class Punctuator:
    """Serves one tree, whose heads it changes in place."""

    def __init__(self, heads: list[int], relations: list[str], stop_tags: frozenset[str]) -> None:
        self.length = len(heads)
        self.stop_tags = stop_tags
        self.heads = heads
        self.relations = relations
        # A mark that is the root, or has dependents, counts as a word.
        self.is_mark = bytearray(self.length)
        # The head that each paired mark should have.
        self.enclosed: dict[int, int] = {}
        self.leftmost = list(range(self.length))
        self.rightmost = self.leftmost[:]
        self.is_projective = True

    def attach(
        self, readings: list[Reading], pairs: dict[str, str], settled: set[int], pinned: dict[int, int]
    ) -> None:
        """`pairs` gives the mark that closes each opening one. The marks in `settled` are left alone."""
        self.find_marks()
        self.measure()
        self.find_pairs(readings, pairs)
        start = 0
        while start < self.length:
            end = start
            while end < self.length and self.is_mark[end]:
                end += 1
            if end > start:
                self.attach_run(readings, start, end, settled)
            start = end + 1
        for mark, head in pinned.items():
            if self.is_mark[mark] and not self.dominates(mark, head):
                self.heads[mark] = head

    def find_marks(self) -> None:
        for position in range(self.length):
            head, relation = self.heads[position], self.relations[position]
            self.is_mark[position] = head >= 0 and relation == "punct"
        for head in self.heads:
            if head >= 0:
                self.is_mark[head] = False

    def measure(self) -> None:
        """Find the edges of each word's unit, marks apart."""
        for position in range(self.length):
            above = -1 if self.is_mark[position] else self.heads[position]
            while above >= 0:
                low, high = self.leftmost[above], self.rightmost[above]
                if position < low:
                    self.leftmost[above] = position
                elif position > high:
                    self.rightmost[above] = position
                above = self.heads[above]
        # Units that cross overlap at the edge of one of them.
        for position in range(self.length):
            head = self.heads[position]
            if head >= 0 and not self.is_mark[position]:
                low, high = min(head, position), max(head, position)
                for between in range(low + 1, high):
                    above = self.heads[between]
                    if not self.is_mark[between] and not low <= above <= high:
                        self.is_projective = False
                        return

    def find_pairs(self, readings: list[Reading], pairs: dict[str, str]) -> None:
        opened: list[tuple[int, str]] = []
        for position in range(self.length):
            if not self.is_mark[position]:
                continue
            reading = readings[position]
            depth = len(opened) - 1
            while depth >= 0 and opened[depth][1] != reading.text:
                depth -= 1
            if depth >= 0:
                self.enclose(opened[depth][0], position)
                del opened[depth:]
            elif reading.text in pairs:
                opened.append((position, pairs[reading.text]))

    def enclose(self, opening: int, closing: int) -> None:
        for position in range(opening + 1, closing):
            if not self.is_mark[position] and not opening < self.heads[position] < closing:
                self.enclosed.setdefault(opening, position)
                self.enclosed[closing] = position

    def attach_run(self, readings: list[Reading], start: int, end: int, settled: set[int]) -> None:
        """The marks between two words take their heads in order: up the left side, and down the right."""
        left, right = self.climb(start - 1, start, end), self.climb(end, start, end)
        sites = left + right[::-1]
        usual = len(left) - self.goes_left(left, right)
        chosen = [
            sites.index(self.enclosed[mark]) if self.enclosed.get(mark) in sites else -1
            for mark in range(start, end)
        ]
        earliest = 0
        for mark in range(start, end):
            site = chosen[mark - start]
            if site < 0:
                reading = readings[mark]
                site = len(left) - 1 if left and reading.tag in self.stop_tags else usual
                for later in chosen[mark - start :]:
                    if 0 <= later < site:
                        site = later
            earliest = max(earliest, site)
            if mark not in settled:
                self.heads[mark] = sites[earliest]

    def climb(self, word: int, start: int, end: int) -> list[int]:
        """The neighbour of a run of marks, and those above it that the run can reach."""
        sites: list[int] = []
        while 0 <= word < self.length:
            if not sites or self.is_projective or self.can_reach(word, start, end):
                sites.append(word)
            head = self.heads[word]
            if word < start and (self.rightmost[word] >= end or head >= end):
                break
            if word >= end and (self.leftmost[word] < start or head < start):
                break
            word = head
        return sites

    def can_reach(self, word: int, start: int, end: int) -> bool:
        """In a tree whose arcs cross, whether a run can hang from a word without adding to that."""
        for between in range(word + 1, start) if word < start else range(end, word):
            if not self.is_mark[between] and not self.dominates(word, between):
                return False
        for position in range(self.length):
            head = self.heads[position]
            low, high = min(head, position), max(head, position)
            spans_run = head >= 0 and not self.is_mark[position] and low < start and end <= high
            if spans_run and not low <= word <= high and not self.dominates(head, word):
                return False
        return True

    def dominates(self, above: int, word: int) -> bool:
        while word >= 0 and word != above:
            word = self.heads[word]
        return word == above

    def goes_left(self, left: list[int], right: list[int]) -> bool:
        if not left or not right:
            return not right
        before, after = left[len(left) - 1], right[len(right) - 1]
        if self.dominates(after, before):
            return True
        if self.dominates(before, after) or self.relations[after] == "conj":
            return False
        # Of two dependents after their head, the first takes the mark only if a mark opened it too.
        first = self.leftmost[before]
        return self.heads[before] > before or (first > 0 and self.is_mark[first - 1] == 1)
