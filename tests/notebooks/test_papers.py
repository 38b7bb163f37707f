"""The notebook on the papers lists every table and figure, and says of each what its calculation shows."""

import re

import pytest

from tests.notebooks.lessons import PAPERS, cells, run_cell, shows

# How many tables and figures each paper numbers.
NUMBERED = {1: (4, 12), 2: (0, 0), 3: (8, 8), 4: (0, 0), 5: (2, 8)}
STATUSES = {
    "agrees": "Agrees with the paper.",
    "**differs**": "Differs from the print.",
    "redrawn": "Redrawn from the paper's inputs.",
    "our&nbsp;inputs": "Drawn from our own inputs.",
}


def items():
    """The opening table, as (paper, the item's name, its section's anchor, status)."""
    paper = None
    for row in cells(PAPERS)[1].source.splitlines():
        if heading := re.match(r"\| \*\*\[Paper (\d)", row):
            paper = int(heading[1])
        elif item := re.match(r"\| \[(.*?)\]\(#(\S+)\) \| .* \| (\S+) \| \[\d.* \|$", row):
            yield paper, *item.groups()


def sections():
    """The cells under each third-level heading, by its anchor."""
    found, current = {}, []
    for cell in cells(PAPERS):
        if heading := re.search(r"^### (.*)", cell.source, flags=re.MULTILINE):
            current = found[heading[1].replace(" ", "-")] = []
        current.append(cell)
    return found


def printed(section):
    return "".join(output.get("text", "") for cell in section for output in cell.get("outputs", []))


@pytest.mark.parametrize("paper", NUMBERED)
def test_every_numbered_table_and_figure_is_listed(paper):
    names = "; ".join(name for number, name, *_ in items() if number == paper)
    for kind, count in zip(("table", "figure"), NUMBERED[paper], strict=True):
        spans = re.findall(rf"{kind}s? (\d+)(?:(?:-| and )(\d+))?", names)
        listed = [n for first, last in spans for n in range(int(first), int(last or first) + 1)]
        assert sorted(listed) == list(range(1, count + 1))


def test_the_table_lists_every_section_in_order():
    assert list(dict.fromkeys(anchor for *_, anchor, _ in items())) == list(sections())


def test_each_status_is_what_its_section_says_and_shows():
    for _, name, anchor, status in items():
        section = sections()[anchor]
        assert STATUSES[status] in section[0].source and re.search(r"\[lesson \d+\]\(\d\d_", section[0].source), name
        if status in ("agrees", "**differs**"):
            assert printed(section) and ("differs" in printed(section)) == (status == "**differs**"), name
        else:
            assert any(shows(cell, "Figure") for cell in section), name


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [
        ("Figures-5-8", "11.0400"),
        ("Table-2:-options", "0.2753 0.4082 1.1245 1.2945"),
        ("Section-3.2", "120.75 6.04 10.68"),
        ("Corollary-2.1", "245.787 246.792 246.802"),
        ("Theorem-2.1:-the-limit", "182.78 246.80"),
        ("Theorem-2.1:-the-two-period", "17.991654 16.114802 16.014550 16.013754"),
        ("Section-3:-step-functions", "16.013754"),
        ("Equations-36-41", "26.2285 24.5462"),
        ("Equation-54", "2.857775 -25.32 2.568 2.83 2.855"),
        ("Section-9", "0.452 0.305 0.226"),
    ],
)
def test_the_main_results_have_their_numbers(heading, numbers):
    (section,) = (section for anchor, section in sections().items() if anchor.startswith(heading))
    assert [number for number in numbers.split() if f" {number}" not in printed(section)] == []


@pytest.mark.slow
def test_any_cell_can_be_rerun_by_itself():
    code, names, said = [cell for cell in cells(PAPERS) if cell.cell_type == "code"], {}, []
    names["print"] = lambda *words: said.append(" ".join(map(str, words)) + "\n")
    for cell in code + code[::-1]:
        said.clear()
        run_cell(cell.source, names)
        assert "".join(said) == printed([cell]), cell.source
