from support import analyse, heads

from rhparse.formats import chunks


def lattice(pipeline, text):
    return chunks.render(analyse(pipeline, text), 1).strip().split("\n  or ")


def test_patterns_are_greedy_and_backtrack(toy):
    pipeline = toy("layer first before chunks { chunk N compound { match N* as MOD N[not odd] as HEAD } }")
    assert lattice(pipeline, "n n n o") == ["[NP n/n n/n n/n*] [NP o/n*]"]


def test_a_pattern_with_nested_repetition_does_not_run_away(toy):
    pipeline = toy("layer first before chunks { chunk N never { match ((N*)*)* as MOD V as HEAD } }")
    assert len(analyse(pipeline, "n " * 200).pieces[0].chunks) == 200


def test_an_off_best_tag_adds_chunks_and_costs_one_point(toy):
    pipeline = toy('form "x" as n  form "x" as v  tag z of other { }')
    assert lattice(pipeline, "d x n") == ["[NP d/d x/n*] [NP n/n*]", "1-1 (0) [D d/d*]", "2-2 (-1) [V x/v*]"]
    analysis = analyse(pipeline, "n x n")
    assert (analysis.status, analysis.score, analysis.tokens[1].xpos) == ("full", -1, "v")


def test_an_offered_chunk_is_an_alternative(toy):
    pipeline = toy("layer first before chunks { offer chunk N compound { match N as MOD N as HEAD } }")
    assert lattice(pipeline, "n n v") == ["[NP n/n*] [NP n/n*] [V v/v*]", "1-2 (-1) [NP n/n n/n*]"]
    assert heads(analyse(pipeline, "n n v")) == [2, 3, 0]


def test_word_rules_correct_offer_and_mark(toy):
    pipeline = toy("""
        layer words {
          retag n after_determiner { match V if previous.determiner }
          offer retag v final_noun { match N[odd] if not next exists }
          mark odd after_preposition { match P N as HEAD }
        }
        block FN1 PMOD { test t { +1 if ref.odd } }
    """)
    assert lattice(pipeline, "d v o") == ["[NP d/d v/n*] [NP o/n*]", "3-3 (-1) [V o/v*]"]
    assert analyse(pipeline, "n v p n p d n").score == 1


def test_a_repeating_layer_builds_on_its_own_chunks(toy):
    pipeline = toy("layer more repeats { chunk NP pair { match NP as MOD NP as HEAD } }")
    assert lattice(pipeline, "n n n") == ["[NP n/n n/n n/n*]"]


def test_rules_and_categories_beyond_the_width_of_a_set_of_bits(toy):
    def layer(name, numbers):
        rules = [f'chunk C{n} rule_{n} {{ match "x{n}" as DET N as HEAD }}' for n in numbers]
        return f"layer {name} before chunks {{ {' '.join(rules)} }}"

    layers = [layer("long", range(140)), *(layer(f"l{n}", range(n, n + 40)) for n in range(140, 460, 40))]
    arcs = " ".join(f"C{n} as HEAD -> noun" for n in range(1, 460, 2))
    pipeline = toy(f"{' '.join(layers)} extend network GNP {{ start: {arcs} }}")
    for n in (0, 1, 62, 63, 64, 127, 139, 140, 301, 458, 459):
        analysis = analyse(pipeline, f"x{n} n v")
        assert pipeline.grammar.category_names[analysis.pieces[0].chunks[0].category] == f"C{n}"
        assert (analysis.status == "full") == (n % 2 == 1)
