"""What the public sources say about each lemma, as counts of named observations."""

from collections import Counter, defaultdict

from attrs import Factory, define


@define
class Observations:
    """One source's evidence for one lemma. A count is read as a share of `total`."""

    total: int = 0
    counts: Counter[str] = Factory(Counter)


@define
class Evidence:
    # By (the source's word class, lemma), such as ("treebank NOUN", "park").
    lemmas: dict[tuple[str, str], Observations] = Factory(lambda: defaultdict(Observations))
    # How often each lemma was met in running text.
    frequencies: Counter[tuple[str, str]] = Factory(Counter)
    # (word class, form, lemma) for irregular forms whose tag is not stated.
    exceptions: list[tuple[str, str, str]] = Factory(list)
    # For each (word class, form, tag), how often it had each lemma.
    forms: dict[tuple[str, str, str], Counter[str]] = Factory(lambda: defaultdict(Counter))
