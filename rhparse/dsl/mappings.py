"""Compiles the mappings from trees to UD and Penn labels."""

from attrs import frozen

from rhparse.core.program import NO
from rhparse.dsl.blocks import arc_context
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.subjects import Context
from rhparse.dsl.symbols import OTHER_WORD
from rhparse.dsl.syntax import Node
from rhparse.support.errors import suggestion

# Where a dependent attaches. A number of 0 or more is a subject.
TO_HEAD, TO_NEXT, TO_PREVIOUS, TO_ABOVE = -1, -2, -3, -4
TARGETS = {"next": TO_NEXT, "previous": TO_PREVIOUS, "above": TO_ABOVE}
# What the pass after the parse needs to know of a word.
ENHANCED_FACTS = (
    "relative",
    "subject_controller",
    "object_gap",
    "stranded",
    "adverbial_antecedent",
    "unknown_marker",
    "gives",
    "recipient",
)


@frozen
class Choices:
    """A program whose result indexes the labels. The last label is the default."""

    address: int
    labels: list[str]
    targets: list[int]
    # For each label, the others that its line offers.
    others: list[tuple[str, ...]]

    @property
    def offered(self) -> list[str]:
        return [*self.labels, *(label for others in self.others for label in others)]


@frozen
class Agreement:
    features: list[str]
    # The values that stand where the controller has none.
    defaults: dict[str, str]
    controllers: frozenset[str]
    through: frozenset[str]
    address: int


@frozen
class Mappings:
    relations: dict[int, Choices]
    # The same as the converter reads them: a program, and the label, target and others of each result.
    relation_outcomes: dict[int, tuple[int, list[tuple[str, int, tuple[str, ...]]]]]
    penn: dict[int, Choices]
    upos: Choices
    morphology: list[tuple[str, Choices]]
    agreement: Agreement | None
    # The facts of a word that those three ask about, and the patterns that they try on it.
    label_facts: int
    label_patterns: list[int]
    relation_names: frozenset[str]
    # A program for each of ENHANCED_FACTS.
    enhanced: dict[str, int]
    # What the robust stage's rules tell apart within a category.
    subtypes: Choices
    tree_facts: dict[str, dict[str, int]]
    # The mark that closes each opening one. None where marks stay as the mappings attach them.
    paired_marks: dict[str, str] | None
    # The tags of the marks that end what stands before them.
    stop_tags: frozenset[str]


def compile_mappings(declarations: Declarations, conditions: Conditions) -> Mappings:
    symbols = conditions.symbols
    in_tree = arc_context("an output mapping")
    of_word = conditions.word_context("a word's UD labels", "relation", "tree_facts")

    written: dict[int, list[Node]] = {function: [] for function in symbols.functions.values()}
    for node in [*declarations.all("relation"), *declarations.all("relation_extension")]:
        for function in map(symbols.function, node.all("NAME")):
            written[function] = node.all("choice") + (written[function] if node.kind != "relation" else [])
    relations = {
        function: _choices(lines, "relation", "dep", in_tree, conditions)
        for function, lines in written.items()
    }
    # Without a mapping a phrase keeps its own name, and a word has only its tag.
    unbracketed = {OTHER_WORD, *(node.name for node in declarations.all("word"))}
    penn = {
        category: _choices([], "penn", "" if name in unbracketed else name, in_tree, conditions)
        for name, category in symbols.categories.items()
    }
    for node in declarations.all("penn"):
        choices = _choices(node.all("choice"), "penn", "", in_tree, conditions)
        penn.update({category: choices for name in node.all("NAME") for category in symbols.members(name)})
    morphology = [
        (node.name, _choices(node.all("choice"), "morphology", "", of_word, conditions))
        for node in sorted(declarations.all("morphology"), key=lambda node: node.name.lower())
    ]
    agreement = None
    if declared := declarations.single("agreement"):
        features, controllers, through = (strings.texts() for strings in declared.all("strings"))
        address = conditions.optional(declared.get("when"), of_word)
        defaults = {
            name: value for name, _, value in (feature.partition("=") for feature in features) if value
        }
        names = [feature.partition("=")[0] for feature in features]
        agreement = Agreement(names, defaults, frozenset(controllers), frozenset(through), address)
    declared = declarations.single("upos")
    upos = _choices(declared.all("choice") if declared else [], "upos", "X", of_word, conditions)
    labelling = [each.address for each in (upos, agreement, *dict(morphology).values()) if each]
    conditions.program.answer_by_kind(*labelling)
    labels = frozenset(["root", *(label for choices in relations.values() for label in choices.offered)])
    declared = declarations.single("subtypes")
    subtypes = _choices(declared.all("choice") if declared else [], "subtypes", "", in_tree, conditions)
    enhanced = _enhanced(declarations, conditions)
    outcomes = {
        function: (choices.address, list(zip(choices.labels, choices.targets, choices.others, strict=True)))
        for function, choices in relations.items()
    }
    return Mappings(
        relations,
        outcomes,
        penn,
        upos,
        morphology,
        agreement,
        conditions.program.own_facts(*labelling),
        conditions.program.patterns_tried(*labelling),
        labels,
        enhanced,
        subtypes,
        conditions.tree_facts,
        _paired_marks(declarations, conditions),
        _stop_tags(declarations, conditions),
    )


