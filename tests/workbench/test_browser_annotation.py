"""Correcting a corpus, in a real browser."""

from playwright.sync_api import expect
from support import conllu, udtool

# In this project a route describes the trip. The parser gives it to the verb.
TRIPS = [
    ("Send", "coach", "Leeds"),
    ("Bring", "taxi", "York"),
    ("Move", "train", "Derby"),
    ("Send", "bus", "Bristol"),
]


def review(page, server, file=None):
    _, address, token = server
    page.goto(f"{address}/?token={token}")
    page.get_by_text("Review", exact=True).click()
    if file:
        page.set_input_files("#corpus", file)


def word(page, text):
    return page.locator("#picture .arcs .word").get_by_text(text, exact=True)


def label(page, number):
    return page.locator(f'#picture .arc[data-dependent="{number}"] text')


def tag(page, number):
    return page.locator(f'#picture .tag[data-tag="{number}"]')


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_three_corrections_outlast_a_restart_and_teach_a_rule_that_fixes_a_fourth(
    page, serve, project, tmp_path
):
    document = tmp_path / "trips.txt"
    document.write_text(" ".join(f"{verb} a {trip} to {place}." for verb, trip, place in TRIPS))
    review(page, server := serve("--project", project), document)
    for count, (_, trip, place) in enumerate(TRIPS[:3], 1):
        word(page, place).click()
        expect(label(page, 5)).to_have_text("obl")
        word(page, trip).click()
        expect(label(page, 5)).to_have_text("nmod")
        press(page, "a")
        expect(page.locator("#tally")).to_contain_text(f"{count} of 4 accepted")
    server[0].terminate()
    server[0].wait()

    review(page, serve("--project", project))
    expect(page.locator("#tally")).to_contain_text("3 of 3 accepted")
    with page.expect_download() as download:
        page.click("#export")
    download.value.save_as(exported := tmp_path / "export.conllu")
    rows = [line.split("\t") for line in exported.read_text().splitlines() if line.startswith("5\t")]
    assert [(row[1], row[6], row[7]) for row in rows] == [(place, "3", "nmod") for *_, place in TRIPS[:3]]
    validation = udtool("udvalidate", "--lang", "en", "--level", "3", exported)
    assert validation.returncode == 0, validation.stdout + validation.stderr

    page.set_input_files("#corpus", document)
    expect(word(page, "Bristol")).to_be_visible()
    expect(label(page, 5)).to_have_text("obl")
    page.get_by_text("Learn", exact=True).click()
    page.click("#learn-rules")
    expect(page.locator("#learned")).to_contain_text("Fixes 3 accepted sentences")
    expect(page.locator("#learned")).to_contain_text("obl(Send, Bristol) → nmod(bus, Bristol)")
    page.locator("#learned input").first.uncheck()
    expect(page.locator("#learned")).to_contain_text("Left out")
    page.locator("#learned input").first.check()
    page.get_by_role("button", name="Keep the ticked rules").click()
    expect(label(page, 5)).to_have_text("nmod")
    assert list(project.glob("*/suggested-1.rh"))


def test_the_keyboard_corrects_several_words_at_once_and_undoes(page, serve, toy_project, tmp_path):
    (tmp_path / "toy.txt").write_text("n v N p o p n")
    review(page, serve("--project", toy_project()), tmp_path / "toy.txt")
    expect(label(page, 5)).to_have_text("nmod")
    press(page, "d")
    expect(word(page, "o")).to_be_focused()
    press(page, "Space", "ArrowRight", "ArrowRight", "Space", *["ArrowLeft"] * 5, "Enter")
    expect(page.locator("#picture .arc.corrected text")).to_have_text(["obl", "obl"])
    press(page, "ArrowRight", "l")
    page.keyboard.type("iobj\n")
    expect(label(page, 3)).to_have_text("iobj")
    expect(page.locator("#status")).to_contain_text("1 beyond the grammar")
    tag(page, 1).click()
    page.keyboard.type("d\n")
    expect(tag(page, 1)).to_have_text("d")
    press(page, "t")
    page.keyboard.type("nonsense\n")
    expect(page.locator("#message")).to_contain_text("no tag 'nonsense'")
    press(page, "u", "Control+z", "u")
    expect(label(page, 5)).to_have_text("nmod")
    expect(tag(page, 1)).to_have_text("n")
    press(page, "y")
    expect(label(page, 5)).to_have_text("obl")
    expect(label(page, 3)).to_have_text("obj")


def test_gold_is_shown_searched_and_recorded(page, serve, toy_project, tmp_path):
    start = "n/n/2/nsubj v/v/0/root N/n/2/obj"
    (tmp_path / "gold.conllu").write_text(conllu(start, f"{start} p/p/5/case o/n/2/obl"))
    review(page, serve("--project", project := toy_project()), tmp_path / "gold.conllu")
    expect(page.locator("#queue")).to_contain_text("1 wrong")
    page.fill("#pattern", "obl(v, x)")
    press(page, "Enter")
    expect(page.locator("#tally")).to_have_text("0 of 2 accepted · 0 listed")
    page.check("#in-gold")
    expect(page.locator("#picture .arcs .found")).to_have_text(["v", "o"])
    page.fill("#pattern", "")
    expect(page.locator("#queue li")).to_have_count(2)
    page.select_option("#filter", "wrong")
    expect(page.locator("#queue li")).to_have_count(1)
    expect(page.locator("#picture .arc.wrong text")).to_have_text("nmod")
    expect(page.locator("#gold .arc.wrong text")).to_have_text("obl")
    press(page, "a")
    expect(page.locator("#message")).to_contain_text("Accepted the gold tree")
    assert "obl(v, o)" in (project / "corpora" / "accepted.rh").read_text()
    assert "\t2\tobl\t" in (project / "corpora" / "accepted.conllu").read_text()
