"""CoNLL-U, as Universal Dependencies version 2 defines it."""

from rhparse.analysis import Analysis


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
    if analysis.engine.options.n > 1:
        lines.append(f"# rank = {analysis.rank}")
    spacing = ["SpaceAfter=No" if glued else "_" for glued in (*segment.glued[1:], segment.glued_to_next)]
    ranges = {}
    for token in segment.multiwords:
        ranges[token.first] = (
            f"{token.first + 1}-{token.last + 1}\t{token.text}" + "\t_" * 7 + f"\t{spacing[token.last]}"
        )
        spacing[token.first : token.last + 1] = "_" * (token.last + 1 - token.first)
    rows = zip(
        segment.words, columns.readings, analysis.labels, columns.heads, columns.relations, strict=True
    )
    for position, (word, reading, (upos, feats), head, relation) in enumerate(rows):
        if position in ranges:
            lines.append(ranges[position])
        lines.append(
            f"{position + 1}\t{word}\t{reading.lemma}\t{upos}\t{reading.tag}\t{feats or '_'}"
            f"\t{head}\t{relation}\t_\t{spacing[position]}"
        )
    return "\n".join(lines) + "\n\n"
