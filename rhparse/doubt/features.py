"""Names what bears on whether a word is attached rightly. A model has a weight for each name."""

from collections.abc import Iterator

from rhparse.doubt.evidence import Evidence, WordEvidence

# The dependents whose spelling says what kind of phrase a word heads.
MARKERS = ("case", "mark", "cc")
LARGEST_BAND = 5
DISSENT_BANDS = 10
# Margins above this are not told apart for each relation.
CLOSE_MARGIN = 3
# Tags that begin with the same letters are of one kind.
TAG_PREFIX = 2
_NOBODY = WordEvidence("", "", "", 0, "", False)


def features_of(evidence: Evidence) -> Iterator[list[str]]:
    words = [_NOBODY, *evidence.words, _NOBODY]
    dependents: list[list[WordEvidence]] = [[] for _ in words]
    for word in evidence.words:
        dependents[word.head].append(word)
    length, ties, last = _band(len(evidence.words)), _band(evidence.ties), evidence.words[-1].tag
    for number, word in enumerate(evidence.words, 1):
        head, before, after = words[word.head], words[number - 1], words[number + 1]
        relation, tag, margin = word.relation, word.tag, min(word.margin, CLOSE_MARGIN)
        side = "<" if word.head < number else ">"
        marker = next((each.spelling for each in dependents[number] if each.relation in MARKERS), "")
        between = words[min(number, word.head) + 1 : max(number, word.head)] if word.head else ()
        yield [
            "any",
            f"ties {ties}",
            f"relation {relation}",
            f"status {relation} {evidence.status} {word.is_relaxed}",
            f"length {relation} {length}",
            f"last {relation} {last}",
            # The record of this kind of arc.
            f"reach {relation} {side} {word.head and _band(abs(word.head - number))}",
            f"tag {relation} {tag}",
            f"tags {relation} {tag} {side} {head.tag}",
            f"word {relation} {word.spelling}",
            f"marker {relation} {marker} {head.tag[:1]}",
            f"size {relation} {_band(word.phrase_length)}",
            f"arc {' '.join(word.arc)}",
            f"arc-score {word.arc[1]} {word.arc_score}",
            f"rule {relation} {word.rule}",
            f"revision {word.revision}",
            f"head-relation {relation} {head.relation}",
            f"head-lemma {relation} {head.lemma}",
            f"head-arc {relation} {head.arc[1]} {head.arc[2]}",
            *{f"dependent {relation} {each.relation}" for each in dependents[number]},
            *{f"sibling {relation} {each.relation}" for each in dependents[word.head] if each is not word},
            # Its surroundings.
            f"tag-before {relation} {side} {before.tag}",
            f"tag-after {relation} {side} {after.tag}",
            f"tags-around {relation} {before.tag} {tag} {after.tag}",
            f"word-before {relation} {before.spelling}",
            f"word-after {relation} {after.spelling}",
            *{f"between {relation} {each.tag[:TAG_PREFIX]}" for each in between},
            # How sure its tag is, and those near it.
            f"guessed {tag} {word.is_guessed}",
            f"off-best {word.is_off_best} {len(word.other_tags)}",
            f"head-off-best {relation} {head.is_off_best} {len(head.other_tags)}",
            f"lead {word.tag_lead} {word.is_off_best}",
            f"head-lead {head.tag_lead}",
            f"lead-around {min(before.tag_lead, after.tag_lead)}",
            *(f"other-tag {tag} {other}" for other in word.other_tags),
            *(f"head-other-tag {head.tag} {other}" for other in head.other_tags),
            # The rival parses.
            f"margin {word.margin}",
            f"head-margin {head.margin}",
            f"close {relation} {margin}",
            f"dissent {int(word.dissent * DISSENT_BANDS)} {word.dissent > 0}",
            f"rival {relation} {word.rival_relation} {margin} {word.rival_head == word.head}",
        ]


def _band(count: int) -> int:
    """0, 1, 2 to 3, 4 to 7, and so on."""
    return min(count.bit_length(), LARGEST_BAND)
