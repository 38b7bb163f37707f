"""A question's tree as plain data, and where each node is drawn."""

import copy
import html
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import Tree
from .rounding import by_hand

if TYPE_CHECKING:
    from ..figures import Picture

SYMBOLS = {"stock": "S", "rate": "r", "value": "V"}
_MOST_NODES = 11  # at one date


class Node(NamedTuple):
    """`height` is in rows above the middle. `numbers` has the text of each field, which is "" if left blank."""

    date: int
    height: float
    numbers: dict[str, str]
    is_exercised: bool
    children: list[float]  # their heights


class Diagram(NamedTuple):
    """`nodes[field][date][node]` holds only what is shown, so a blank diagram has nothing to give away."""

    steps: int
    branches: int
    nodes: dict[str, list[list[float]]]
    kind: str = ""  # "paths" if it does not recombine, "rates" for short rates alone, or "claim on rates"

    @classmethod
    def of(cls, tree: Any) -> "Diagram":
        rates, values = tree if isinstance(tree, tuple) and len(tree) == 2 else (tree, [])
        if isinstance(tree, Tree):
            nodes = {field: _lists(getattr(tree, field)) for field in ("stock", "value", "exercise")}
            diagram = cls.from_data([tree.steps, len(tree.stock[1]), nodes])
        elif hasattr(tree, "rates"):
            diagram = cls(len(tree.rates) - 1, 2, {"rate": _lists(tree.rates)}, "rates")
        elif hasattr(rates, "rates") and isinstance(values, list) and 0 < len(values) <= len(rates.rates) + 1:
            nodes = {"rate": _lists(rates.rates[: len(values)]), "value": _lists(values)}
            diagram = cls(len(values) - 1, 2, nodes, "claim on rates")
        else:
            raise ValueError(
                f"tree={tree!r} must be what `replicate` or `tree` returns, a rate tree, "
                "or a rate tree with a claim's values on it, as in (rates, rates.values(bond))."
            )
        if (last := diagram._count(diagram.steps)) > _MOST_NODES:
            raise ValueError(f"The tree ends in {last} nodes, and only {_MOST_NODES} can be drawn. Use fewer steps.")
        if any(
            np.size(row) != diagram._count(date) for rows in diagram.nodes.values() for date, row in enumerate(rows)
        ):
            raise ValueError("The tree cannot be drawn: its dates must have 1, 2, 3, ... or 1, 2, 4, ... nodes.")
        return diagram

    def as_data(self) -> list[Any]:
        return copy.deepcopy(list(self if self.kind else self[:3]))

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> "Diagram":
        diagram = cls(*data)
        spreads = any(len(rows[-1]) > diagram._count(diagram.steps) for rows in diagram.nodes.values())
        return diagram._replace(kind="paths") if spreads else diagram

    @property
    def fields(self) -> tuple[str, ...]:
        """What a node has a line for."""
        return {"rates": ("rate",), "claim on rates": ("rate", "value")}.get(self.kind, ("stock", "value"))

    def only(self, fields: Sequence[str]) -> "Diagram":
        return self._replace(nodes={field: self.nodes[field] for field in fields})

    def layout(self) -> list[Node]:
        """Every node, date by date and from the bottom up."""
        texts, early, nodes = {field: self._texts(field) for field in self.fields}, self.nodes.get("exercise"), []
        for date in range(self.steps + 1):
            for node in range(self._count(date)):
                first = node * self.branches if self.kind == "paths" else node
                children = [self._height(date + 1, first + i) for i in range(self.branches) if date < self.steps]
                numbers = {field: rows[date][node] for field, rows in texts.items() if date < len(rows)}
                is_exercised = bool(early and children and early[date][node])
                nodes.append(Node(date, self._height(date, node), numbers, is_exercised, children))
        return nodes

    def picture(self) -> "Picture":
        """Its nodes have no frames, which on a screen would look like boxes to type in."""
        from ..figures._picture import Picture, new_figure
        from ..figures._style import INK, LIGHT, RED, course_style

        nodes, rows = self.layout(), self._count(self.steps)
        title = "The tree" if self.nodes.keys() >= set(self.fields) else "A tree to copy onto paper and fill in"
        with course_style():
            figure, ax = new_figure(height=max(3.2, 1.1 + 0.68 * rows))
            ax.set(title=title, xlim=(-0.5, self.steps + 0.5), ylim=(-rows / 2, rows / 2), xlabel="Step")
            ax.set(xticks=range(self.steps + 1), yticks=[])
            ax.spines["left"].set_visible(False)
            ax.grid(False)
            for date, height, numbers, is_exercised, children in nodes:
                for child in children:
                    ax.plot([date, date + 1], [height, child], color=LIGHT, lw=2)
                label = "\n".join(f"{SYMBOLS[field]} {text or '?'}" for field, text in numbers.items())
                box = {"fc": "#FBE3D3", "ec": RED, "lw": 2.5} if is_exercised else {"fc": "white", "ec": "none"}
                size = min(14, 95 / (self.steps + 1))
                ax.text(date, height, label, ha="center", va="center", size=size, color=INK, bbox=box)
        return Picture(figure, self.description)

    @property
    def description(self) -> str:
        """The tree in words, for a terminal or a screen reader."""
        shape = "does not recombine" if self.kind == "paths" else "recombines"
        said = [f"A tree of {self.steps} step{'s' * (self.steps != 1)} that {shape}."]
        for field in filter(self.nodes.__contains__, self.fields):
            listed = "; ".join(", ".join(date) for date in self._texts(field))
            said.append(f"{field.capitalize()}, date by date and from the bottom up: {listed}.")
        return " ".join(said)

    def html(self) -> str:
        png, alt = self.picture()._repr_mimebundle_()[0]["image/png"], html.escape(self.description)
        return f'<img src="data:image/png;base64,{png}" alt="{alt}" style="max-width: min(100%, 640px)">'

    def _count(self, date: int) -> int:
        return self.branches**date if self.kind == "paths" else 1 + date * (self.branches - 1)

    def _height(self, date: int, node: int) -> float:
        apart = self.branches ** (self.steps - date) if self.kind == "paths" else 1
        return apart * (node - (self._count(date) - 1) / 2)

    def _texts(self, field: str) -> list[list[str]]:
        """Two decimals, or more for rates and small numbers, unless the extra ones would all be zeros."""
        if field not in self.nodes:
            return [[""] * self._count(date) for date in range(self.steps + 1)]
        scale, unit = (100, "%") if field == "rate" else (1, "")
        numbers = scale * np.concatenate(self.nodes[field])
        largest = abs(numbers).max() or 1
        is_small = largest < {"stock": 10, "rate": math.inf, "value": 1}[field]
        most = max(4, 3 - math.floor(math.log10(largest))) if is_small else 2
        decimals = next(d for d in range(2, most + 1) if np.allclose(numbers.round(d), numbers.round(most), 0, 1e-12))
        return [[by_hand(scale * number, decimals) + unit for number in date] for date in self.nodes[field]]


def _lists(rows: Sequence[Any]) -> list[list[float]]:
    return [np.asarray(row).tolist() for row in rows]
