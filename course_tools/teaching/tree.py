"""A question's tree as SVG, whose nodes have a fixed size on paper."""

from course_lib.questions import Question, Statement
from course_lib.questions._diagram import SYMBOLS

_MEANINGS = {"stock": "the price of the underlying", "rate": "the short rate", "value": "the value of the claim"}
_TALL, _ROW = 62, 70  # a node, which is 16 mm on paper and has room for two numbers; and from one node to the next


def tree_html(source: Question | Statement, scale: float = 1) -> str:
    """A question's tree is filled in. A statement's holds only what is given, so its drawing gives nothing away."""
    if not (tree := source.tree):
        return ""
    nodes = tree.layout()
    longest = max(len(text) for node in nodes for text in node.numbers.values())
    # A larger tree must shrink to fit the page, so it gives up its spare room first.
    least, gap = (116, 60) if tree.steps <= 3 else (94, 16)
    wide, top = max(least, 36 + 10 * longest), nodes[-1].height + 0.5
    drawn = []
    for date, height, numbers, is_exercised, children in nodes:
        x, y = 2 + (wide + gap) * date, _ROW * (top - height)  # the middle of the node's left side
        drawn += [f'<path d="M{x + wide} {y}l{gap} {_ROW * (height - child)}" stroke="#777"/>' for child in children]
        look = 'fill="#FBE3B0" stroke-width="3"' if is_exercised else 'fill="white" rx="8"'
        drawn.append(f'<rect x="{x}" y="{y - _TALL / 2}" width="{wide}" height="{_TALL}" stroke="#555" {look}/>')
        for field, text in numbers.items():
            line = y + 20 if field == "value" else y - 8
            drawn.append(f'<text x="{x + 8}" y="{line}">{SYMBOLS[field]}</text>')
            drawn.append(f'<text x="{x + 28}" y="{line}">{text}</text>')
    key = ", and ".join(f"{SYMBOLS[field]} is {_MEANINGS[field]}" for field in tree.fields) + "."
    key += " At a shaded node the claim is exercised early." * any(node.is_exercised for node in nodes)
    width = (wide + gap) * tree.steps + wide + 4
    return (
        f'<figure><svg viewBox="0 0 {width} {2 * _ROW * top:g}" width="{width * scale:g}" font-size="17" role="img" '
        f'aria-label="{tree.description}" style="max-width: 100%; height: auto">{"".join(drawn)}</svg>'
        f"<figcaption>{key}</figcaption></figure>"
    )
