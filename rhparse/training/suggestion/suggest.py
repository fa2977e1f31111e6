"""Suggests rules from gold trees, from one sentence and what is wanted of it, or from a list of terms."""

from collections.abc import Sequence

from rhparse.dsl.examples import Claim
from rhparse.inputs.segment import Segment
from rhparse.pipeline.constraints import ANY_RELATION, Constraints
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError
from rhparse.support.garbage import rare_collections
from rhparse.training.corpus import Item
from rhparse.training.explanation import constraints_of
from rhparse.training.results import OfferRecord, SuggestedRule, Suggestions
from rhparse.training.suggestion import terms
from rhparse.training.suggestion.from_gold import suggest_from_gold
from rhparse.training.suggestion.ladders import Reach
from rhparse.training.suggestion.offers import Fix, Fixer, Offer, choose
from rhparse.training.suggestion.variants import Variants
from rhparse.training.suggestion.witnesses import ALIKE, BROKEN, FIXED, Witnesses
from rhparse.training.suggestion.writing import Writer, apply_rules, replaced, tag_claim, write_suggestions
from rhparse.training.wanted import Readings, side_effects

__all__ = [
    "apply_rules",
    "narrowest_repair",
    "suggest_from_gold",
    "suggest_from_terms",
    "suggest_from_wants",
    "write_suggestions",
]


def suggest_from_wants(
    pipeline: Pipeline, segment: Segment, claims: list[Claim], limit: int, own: Sequence[Item] = ()
) -> Suggestions:
    """`own` are the user's sentences, which a rule should leave alone unless their gold says otherwise."""
    with rare_collections():
        return OneSentence(Variants(pipeline), segment, constraints_of(claims, segment, pipeline)).suggest(
            limit, Witnesses(pipeline, own)
        )


def narrowest_repair(pipeline: Pipeline, segment: Segment, claims: list[Claim], limit: int) -> str:
    """Rules that mend the sentence and name its words, tried on no other sentence."""
    with rare_collections():
        return OneSentence(Variants(pipeline), segment, constraints_of(claims, segment, pipeline)).narrowest(
            limit
        )


def suggest_from_terms(pipeline: Pipeline, name: str, text: str) -> Suggestions:
    writer, rules = Writer(pipeline), list[SuggestedRule]()
    for proposal in map(writer.named, terms.proposals_for(pipeline, terms.read_terms(pipeline, name, text))):
        rules.append(writer.record([proposal], writer.text(proposal, "")))
    # A term that the rule language cannot hold is an error here, and not in the project.
    Variants(pipeline).as_written("\n".join(rule["text"] for rule in rules))
    return {"rules": rules, "tried": len(rules), "las": {}}


class OneSentence:
    def __init__(self, variants: Variants, segment: Segment, constraints: Constraints) -> None:
        self._variants = variants
        self._pipeline = pipeline = variants.pipeline
        self._constraints = constraints
        self._best = pipeline.analyse(segment)
        # Once there is one: the fix, and the project with it written in.
        self.recommended: tuple[Fix, Pipeline] | None = None
        self._fixer = Fixer(variants, self._best, constraints, Readings(pipeline, self._best, constraints))

    def narrowest(self, limit: int) -> str:
        if self._obstacle():
            return ""
        fixes = next(self._fixer.fixes(limit), [])
        fixes = [fix for fix in fixes if fix.reach < Reach.WORDS_IN_CONTEXT] or fixes
        return self._worded(fixes[-1])["text"] if fixes else ""

    def suggest(self, limit: int, witnesses: Witnesses) -> Suggestions:
        for wanted in self._constraints.dependencies:
            if wanted.relation != ANY_RELATION and (wanted.relation == "root") != (wanted.head == 0):
                claim = wanted.written(self._best.segment.words)
                raise RhparseError(f"no tree can have {claim}; the root is root(ROOT, word)")
        if note := self._obstacle():
            return {"rules": [], "offers": [], "tried": 0, "las": {}, "note": note}
        records: list[OfferRecord] = []
        for fixes in self._fixer.fixes(limit):
            offers, recommended = choose(
                fixes, lambda fix: witnesses.effects(self._variants, fix.proposals, self._best, fix.parse)
            )
            if recommended and not self._holds_as_written(recommended.fix):
                continue
            records = [self._record(offer, offer is recommended) for offer in offers] or records
            if recommended:
                return {
                    "rules": [self._rule(recommended)],
                    "offers": records,
                    "tried": self._fixer.tried,
                    "las": {},
                }
        note = (
            "No rule is recommended: even the narrowest changes another sentence or an example."
            if records
            else "No rule is suggested: no tree has all that is wanted."
        )
        return {"rules": [], "offers": records, "tried": self._fixer.tried, "las": {}, "note": note}

    def _obstacle(self) -> str:
        best, wanted = self._best, self._constraints.dependencies
        if self._fixer.holds_in(best):
            return "No rule is needed: the best parse has what is wanted."
        if not best.has_tree:
            return "No rule is suggested: the sentence has no tree to mend. Leave out --robust none."
        if {each.dependent for each in best.wanted} & {
            each.dependent for each in wanted if not best.meets(each)
        }:
            place = self._pipeline.pins.of(best.segment.words)[0].node.place
            return f"No rule is suggested: the pin at {place} says otherwise. Change it, or delete it."
        return ""

    def _holds_as_written(self, fix: Fix) -> bool:
        rule = self._worded(fix)
        written = self._variants.as_written(rule["text"], rule["folder"])
        parse = written.analyse(self._best.segment)
        if self._fixer.holds_in(parse) and not side_effects(fix.parse, parse, []):
            self.recommended = fix, written
        return self.recommended is not None

    def _worded(self, fix: Fix) -> SuggestedRule:
        writer, words, constraints = Writer(self._pipeline), self._best.segment.words, self._constraints
        has = [wanted.written(words) for wanted in constraints.dependencies]
        has += [tag_claim(tag, n, words) for n, tag in constraints.tags.items()]
        example = writer.example(fix.parse, has, replaced(self._best, constraints.dependencies))
        *earlier, last = rules = [writer.named(proposal) for proposal in fix.proposals]
        texts = [*(writer.text(rule, "") for rule in earlier), writer.text(last, example)]
        return writer.record(rules, "\n".join(texts))

    def _rule(self, offer: Offer) -> SuggestedRule:
        verdicts = [each["verdict"] for each in offer.effects.changed]
        return {
            **self._worded(offer.fix),
            "support": 1,
            "fixed": 1 + verdicts.count(FIXED) + verdicts.count(ALIKE),
            "broken": verdicts.count(BROKEN),
            "gain": sum(not self._best.meets(each) for each in self._constraints.dependencies)
            + offer.effects.gain,
        }

    def _record(self, offer: Offer, is_recommended: bool) -> OfferRecord:
        best, parse, wanted = self._best, offer.fix.parse, self._constraints.dependencies
        return {
            **self._rule(offer),
            "recommended": is_recommended,
            "safe": offer.is_safe,
            "changed": offer.effects.changed,
            "changed_is_complete": offer.effects.is_complete,
            "side_effects": [each.written(best.segment.words) for each in side_effects(best, parse, wanted)],
        }
