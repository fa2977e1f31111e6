"""Says in plain words what kind of word a rule is about. Finer conditions are left to the rule itself."""

from collections.abc import Sequence

from rhparse.training.suggestion.facts import Fact, Kind

# A reason names this many words of a set, and counts the rest.
WORDS_NAMED = 3


def listed(words: Sequence[str]) -> str:
    quoted = [f"'{word}'" for word in words]
    if len(words) > WORDS_NAMED + 1:
        return f"{', '.join(quoted[:WORDS_NAMED])} or one of {len(words) - WORDS_NAMED} more"
    return " or ".join(quoted)


def a(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def described(
    facts: Sequence[Fact], subject: str, otherwise: str = "a word", steps_from: str | None = None
) -> str:
    """For instance: a noun marked place with 'from' after a verb.

    `steps_from` is what stands before `previous` and `next` where they are this word's neighbours.
    """

    def values(*kinds: Kind) -> list[str]:
        own = (fact for fact in facts if fact.subject == subject and not fact.negated)
        return [value for fact in own if fact.kind in kinds for value in fact.values]

    qualities = {
        "tagged": " or ".join(values(Kind.TAG)),
        "marked": " and ".join(values(Kind.FEATURE)),
        "that can be": " and ".join(values(Kind.POSSIBLE_TAG)),
        "with its own": " and ".join(values(Kind.DEPENDENT)),
    }
    said = [f"{how} {what}" for how, what in qualities.items() if what]
    parts = [" or ".join(map(a, values(Kind.PART))) or otherwise or "a word" * bool(said), *said]
    if words := values(Kind.LEMMA, Kind.SPELLING):
        parts = [listed(words)]
    if markers := values(Kind.FUNCTION_WORD):
        parts.append(f"with {listed(markers)}")
    prefix = f"{subject}." if steps_from is None else steps_from
    for step, side in (("previous", "after"), ("next", "before")):
        if any(fact.subject == prefix + step and not fact.negated for fact in facts):
            parts.append(f"{side} {described(facts, prefix + step)}")
    return " ".join(parts)


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def phrase(facts: Sequence[Fact]) -> str:
    """The reference of an arc, by its main word and any function word that heads it."""
    if not any(fact.subject == "ref.content" and not fact.negated for fact in facts):
        return described(facts, "ref", "a phrase", "")
    marker = described(facts, "ref", "")
    return described(facts, "ref.content", "a phrase", "") + f" with {marker}" * bool(marker)


def of(facts: Sequence[Fact], subject: str) -> str:
    head = described(facts, subject, "")
    return f" of {head}" * bool(head)
