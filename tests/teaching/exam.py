"""A sheet with one of everything, in which no two numbers are alike, so that none can pass for another."""

from course_lib import Bond, rate_tree, replicate_paths
from course_lib.questions import Choice, Number, Question, Slip, Written

SHEET = """
title = "Mid-term"
instructions = '''Time allowed: 50 minutes.
Use a table of \\(\\Phi\\).'''
"""


def weighted(draw):
    slips = [Slip(7.125, "Discount it."), Slip(9, r"Use \(q_{u}\).")]
    return Question(
        text="Pay $5 or $6.\n| Strike | Call | Put |\n|---|---|---|\n| 90 | | 4.25 |",
        parts={
            "The put": Number(right=7.104, decimals=2, tolerance=0.04, slips=slips, weight=1.5, praise="Good."),
            "Three puts": Number(right=21.312, decimals=1, follows="3.00000000001 * a", slips=[Slip(30, "Too many.")]),
            "The trade": Choice(right="buy", slips=[Slip("sell", "It is cheap.")], weight=0.5),
        },
        working=["First this.", "Then that."],
    )


def proof(draw):
    parts = {
        r"Show that \(d < R\)": Written(scheme="One mark for the trade.", weight=2),
        "R": Number(right=1.05, decimals=2),
        "Show the converse": Written(scheme="Two marks for the measure.", weight=4),
    }
    return Question(text="There is no arbitrage.", parts=parts, working="Suppose not.")


def paths(draw):
    tree = replicate_paths(lambda path: max(path) - path[-1], 100, 1.2, 0.9, 1.05, steps=2)
    parts = {name: Number(right=right, decimals=0) for name, right in {"x": 11, "y": 12, "z": 13}.items()}
    return Question(text="A lookback.", parts=parts, working="Roll back.", tree=tree, given=["stock"])


def rates(draw):
    tree = rate_tree([1 / 1.0405, 1 / 1.0405**2], 0)
    parts = {"Its price": Number(right=100 / 1.0405**2, decimals=2)}
    drawn = (tree, tree.values(Bond(maturity=2)))
    return Question(text="A bond.", parts=parts, working="Discount twice.", tree=drawn, given=["rate"])


def write_exam(folder, **points):
    entries = (f"[[question]]\nuse = '{__file__}:{name}'\npoints = {worth}" for name, worth in points.items())
    (folder / "exam.toml").write_text("\n".join([SHEET, *entries]), encoding="utf-8")
    return folder / "exam.toml"
