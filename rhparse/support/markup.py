"""What the pictures share. All text goes through `escape`."""

import html
import unicodedata

from rhparse.support.escaping import printable

# A little more than the mean width of a character, as a share of the font's size.
CHARACTER_WIDTH = 0.62


def escape(text: object) -> str:
    # XML has no way to write the last two.
    return html.escape(printable(str(text))).replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd")


def element(name: str, inside: str = "", **attributes: object) -> str:
    """`inside` is markup. An attribute's underscores become hyphens, and `class_` is `class`."""
    given = {key: round(value, 1) if isinstance(value, float) else value for key, value in attributes.items()}
    written = "".join(
        f' {key.strip("_").replace("_", "-")}="{escape(value)}"'
        for key, value in given.items()
        if value is not None
    )
    return f"<{name}{written}>{inside}</{name}>"


def svg(inside: str, width: float, height: float, class_: str, **attributes: object) -> str:
    namespace = "http://www.w3.org/2000/svg"
    return element(
        "svg", inside, xmlns=namespace, width=round(width), height=round(height), class_=class_, **attributes
    )


def text_width(text: str, size: int) -> float:
    wide = sum(0.7 if unicodedata.east_asian_width(char) in "WF" else 0.2 * char.isupper() for char in text)
    return (len(printable(text)) + wide) * CHARACTER_WIDTH * size
