"""Each strategy through the whole parser, on a toy grammar whose trees can be worked out by hand."""

import gzip
import json

import pytest
from support import TOY, analyse, conllu, dependencies, heads, pipeline_for, run, write_project

import rhparse
from rhparse import commands
from rhparse.build.commands import build_robust
from rhparse.formats import FORMATS
from rhparse.robust.model import MODEL_FILE
from rhparse.robust.strategies import RULE_BASED, TRAINED

# A subject may not be odd, so "o v n" has no full parse.
RULES = (
    TOY.replace("start: GNP as SUBJ", "start: GNP[not odd] as SUBJ")
    + """
form "q" as d  form "q" as v
function INTRUDER  relation INTRUDER { "discourse" }
extend network GNP { noun: D as INTRUDER -> same robust pacman }
extend network S { start: BRIDGE as HEAD -> end spliced robust bridging }
category Any = GNP | PP | V | D | P
network BRIDGE { start: Any as HEAD -> unary robust bridging  final unary: BRIDGE as FRAGMENT -> end }
"""
)
# In the gold, a prepositional phrase goes with the verb, where low attachment would not put it.
GOLD = conllu(
    *["n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case n/n/2/obl"] * 6,
    *["d/d/2/det n/n/3/nsubj v/v/0/root"] * 6,
    *["n/n/4/nsubj p/p/3/case n/n/1/nmod v/v/0/root n/n/4/obj"] * 4,
)
EVERY = sorted({*RULE_BASED, *TRAINED, "pcfg:0", "hybrid:3", "backbone:0"} - {"none"})


@pytest.fixture
def project(tmp_path):
    folder = write_project(tmp_path / "toy", RULES, bare=True)
    build_robust(folder, [("gold.conllu", GOLD)], None, "builtin", 1, None)
    return folder


def parsed(project, strategy, text, **options):
    return analyse(pipeline_for(project, robust=strategy, **options), text)


def shape(tree):
    inside = " ".join(shape(child) for child in tree.children)
    return (
        tree.text if tree.token or tree.category == "NP" else f"[{tree.category}{'!' * tree.robust} {inside}]"
    )


@pytest.mark.parametrize(
    ("strategy", "text", "expected"),
    [
        ("chunks", "d n p n", "[S! d n p n]"),
        ("shortest-path", "n v n d", "[S! [S [GNP n] v [GNP n]] d]"),
        ("retry", "n q n", "[S [GNP n] q [GNP n]]"),
        ("pacman", "n d p n v", "[S [GNP! n d [PP p [GNP n]]] v]"),
        ("bridging", "v n p n d", "[S! v [BRIDGE! [GNP n [PP p [GNP n]]] [BRIDGE! d]]]"),
        # These ignore the condition on the subject, and follow the gold in attaching to the verb.
        ("pcfg", "o v n p n", "[S! [GNP o] v [GNP n] [PP p [GNP n]]]"),
        ("backbone", "o v n p n", "[S! [GNP o] v [GNP n] [PP p [GNP n]]]"),
        ("hybrid", "o v n p n", "[S! [GNP o] v [GNP n] [PP p [GNP n]]]"),
    ],
)
def test_the_tree_of_each_strategy(project, strategy, text, expected):
    if strategy == "retry":
        # The tagger offers one tag alone, and only the wider lattice has the verb.
        pipeline = pipeline_for(project, robust=strategy, tagger="given")
        analysis = analyse(pipeline, conllu("n/n q/d n/n"), "conllu")
    else:
        analysis = parsed(project, strategy, text)
    assert (analysis.status, analysis.strategy, shape(analysis.tree)) == ("robust", strategy, expected)


@pytest.mark.parametrize(
    ("rules", "margins", "strategy"),
    [
        ("", 2, "retag"),
        ("", 3, "stitch"),
        # The off-best verb costs one point, and this another. The fragments have 0.
        ("block FN1 OBJ { test dislike { -1 otherwise } }", 2, "stitch"),
    ],
)
def test_the_default_takes_a_near_tag_unless_the_parse_scores_badly(toy, rules, margins, strategy):
    pipeline = toy(rules)
    pipeline.stages.tagger.tag = lambda segment, words, within=1: (
        ["n", "d", "d", "n"],
        [(1, "v")] * (within >= margins),
    )
    analysis = analyse(pipeline, "n x d n")
    assert (analysis.status, analysis.strategy) == ("robust", strategy)
    assert analysis.tokens[1].xpos == ("v" if strategy == "retag" else "d")


