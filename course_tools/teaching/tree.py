"""A question's tree as SVG, whose nodes have a fixed size on paper."""

from course_lib.questions import Question, Statement
from course_lib.questions.rounding import by_hand

_ROWS = {"stock": "S", "value": "V"}
_WIDE, _TALL = 116, 62  # a node: 31 by 16 mm on paper, which is room to write two numbers
_ACROSS, _UP = 176, 70  # between dates, and between the nodes of one date


def tree_html(source: Question | Statement, scale: float = 1) -> str:
    """A question's tree is filled in. A statement's holds only what is given, so its drawing gives nothing away."""
    if not (tree := source.tree):
        return ""
    counts = [1 + date * (tree.branches - 1) for date in range(tree.steps + 1)]
    width, height = _ACROSS * tree.steps + _WIDE + 2, _UP * counts[-1]
    nodes = [(date, node) for date, count in enumerate(counts) for node in range(count)]
    inner, exercise = nodes[: -counts[-1]], tree.nodes.get("exercise")
    early = [(date, node) for date, node in inner if exercise and exercise[date][node]]

    def place(date: int, node: int) -> tuple[float, float]:
        """The middle of the node's left side."""
        return 1 + _ACROSS * date, height / 2 + _UP * ((counts[date] - 1) / 2 - node)

    drawn = []
    for date, node in inner:
        x, y = place(date, node)
        for child in range(node, node + tree.branches):
            drawn.append('<path d="M{} {}L{} {}" stroke="#777"/>'.format(x + _WIDE, y, *place(date + 1, child)))
    for date, node in nodes:
        x, y = place(date, node)
        look = 'fill="#FBE3B0" stroke-width="3"' if (date, node) in early else 'fill="white" rx="8"'
        drawn.append(f'<rect x="{x}" y="{y - _TALL / 2}" width="{_WIDE}" height="{_TALL}" stroke="#555" {look}/>')
        for (field, symbol), line in zip(_ROWS.items(), (y - 8, y + 20), strict=True):
            number = by_hand(tree.nodes[field][date][node], 2) if field in tree.nodes else ""
            drawn.append(f'<text x="{x + 8}" y="{line}">{symbol}</text><text x="{x + 30}" y="{line}">{number}</text>')
    key = "S is the share's price, and V the claim's value."
    key += " A shaded square is exercised early." if early else ""
    return (
        f'<figure><svg viewBox="0 0 {width} {height}" width="{width * scale:g}" font-size="17" '
        f'style="max-width: 100%; height: auto">{"".join(drawn)}</svg><figcaption>{key}</figcaption></figure>'
    )
