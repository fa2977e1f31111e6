"""The order among paths of one length, and the buckets that keep only the best of them."""

from functools import cmp_to_key

from rhparse.core.paths import ParsePath
from rhparse.core.tables import Mask

NONE, SAFE, PAPER = 0, 1, 2
MODES = {"none": NONE, "safe": SAFE, "paper": PAPER}
# In `paper` mode a path this far below a longer or shorter one is dropped.
PAPER_MARGIN = 5
NO_MARGIN = 1_000_000
# Counts are floating-point numbers, which are exact up to here.
MAX_COUNT = 1e15
MAX_TOTAL = 1e100
# Unrelated primes, so that the signatures of different paths seldom collide.
HEAD_FACTOR, CONTENT_FACTOR, STATE_FACTOR = 104729, 7919, 613


def precedes(one: ParsePath, other: ParsePath) -> bool:
    """Whether `one` wins: by constraints met, by score, by low attachment, and last by arc order."""
    if one.merit != other.merit:
        return one.merit > other.merit
    if one.score != other.score:
        return one.score > other.score
    if one.distance != other.distance:
        return one.distance < other.distance
    return arc_order(one, other) < 0


def best_first(paths: list[ParsePath]) -> list[ParsePath]:
    return sorted(paths, key=cmp_to_key(compare))


def compare(one: ParsePath, other: ParsePath) -> int:
    return -1 if precedes(one, other) else 1


def arc_order(one: ParsePath, other: ParsePath) -> int:
    """Compare two paths over the same words at the first arc where they differ."""
    if one.arc < 0 or other.arc < 0:
        # Rival chunks, or phrases that no arc ends: the earlier head, and then its better reading.
        return one.head - other.head
    while one.arcs > other.arcs and one.previous is not None:
        one = one.previous
    while other.arcs > one.arcs and other.previous is not None:
        other = other.previous
    while one.previous is not other.previous and one.previous is not None and other.previous is not None:
        if one.arcs == 1:
            # Paths from two searches share not even their empty beginning.
            break
        one = one.previous
        other = other.previous
    if one.arc != other.arc:
        return one.arc - other.arc
    if one.end != other.end or one is other:
        return other.end - one.end
    return arc_order(one.child(), other.child())


def goes_on_alike(one: ParsePath, other: ParsePath) -> bool:
    return one.state == other.state and one.pending == other.pending and one.open_wants == other.open_wants


class Agenda:
    """Paths by the position at which they end. Each bucket is a list linked through `ParsePath.link`."""

    def __init__(self, mode: int, keep: int, size: int) -> None:
        self.mode = mode
        self.keep = keep
        self.buckets: list[ParsePath | None] = [None] * size
        self.furthest = 0
        # A spare for the invocation that uses this agenda.
        self.origin = ParsePath()

    def admit(self, path: ParsePath, live: Mask, finished: bool) -> bool:
        """Add a path, unless `keep` better ones that no later test can tell from it are there."""
        end = path.end
        if self.mode != NONE:
            better = 0
            alike = 0
            worst: ParsePath | None = None
            signature = live.digest(path) + HEAD_FACTOR * path.head + CONTENT_FACTOR * path.content
            path.signature = signature = signature if finished else signature + STATE_FACTOR * path.state
            other = self.buckets[end]
            while other is not None and alike < self.keep:
                if (
                    other.signature == signature
                    and other.head == path.head
                    and other.content == path.content
                    and (finished or goes_on_alike(other, path))
                    and live.agree(other, path)
                ):
                    alike += 1
                    better += precedes(other, path)
                    if worst is None or precedes(worst, other):
                        worst = other
                other = other.link
            if alike >= self.keep and worst is not None:
                path.total = worst.total = min(worst.total + path.total, MAX_TOTAL)
                if worst.score == path.score and worst.merit == path.merit:
                    path.count = worst.count = min(worst.count + path.count, MAX_COUNT)
                if better == alike:
                    return False
                self.remove(worst)
        path.link = self.buckets[end]
        self.buckets[end] = path
        self.furthest = max(self.furthest, end)
        return True

    def remove(self, path: ParsePath) -> None:
        other = self.buckets[path.end]
        if other is path:
            self.buckets[path.end] = path.link
        while other is not None:
            if other.link is path:
                other.link = path.link
            other = other.link
        path.link = None

    def take(self, end: int, paths: list[ParsePath]) -> None:
        """Empty a bucket into a list."""
        path = self.buckets[end]
        self.buckets[end] = None
        while path is not None:
            paths.append(path)
            following = path.link
            path.link = None
            path = following

    def prune_like_the_paper(self, paths: list[ParsePath], margin: int) -> list[ParsePath]:
        """Of paths sorted by length, drop those with better ones of their length or far below the best."""
        top = -NO_MARGIN
        for path in paths:
            top = max(top, path.score)
        kept = []
        group = 0
        for path in paths:
            other = paths[group]
            while other.end < path.end:
                group += 1
                other = paths[group]
            better = 0
            for index in range(group, len(paths)):
                other = paths[index]
                if other.end > path.end or better >= self.keep:
                    break
                better += other.score > path.score
            if better < self.keep and path.score > top - margin:
                kept.append(path)
        return kept