def test_stitch_weighs_scores_against_fragments_and_ties_each_to_a_neighbour(toy):
    rules = """
    function LOOSE  relation LOOSE { "det" to next if ref.determiner  "parataxis" }
    block FN1 MOD { test dislike { -1 if head.odd } }
    """
    stitch, shortest = toy(rules, robust="stitch"), toy(rules, robust="shortest-path")
    assert heads(analyse(stitch, "n v d d n")) == [2, 0, 5, 5, 2]
    assert heads(analyse(shortest, "n v d d n")) == [2, 0, 2, 5, 2]
    # A further fragment costs 1.5. The noun phrase loses 1 point with one modifier, which is less.
    assert shape(analyse(stitch, "o p n").tree) == "[S! [GNP o [PP p [GNP n]]]]"
    # Inside a phrase that loses another point for the same modifier, it is 2, which is more.
    rules += "block FN2 PMOD { test dislike_too { -1 if ref has MOD } }"
    assert len(analyse(toy(rules, robust="stitch"), "p o p n").tree.children) == 2
    assert len(analyse(toy(rules, robust="shortest-path"), "p o p n").tree.children) == 1


def test_the_english_models_are_small_and_work(pipeline):
    assert pipeline.stages.tools.models.path.stat().st_size < 5_000_000
    for strategy in TRAINED:
        # The grammar may come to span some of these.
        texts = [
            "We met ( the mayor .",
            "We met the mayor .  and",
            "We met the mayor the",
            "of We met the mayor",
        ]
        analyses = [analyse(pipeline.using(strategy), text) for text in texts]
        assert strategy in {analysis.strategy for analysis in analyses}
        assert all("det(mayor, the)" in dependencies(analysis) for analysis in analyses)


def test_the_backbone_leaves_out_rules_seen_fewer_than_five_times(project):
    # A noun's modifier was seen four times, and the grammar builds none where it expects no noun phrase.
    rules = json.loads(gzip.decompress((project / MODEL_FILE).read_bytes()))["counts"]
    assert ["GNP", True, "HEAD", "PP", "MOD", 4, "S"] in rules
    pipeline = pipeline_for(project, robust="backbone")
    analyse(pipeline, "o v n")
    assert {
        rule.child for rule in pipeline.stages.tools.derived["backbone", 3][0].rules if rule.symbol == "GNP"
    } == {"NP", ""}


def test_the_hybrid_lets_the_grammar_build_above_and_inside_the_pcfgs_phrases(project):
    (project / "grammars" / "more.rh").write_text(
        "network PP { start: P as HEAD -> object  object: GNP[not odd] as PMOD -> end }"
    )
    (project / "grammars" / "rules.rh").write_text(RULES.replace("network PP {", "network OLD {"))
    assert heads(parsed(project, "pcfg", "n v n p o")) == [2, 0, 2, 5, 2]
    # Only the prepositional phrase is unlicensed, and the grammar then attaches it low.
    assert heads(parsed(project, "hybrid", "n v n p o")) == [2, 0, 2, 5, 3]


def test_a_tree_names_the_relaxed_constraint_and_gives_each_fragment_a_confidence(project):
    tree = parsed(project, "pcfg", "o v n").tree
    (relaxed,) = tree.relaxed
    line = RULES.split("\n").index("  start: GNP[not odd] as SUBJ -> subject") + 1
    assert relaxed == f"the condition on GNP as SUBJ (rules.rh:{line})"
    assert [node for node in tree.walk() if node.confidence is not None] == list(tree.children)
    assert all(0 < child.confidence < 1 for child in tree.children)


