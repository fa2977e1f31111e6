# cython: boundscheck=True, wraparound=True
"""CoNLL-U, as Universal Dependencies version 2 defines it."""

import re
import unicodedata

from rhparse.inputs.conllu import MISC
from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.support.escaping import printable
from rhparse.trees.enhanced import NUMERALS, written

NO_SPACE = "SpaceAfter=No"
_OWN_COMMENT = re.compile(r"#\s*(sent_id|text|status|score|ties|robust|rank)\s*=")
_SPACE_ESCAPES = {" ": "\\s", "\t": "\\t", "\r": "\\r", "\n": "\\n"}


def render(analysis: Analysis, number: int | str) -> str:
    segment, columns = analysis.segment, analysis.columns
    words, readings, labels = segment.words, columns.readings, analysis.labels
    heads, relations, enhanced, has_tree = (
        columns.heads,
        columns.relations,
        analysis.enhanced,
        analysis.has_tree,
    )
    numerals = NUMERALS if len(words) < len(NUMERALS) else [str(n) for n in range(len(words) + 1)]
    lines, misc, ranges = _comments(analysis, number), _misc(segment), {}
    for token in segment.multiwords:
        own = token.misc if segment.rows else _take_spacing(misc, token.first, token.last)
        ranges[token.first] = f"{token.first + 1}-{token.last + 1}\t{token.text}\t_\t_\t_\t_\t_\t_\t_\t{own}"
    for position in range(len(words)):
        if ranges and position in ranges:
            lines.append(ranges[position])
        reading, edges = readings[position], enhanced[position]
        upos, feats = labels[position]
        head = numerals[heads[position]] if has_tree else "_"
        deps = f"{numerals[edges[0][0]]}:{edges[0][1]}" if len(edges) == 1 else written(edges)
        lines.append(
            f"{numerals[position + 1]}\t{words[position]}\t{reading.lemma}\t{upos}\t{reading.tag}"
            f"\t{feats or '_'}\t{head}\t{relations[position]}\t{deps}\t{misc[position]}"
        )
    if segment.rows or segment.starts_document or not segment.text.isprintable():
        lines = [_without_controls(line) for line in lines]
    lines.append("\n")
    text = "\n".join(lines)
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _comments(analysis: Analysis, number: int | str) -> list[str]:
    segment, rank = analysis.segment, analysis.rank
    sent_id = printable(segment.sent_id) if segment.sent_id else number
    lines = [
        f"# sent_id = {sent_id}" if rank == 1 else f"# sent_id = {sent_id}#{rank}",
        f"# text = {segment.text}",
    ]
    if segment.comments:
        lines = _among_given(lines, segment, rank)
    elif rank == 1:
        lines = segment.markers + lines
    lines += [f"# status = {analysis.status}", f"# score = {analysis.score}", f"# ties = {analysis.ties}"]
    if analysis.strategy:
        lines.append(f"# robust = {analysis.strategy}")
    if analysis.stages.options.n > 1:
        lines.append(f"# rank = {rank}")
    return lines


def _among_given(own: list[str], segment: Segment, rank: int) -> list[str]:
    """The input's comments keep their order. The id and the text stand where the input had them."""
    given = segment.comments or []
    lines = [marker for marker in segment.markers if marker not in given] if rank == 1 else []
    unplaced = {"sent_id": own[0], "text": own[1]}
    for comment in given:
        if match := _OWN_COMMENT.match(comment):
            if match.group(1) in unplaced:
                lines.append(unplaced.pop(match.group(1)))
        elif rank == 1 or comment not in segment.markers:
            # This one must be a file's first line.
            lines.insert(0 if "global.columns" in comment else len(lines), comment)
    return lines + list(unplaced.values())


def _misc(segment: Segment) -> list[str]:
    if segment.rows:
        return [row[MISC] or "_" for row in segment.rows]
    glued = segment.glued
    misc = [NO_SPACE if glued[position] else "_" for position in range(1, len(glued))]
    misc.append(NO_SPACE if segment.glued_to_next else "_")
    if segment.gaps:
        for position, gap in segment.gaps.items():
            misc[position] = f"SpacesAfter={_escaped(gap)}"
    if segment.indent:
        misc[0] = _both(misc[0], f"SpacesBefore={_escaped(segment.indent)}")
    return misc


def _take_spacing(misc: list[str], first: int, last: int) -> str:
    """The spacing around a multiword token is written on its line, and not on those of its words."""
    own = _both(misc[last], misc[first].partition("|")[2] or "_")
    misc[first : last + 1] = ["_"] * (last + 1 - first)
    return own


def _both(first: str, second: str) -> str:
    return second if first == "_" else first if second == "_" else f"{first}|{second}"


def _escaped(space: str) -> str:
    return "".join([_SPACE_ESCAPES.get(char) or f"\\u{ord(char):04X}" for char in space])


def _without_controls(line: str) -> str:
    if line.startswith("# sent_id = "):
        return line
    return printable(line) if line.startswith("# newdoc") else "\t".join(map(printable, line.split("\t")))
