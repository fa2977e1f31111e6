"""The page in a real browser."""

from playwright.sync_api import expect
from support import run

WRONG = "He wiped a plate with a towel."
MARKUP = "<img src=x onerror=window.ran=1> <script>window.ran=1</script> is <b>bold</b>"


def enter(page, server, text):
    _, address, token = server
    page.goto(f"{address}/?token={token}")
    page.fill("#sentence", text)


def word(page, text):
    return page.locator(".boxes .word").get_by_text(text, exact=True)


def towel_phrase(page):
    return page.locator('.label[data-arc^="4 7 PP"]')


def test_a_wrong_parse_is_mended_for_good(page, serve, project):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    enter(page, server := serve("--project", project), WRONG)
    expect(towel_phrase(page)).to_contain_text("NMOD")
    word(page, "towel").click()
    word(page, "wiped").click()
    expect(page.locator("#verdict")).to_contain_text("Tied")
    page.get_by_role("button", name="Accept this rule").first.click()
    expect(towel_phrase(page)).to_contain_text("VMOD")
    assert all(url.startswith(server[1]) for url in requests)

    server[0].terminate()
    server[0].wait()
    enter(page, serve("--project", project), WRONG)
    expect(towel_phrase(page)).to_contain_text("VMOD")
    assert list(project.glob("*/suggested-1.rh"))
    page.fill("#sentence", "She sliced the loaf with a knife.")
    expect(word(page, "knife")).to_be_visible()
    page.locator(".badge").first.click()
    expect(page.locator("#why pre").first).to_contain_text("+1 ")


def test_editing_reviewing_and_the_network(page, serve, project, tmp_path):
    enter(page, serve("--project", project), WRONG)
    expect(towel_phrase(page)).to_contain_text("NMOD")
    page.get_by_text("Rules", exact=True).click()
    page.fill("#source", "block FN1 VMOD {\n test mine { +1 if ref.prepostion } }")
    expect(page.locator(".faulty .culprit")).to_have_text("prepostion")
    rule = 'block FN1 NMOD { test mine { -1 if ref is "with" } }'
    page.fill("#source", rule)
    expect(towel_phrase(page)).to_contain_text("VMOD")
    expect(page.locator("#effects")).to_contain_text("Breaks She sliced the loaf with raisins.")
    page.click("#save")
    expect(page.locator("#message")).to_contain_text("Saved")
    file = project / "preferences" / "tests.rh"
    assert file.read_text() == rule
    file.write_text("# From another editor")
    expect(page.locator("#source")).to_have_value("# From another editor")
    expect(towel_phrase(page)).to_contain_text("NMOD")

    (tmp_path / "text.txt").write_text("We left early. They stayed. It rained.")
    page.get_by_text("Review", exact=True).click()
    page.set_input_files("#corpus", tmp_path / "text.txt")
    expect(page.locator("#sentence")).to_have_value("We left early.")
    page.keyboard.press("a")
    expect(page.locator("#sentence")).to_have_value("They stayed.")
    page.keyboard.press("j")
    page.keyboard.press("p")
    expect(page.locator("#queue li").last).to_contain_text("pinned")
    assert "We left early." in (project / "corpora" / "accepted.rh").read_text()
    assert "It rained." in (project / "corpora" / "pins.rh").read_text()

    page.get_by_text("Network", exact=True).click()
    expect(page.locator(".row.taken").first).to_contain_text("S as HEAD")


def test_markup_in_a_sentence_stays_text(page, serve, tmp_path):
    enter(page, serve(), MARKUP)
    expect(page.locator("#details")).to_contain_text("onerror")
    run("parse", "-t", MARKUP, "--format", "html", "-o", tmp_path / "report.html")
    for address in (None, (tmp_path / "report.html").as_uri()):
        if address:
            page.goto(address)
        assert "".join(page.locator(".boxes .word").all_text_contents()) == MARKUP.replace(" ", "")
        assert (page.locator("img").count(), page.evaluate("window.ran")) == (0, None)
        word(page, "is").focus()
        expect(page.locator("#about")).to_contain_text("be · VBZ")
    page.get_by_label("Dependencies").check()
    expect(page.locator(".arcs")).to_be_visible()
    expect(page.locator(".boxes")).to_be_hidden()


def test_pasted_sentences_are_shown_one_at_a_time_and_a_long_one_as_dependencies(page, serve):
    long = "The board said that " + "the chairman of the bank and " * 4 + "the mayor had left."
    enter(page, serve(), f"We left. {long}")
    expect(page.locator(".boxes .word")).to_have_text(["We", "left", "."])
    expect(page.locator(".boxes")).to_be_visible()
    page.get_by_role("button", name="2. The board").click()
    expect(page.locator(".arcs")).to_be_visible()
    expect(page.locator(".arcs .word").first).to_have_text("The")


def test_saving_faulty_rules_asks_first_and_a_revision_is_named(page, serve, project):
    file = project / "preferences" / "tests.rh"
    before = file.read_text()
    enter(page, serve("--project", project), "We left.")
    page.get_by_text("Rules", exact=True).click()
    expect(page.locator("#source")).to_have_value(before)
    page.fill("#source", "network {")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.click("#save")
    expect(page.locator("#message")).to_contain_text("not saved")
    assert file.read_text() == before
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#save")
    expect(page.locator("#message")).to_contain_text("Saved")
    page.fill("#source", "revise doer { match nsubj(v, s) make agent(v, s) }")
    expect(page.locator("#details")).to_contain_text("agent(left, We) by doer")
