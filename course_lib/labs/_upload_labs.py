"""What the two labs that take a learner's file share, in lessons 10 and 14."""

from typing import NoReturn

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..figures import RED
from ._files import shortened

CONTRACTS = {
    f"{exercise.title()} {kind}": {"kind": kind, "exercise": exercise}
    for exercise in ("european", "american")
    for kind in ("call", "put")
}


def place_panels(sides: dict[Axes, tuple[float, float]]) -> None:
    """Give each panel its left and right side. The margins are fixed, since they must suit files not yet seen."""
    for ax, (left, right) in sides.items():
        ax.set_position((left, 0.17, right - left, 0.73))
    assert isinstance(ax.figure, Figure)
    ax.figure.set_figheight(3.2)  # leaves room for the file's controls
    ax.figure.set_layout_engine("none")


def refuse(ax: Axes, problem: str) -> NoReturn:
    ax.text(0.5, 0.5, "See the message below", ha="center", color=RED, transform=ax.transAxes)
    raise ValueError(problem) from None


def warning(*notes: str) -> dict[str, str]:
    """The last item of a readout, if there is anything to say."""
    text = " ".join(filter(None, notes))
    return {"⚠ Warning": shortened(text, 290)} if text else {}
