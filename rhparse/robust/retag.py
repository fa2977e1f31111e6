"""Parses again with a few more tags, and keeps the parse unless the fragments alone score far better."""

from rhparse.core.paths import ParsePath
from rhparse.robust import stitch
from rhparse.robust.chart import Chart

# Both were chosen on the training sets. With more tags nearly anything parses, and mostly wrongly.
TAGGER_MARGINS = 2
TOLERANCE = 1
# In a longer sentence a second parse costs most, and one tag is seldom the only fault.
MAX_WORDS = 80


def parse(chart: Chart, n: int) -> list[ParsePath]:
    if chart.length > MAX_WORDS:
        return []
    lowest = sum(fragment.score for fragment in stitch.paths(chart, 1)[0]) - TOLERANCE
    return [parse for parse in chart.parse_wider(n, TAGGER_MARGINS, False) if parse.score >= lowest]