def _paired_marks(declarations: Declarations, conditions: Conditions) -> dict[str, str] | None:
    pairs: dict[str, str] = {}
    for node in declarations.all("punctuation"):
        for string in (string for strings in node.all("strings") for string in strings.children):
            marks = string.text.split()
            if len(marks) == 2:
                pairs[marks[0]] = marks[1]
            else:
                conditions.report.error(string, "a pair is two marks", 'Write it like "( )".')
    return pairs if declarations.all("punctuation") else None


def _stop_tags(declarations: Declarations, conditions: Conditions) -> frozenset[str]:
    clauses = (stops for node in declarations.all("punctuation") for stops in node.all("stops"))
    tags = [tag for stops in clauses for tag in stops.children[0].children]
    for tag in tags:
        if tag.text not in conditions.symbols.tags:
            advice = suggestion(tag.text, conditions.symbols.tags, "'stops' names the tags of marks.")
            conditions.report.error(tag, f"unknown tag '{tag.text}'", advice)
    return frozenset(tag.text for tag in tags)


def _enhanced(declarations: Declarations, conditions: Conditions) -> dict[str, int]:
    programs = dict.fromkeys(ENHANCED_FACTS, NO)
    for node in declarations.all("enhanced"):
        if node.name not in ENHANCED_FACTS:
            advice = suggestion(node.name, ENHANCED_FACTS, f"They are {', '.join(ENHANCED_FACTS)}.")
            conditions.report.error(node.label, f"unknown fact '{node.name}'", advice)
        programs[node.name] = conditions.optional(
            node, conditions.word_context("'enhanced'", "relation", "tree_facts")
        )
    return programs


def _choices(written: list[Node], kind: str, default: str, where: Context, conditions: Conditions) -> Choices:
    cases, targets = [], []
    others = [tuple(label.text for label in choice.all("STRING")[1:]) for choice in written]
    for number, choice in enumerate(written):
        when, target = choice.find("when"), choice.find("target")
        cases.append((when.only if when else None, number))
        if kind in ("relation", "upos") and any(
            label.split() != [label] for label in (choice.name, *others[number])
        ):
            conditions.report.error(choice, "a UD label is one word", 'Write it like "nsubj:pass".')
        if others[number] and kind != "relation":
            conditions.report.error(choice, "only a relation can offer other labels", "Remove 'or ...'.")
        if target is None:
            targets.append(TO_HEAD)
        elif kind != "relation":
            conditions.report.error(target, "only a relation has a target", "Remove 'to ...'.")
        else:
            named = TARGETS.get(".".join(target.only.texts()))
            targets.append(named or conditions.subjects.whole(target.only.children, where).index)
    address = conditions.first_that_holds(cases, len(written), where)
    return Choices(
        address, [*(choice.name for choice in written), default], [*targets, TO_HEAD], [*others, ()]
    )