@pytest.mark.parametrize("strategy", EVERY)
def test_full_parses_are_left_alone_and_the_rest_get_whole_trees(project, strategy):
    pipeline, plain = pipeline_for(project, robust=strategy, n=3), pipeline_for(project, robust="none")
    assert analyse(pipeline, "n v n p n").tree == analyse(plain, "n v n p n").tree
    for text in ("p", "d d d", "o v n p n p n", "v v n d p"):
        ranked = analyse(pipeline, text).ranked()
        assert ranked[0].tree == parsed(project, strategy, text).tree
        assert len({str(each.tree) for each in ranked}) == len(ranked)
        for analysis in ranked:
            assert (analysis.tree.text, heads(analysis).count(0)) == (text, 1)
            assert all(
                isinstance(render(analysis, 1), str) for name, render in FORMATS.items() if name != "network"
            )


@pytest.mark.parametrize("strategy", ["shortest-path", "model1", "model2", "bridging", "pcfg:0", "backbone"])
def test_n_best_partial_parses(project, strategy):
    assert len(parsed(project, strategy, "o v n p n p n", n=2).ranked()) == 2


@pytest.mark.parametrize("strategy", EVERY)
def test_the_step_budget_is_obeyed(project, strategy):
    text, budget = "o v n" + " p n" * 30 + " d", 200
    # One budget each for the attempt, the chart and the strategy. CKY looks at its count between cells.
    assert (
        parsed(project, strategy, text, max_steps=budget).steps
        < (12.1 if strategy == "retry" else 3.3) * budget
    )


def test_none_gives_no_tree(project):
    (sentence,) = rhparse.load(project, robust="none").parse("v v", input="tokens")
    assert (sentence.status, sentence.tree, heads(sentence)) == ("failed", None, [-1, -1])
    analysis = parsed(project, "none", "v v")
    assert json.loads(FORMATS["json"](analysis, 1))["tree"] is None
    assert FORMATS["conllu"](analysis, 1).split("\n")[-3].split("\t")[6:9] == ["_", "_", "_"]


def test_a_cascade_takes_the_first_strategy_that_spans_the_sentence(project):
    used = [parsed(project, "pacman,pcfg", text).strategy for text in ("n d v", "o v n", "p")]
    assert used == ["pacman", "pcfg", "shortest-path"]


def test_a_stale_model_works_and_only_its_strategies_say_so(project, caplog):
    parsed(project, "pcfg", "o v n")
    (project / "grammars" / "rules.rh").write_text(RULES.replace("PP", "PREP"))
    assert commands.check(project=project)["notes"] == []
    assert parsed(project, "retag,stitch", "o v n").tree.children[0].confidence is not None
    assert caplog.messages == []
    assert shape(parsed(project, "pcfg,model1", "o v n").tree) == "[S! [GNP o] v [GNP n]]"
    (warning,) = caplog.messages
    assert (
        "stale" in warning and "`rhparse build robust FILE --project DIR`. FILE can be plain text" in warning
    )


@pytest.mark.parametrize("strategy", ["backbone", "pcfg", "hybrid"])
def test_only_the_step_budget_bounds_a_sentences_length(tmp_path, strategy):
    project = write_project(tmp_path / "toy", RULES, bare=True)
    gold = conllu(*["n/n/2/nsubj v/v/0/root p/p/4/case n/n/2/obl p/p/6/case n/n/2/obl"] * 6)
    build_robust(project, [("gold.conllu", gold)], None, "builtin", 1, None)
    assert parsed(project, strategy, "o v" + " p n" * 45).strategy == strategy


def test_models_are_built_from_plain_text_too(tmp_path):
    project = write_project(tmp_path / "toy", RULES, bare=True)
    with pytest.raises(rhparse.RhparseError, match="build robust"):
        rhparse.load(project, robust="pcfg")
    (tmp_path / "text.txt").write_text("n v n p n\n" * 6)
    done = run("build", "robust", tmp_path / "text.txt", "--input", "tokens", "--project", project)
    assert done.returncode == 0, done.stderr
    # The parser's own parses attach low.
    assert heads(parsed(project, "pcfg", "o v n p n")) == [2, 0, 2, 5, 3]


@pytest.mark.parametrize(
    "content",
    [b"junk", gzip.compress(b"[]", mtime=0), gzip.compress(b'{"format": 1, "counts": 3}', mtime=0)],
    ids=["junk", "list", "counts"],
)
def test_a_damaged_model_is_refused(project, content):
    (project / MODEL_FILE).write_bytes(content)
    with pytest.raises(rhparse.RhparseError, match="cannot use"):
        parsed(project, "pcfg", "o v n")
