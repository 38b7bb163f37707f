"""Formulas, tables and trees in a question."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

from course_lib import rate_tree, replicate, replicate_paths
from course_lib.questions import Number, Question, Slip, Statement, Written
from course_lib.questions._text import for_jupyter, offline, paragraphs

ONE = Number(right=1, decimals=2)
TABLE = "Quotes:\n| K | Call | \\(|P|\\) |\n|---|--:|---|\n| 90 | | 3 |\n| 95 | <b> | |"


def question(**changes):
    return Question(**{"text": "Text.", "parts": {"x": ONE}, "working": "Working."} | changes)


def test_a_formula_is_typeset_and_a_dollar_sign_is_not():
    words = r"$5 or $6 if \(a < b\)"
    assert for_jupyter(words) == r"<span>$</span>5 or <span>$</span>6 if \(a &lt; b\)"
    line = ElementTree.fromstring(f"<p>{offline(words)}</p>")
    assert line.text == "$5 or $6 if " and [each.text for each in line.find("{*}math")[0]] == ["a", "<", "b"]


def test_markup_in_a_formula_stays_text_and_faulty_tex_stays_as_typed():
    assert "<mtext>&lt;b&gt;</mtext>" in offline(r"\(\text{<b>}\)")
    assert offline(r"\(x^\) <i> \(y") == r"\(x^\) &lt;i&gt; \(y"


@pytest.mark.parametrize("words", ["\\(\theta\\)", "\\(\nu\\)", "2 \times 3", "a \neq b", "\frac12", "\rho", "\beta"])
def test_a_backslash_that_python_ate_is_refused_wherever_it_is(words):
    rules = [
        Written(scheme=words),
        Number(right=1, decimals=0, praise=words),
        Number(right=1, decimals=0, slips=[Slip(2, words)]),
    ]
    for changes in [
        {"text": words},
        {"working": [words]},
        {"parts": {words: ONE}},
        *({"parts": {"x": r}} for r in rules),
    ]:
        with pytest.raises(ValueError, match="put r before the string"):
            question(**changes)


def test_honest_tabs_and_new_lines_pass_and_stored_words_always_open():
    assert question(text="Let\nu = 1.2,\r\nequally\tso.").text.count("\n") == 2
    assert Question.from_data(question().as_data() | {"text": "2 \times 3"}).text == "2 \times 3"


def test_a_table_keeps_its_blank_cells_and_ends_at_its_last_row():
    statement = question(text=TABLE, parts={"x": ONE, "y": ONE}).statement
    page = ElementTree.fromstring(f"<div>{statement.html(prompts=False)}</div>")
    cells = [[cell.text or "" for cell in row] for row in page.iter("tr")]
    assert cells == [["K", "Call", r"\(|P|\)"], ["90", "", "3"], ["95", "<b>", ""]]
    assert [each.tag for each in page] == ["p", "table", "p"] and page[2].text.startswith("Keep every digit")
    assert "table" not in paragraphs(["|x| < |y|\n|y| < |z|"])


def test_a_ragged_table_is_refused():
    with pytest.raises(ValueError, match=r"3 headings, and its row \['99', '1'\] has 2"):
        question(text=f"{TABLE}\n| 99 | 1 |")


def labels(diagram):
    """What the picture shows at each date, from the top down."""
    texts = sorted(diagram.picture().figure.axes[0].texts, key=lambda text: -text.get_position()[1])
    return [[t.get_text() for t in texts if t.get_position()[0] == date] for date in range(diagram.steps + 1)]


def test_a_tree_that_does_not_recombine_shows_every_path_even_when_blank():
    posed = question(tree=replicate_paths(lambda path: max(path) - path[-1], 100, 1.2, 0.9, 1.05, steps=2))
    assert labels(posed.tree)[2] == ["S 144.00\nV 0.00", "S 108.00\nV 12.00", "S 108.00\nV 0.00", "S 81.00\nV 19.00"]
    assert [node.children for node in posed.tree.layout()[:3]] == [[-1, 1], [-1.5, -0.5], [0.5, 1.5]]
    assert labels(Statement.from_data(posed.statement.as_data()).tree)[2] == ["S ?\nV ?"] * 4
    stored_without_its_kind = posed.as_data() | {"tree": posed.as_data()["tree"][:3]}
    assert Question.from_data(stored_without_its_kind) == posed


def test_rates_are_percentages_and_small_numbers_get_more_decimals():
    assert labels(question(tree=rate_tree([1 / 1.0405, 1 / 1.0405**2], 0)).tree) == [["r 4.05%"], ["r 4.05%"] * 2]
    small = question(tree=replicate(lambda rate: max(rate - 0.04, 0), 0.0405, 1.2, 0.8))
    assert re.findall(r"[\d.]{4,}\d", small.tree.description) == [
        "0.0405",
        "0.0324",
        "0.0486",
        "0.0043",
        "0.0000",
        "0.0086",
    ]


@pytest.mark.parametrize(
    ("tree", "said"),
    [
        (replicate_paths(max, 100, 1.2, 0.9, steps=4), "ends in 16 nodes"),
        (rate_tree(0.95 ** np.arange(1, 13), 0.01), "ends in 12 nodes"),
        ((rate_tree([0.95, 0.9], 0.01), [[1], [1, 2, 3]]), "cannot be drawn"),
    ],
)
def test_a_tree_that_cannot_be_drawn_is_refused(tree, said):
    with pytest.raises(ValueError, match=said):
        question(tree=tree)
