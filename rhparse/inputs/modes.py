"""The input modes and their defaults. This module imports nothing, so that `--help` can show them at once."""

# Modes in which the text of a file is parsed as it stands.
PLAIN_MODES = ("text", "lines", "tokens", "conllu")
MARKUP_MODES = ("markdown", "html")
RECORD_MODES = ("jsonl", "csv")
INPUT_MODES = (*PLAIN_MODES, *MARKUP_MODES, *RECORD_MODES)
DEFAULT_FIELD = "text"
DEFAULT_ID_FIELD = "id"

_MODE_OF_SUFFIX = {
    "conllu": "conllu",
    **dict.fromkeys(("md", "markdown"), "markdown"),
    **dict.fromkeys(("html", "htm", "xhtml"), "html"),
    **dict.fromkeys(("jsonl", "ndjson"), "jsonl"),
    **dict.fromkeys(("csv", "tsv"), "csv"),
}


def default_mode(file_name: str) -> str:
    _, dot, suffix = file_name.lower().removesuffix(".gz").rpartition(".")
    return _MODE_OF_SUFFIX.get(suffix, "text") if dot else "text"
