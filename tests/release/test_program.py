"""A program written for release 0.1.0 runs, and finds every parameter, flag and key that it knew."""

from pathlib import Path

from release import program, surface


def released(name):
    return set((Path(__file__).parent / "interface" / f"{name}.txt").read_text().splitlines())


def test_parses_can_be_read():
    program.read_a_parse()


def test_errors_can_be_caught(tmp_path):
    program.catch_errors(tmp_path)


def test_the_spacy_component(tmp_path):
    program.use_spacy(tmp_path)


def test_results_keep_their_keys(tmp_path):
    results = program.run_commands(tmp_path).items()
    keys = {key for name, result in results for key in surface.keys(result, name.split()[0])}
    assert released("keys") - keys == set()


def test_functions_keep_their_parameters():
    assert released("parameters") - set(surface.parameters()) == set()


def test_commands_keep_their_flags():
    assert released("flags") - set(surface.flags()) == set()
