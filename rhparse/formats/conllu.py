# cython: boundscheck=True, wraparound=True
"""CoNLL-U, as Universal Dependencies version 2 defines it."""

from rhparse.pipeline.analysis import Analysis
from rhparse.trees.enhanced import written


def render(analysis: Analysis, number: int | str) -> str:
    segment, columns = analysis.segment, analysis.columns
    sent_id = segment.sent_id or str(number)
    lines = [
        *(segment.markers if analysis.rank == 1 else ()),
        f"# sent_id = {sent_id}" if analysis.rank == 1 else f"# sent_id = {sent_id}#{analysis.rank}",
        f"# text = {segment.text}",
        f"# status = {analysis.status}",
        f"# score = {analysis.score}",
        f"# ties = {analysis.ties}",
    ]
    if analysis.strategy:
        lines.append(f"# robust = {analysis.strategy}")
    if analysis.stages.options.n > 1:
        lines.append(f"# rank = {analysis.rank}")
    spacing = ["SpaceAfter=No" if glued else "_" for glued in [*segment.glued[1:], segment.glued_to_next]]
    ranges = {}
    for token in segment.multiwords:
        ranges[token.first] = (
            f"{token.first + 1}-{token.last + 1}\t{token.text}" + "\t_" * 7 + f"\t{spacing[token.last]}"
        )
        spacing[token.first : token.last + 1] = "_" * (token.last + 1 - token.first)
    words, readings, labels = segment.words, columns.readings, analysis.labels
    heads = columns.heads if analysis.has_tree else ["_"] * len(words)
    relations, enhanced = columns.relations, analysis.enhanced
    for position in range(len(words)):
        if ranges and position in ranges:
            lines.append(ranges[position])
        reading = readings[position]
        upos, feats = labels[position]
        lines.append(
            f"{position + 1}\t{words[position]}\t{reading.lemma}\t{upos}\t{reading.tag}\t{feats or '_'}"
            f"\t{heads[position]}\t{relations[position]}\t{written(enhanced[position])}\t{spacing[position]}"
        )
    return "\n".join(lines) + "\n\n"
