"""Keeps users' text from driving a terminal or breaking a line."""

import json


def printable(text: str) -> str:
    """Text with the characters that a terminal would obey written as escapes."""
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if _is_control(char) else char for char in text)


def _is_control(char: str) -> bool:
    is_surrogate = "\ud800" <= char <= "\udfff"
    is_layout = "\u2028" <= char <= "\u202e" or "\u2066" <= char <= "\u2069"
    return char < " " or "\x7f" <= char <= "\x9f" or is_layout or is_surrogate


def as_json(record: object) -> str:
    text = json.dumps(record, ensure_ascii=False)
    # JSON allows some raw characters that break lines or drive terminals.
    return text if printable(text) == text else json.dumps(record)
