import rhparse


@rhparse.preference("FN2", "YIELD")
def sees_everything(scope: rhparse.Scope) -> int:
    """Gives +1 to the loaf of "The dough ⇒ a loaf", only if each part of a Scope and a Word is right."""
    word: rhparse.Word = scope.ref
    seen = [
        (scope.parent, scope.category, scope.function) == ("RECIPE", "GNP", "YIELD"),
        scope.head is not None and scope.head.text == "⇒",
        scope.content is not None and scope.content.text == "⇒",
        (scope.first.text, scope.last.text, scope.ref_content.text) == ("a", "loaf", "loaf"),
        (word.text, word.lemma, word.tag, word.position) == ("loaf", "loaf", "NN", 4),
        word.has("baked_good") and "seed" in word.listed("toppings"),
        word.find("previous").text == "a" and word.find("next") is None,
        word.find("oven_verb_before") is None,
        scope.seen("SUBJ") and not scope.ref_has("TRAY_CODE") and not scope.here("outside_a_yield"),
        getattr(scope.value("input_goods"), "text", "") == "dough" and not scope.ref_value("on_a_tray"),
    ]
    return 1 if all(seen) else 0
