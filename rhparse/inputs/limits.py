"""How large and how deep the parts of an input may be."""

# Characters in one record, or in one block of a document. A file may be any size.
MAX_RECORD_SIZE = 5_000_000
# Levels of JSON, or of Markdown's lists and quotations.
MAX_NESTING = 100
# Elements of HTML that are open at once. Real pages leave many unclosed.
MAX_OPEN_ELEMENTS = 1000


def too_large(what: str) -> str:
    return f"{what} is larger than the limit of {MAX_RECORD_SIZE:,} characters"


def too_deep(what: str, limit: int) -> str:
    return f"{what} is nested deeper than the limit of {limit:,} levels"
