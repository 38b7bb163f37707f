"""Draw a tree, with its numbers in the nodes."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .. import Tree
from ..pricing._checks.inputs import one_of
from ._picture import Picture, new_figure
from ._style import BLUE, GREY, INK, LIGHT, RED, course_style

_SYMBOLS = {"stock": "S", "value": "V", "hedge": "Δ", "bond": "B"}
_SPOKEN = {"hedge": "delta", "bond": "bank balance"}  # for alt text, where a field's name is not the usual term
_MOST_NODES = 16  # at one date; more cannot be labelled legibly


def frame_tree(ax: Axes, steps: int) -> None:
    """Set up axes for `draw_tree`. Node j of date i sits at x = i, and at y = 2j - i in a binomial tree."""
    ax.set(xlim=(-0.6, steps + 0.6), ylim=(-steps - 1, steps + 1), xticks=range(steps + 1), yticks=[], xlabel="Step")
    ax.spines["left"].set_visible(False)
    ax.grid(False)


def draw_tree(
    ax: Axes,
    tree: Tree,
    show: Sequence[str] = ("stock", "value"),
    *,
    known_from: int = 0,
    path: Sequence[int] = (),
    decimals: int = 2,
    size: float = 12,
) -> None:
    """Label each node with the fields in `show`. With the values, exercised nodes are square and orange-red.

    Dates before `known_from` show "?" for all but the stock. `path` lists the node at each date to highlight.
    """
    for field in show:
        one_of("show", field, _SYMBOLS)
    branches = len(tree.step.factors)
    recombines = len(tree.stock[-1]) == 1 + tree.steps * (branches - 1)

    def place(date: int, node: int) -> tuple[int, float]:
        if not recombines:  # each node lies midway between its two children
            return date, (tree.steps + 1) * ((2 * node + 1) / 2**date - 1)
        return date, 2 * node / (branches - 1) - date

    edges = [
        (place(date, node), place(date + 1, (node if recombines else 2 * node) + branch))
        for date in range(tree.steps)
        for node in range(len(tree.stock[date]))
        for branch in range(branches)
    ]
    ax.add_collection(LineCollection(edges, colors=LIGHT, linewidths=2, zorder=1))
    if len(path):
        ax.plot(*zip(*(place(date, node) for date, node in enumerate(path)), strict=True), color=BLUE, lw=5, zorder=2)

    for date, prices in enumerate(tree.stock):
        known = date >= known_from
        for node in range(len(prices)):
            lines = []
            for field in show:
                nodes = getattr(tree, field)
                if date < len(nodes):
                    number = f"{round(nodes[date][node], decimals) + 0.0:.{decimals}f}".replace("-", "−")
                    lines.append(f"{_SYMBOLS[field]} {number if known or field == 'stock' else '?'}")
            on_path = date < len(path) and path[date] == node
            box = {
                "boxstyle": "round,pad=0.25",
                "fc": "white",
                "ec": BLUE if on_path else GREY,
                "lw": 1 + 1.5 * on_path,
            }
            if known and "value" in show and tree.exercise[date][node]:
                box |= {"boxstyle": "square,pad=0.25", "fc": "#FBE3D3", "ec": RED, "lw": 2.5}
            colour = INK if known else GREY
            label = "\n".join(lines) if show else "\n".join([" " * 12] * 2)  # room to write in
            ax.text(*place(date, node), label, ha="center", va="center", size=size, color=colour, bbox=box)


def tree_diagram(
    tree: Tree,
    title: str = "The tree, node by node",
    show: Sequence[str] = ("stock", "value"),
    *,
    path: Sequence[int] = (),
    decimals: int = 2,
) -> Picture:
    """A small tree as a picture. `show` picks from "stock", "value", "hedge" and "bond", or is () for a blank."""
    tallest = len(tree.stock[-1])
    if tallest > _MOST_NODES:
        raise ValueError(f"This tree ends in {tallest} nodes, and {_MOST_NODES} fit in a picture: use fewer steps.")
    with course_style():
        figure, ax = new_figure(height=max(3.2, 1.1 + tallest * (0.2 * (len(show) or 2) + 0.16)))
        frame_tree(ax, tree.steps)
        draw_tree(ax, tree, show, path=path, decimals=decimals)
        ax.set_title(title, parse_math=False)
    worth = f"; the root is worth {tree.price:.2f}" if "value" in show else ""
    shown = ", ".join(_SPOKEN.get(field, field) for field in show) or "empty nodes"
    return Picture(figure, f"{title}. A {tree.steps}-step tree showing {shown}{worth}.")
