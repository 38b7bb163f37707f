"""At the corners of its settings, whatever a lab draws is inside its axes, or is flagged at the edge that it passes."""

import importlib
import itertools
import math
import pkgutil
import random

import numpy as np
import pytest
from matplotlib.collections import Collection, LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

import course_lib.labs
from course_lib.labs import Lab, Slider, one_step
from course_lib.labs._off_scale import flag_off_scale

MODULES = [
    importlib.import_module(f"course_lib.labs.{found.name}")
    for found in pkgutil.iter_modules(course_lib.labs.__path__)
    if not found.name.startswith("_")
]
LABS = [getattr(module, name) for module in MODULES for name in module.__all__ if name != "current_chain"]
MOST_CORNERS = 48
SLACK = 0.004  # of the axes: a pixel or two

# Panels in which a line, but never a lone dot, may leave by the top or the bottom unflagged.
RUNS_ON = {
    ("Build a position", 0): lambda line: line.get_linewidth() < 4,  # the legs; their sum is flagged
    ("The replicating line", 0): lambda line: line.get_marker() == "None",  # straight for ever, beyond the dots
    ("The bank against the share", 0): lambda line: line.get_marker() == "None",  # likewise
    ("The tilted tree", 1): lambda line: True,  # the bells' tails, over nodes that the first panel flags
}


def corners(lab):
    """Every corner, or a seeded sample of them, and some settings in between."""
    chance, offered = random.Random(11), [control.settings() for control in lab.controls.values()]
    ends = [
        (settings[0], settings[-1]) if isinstance(control, Slider) else settings
        for control, settings in zip(lab.controls.values(), offered, strict=True)
    ]
    few = math.prod(map(len, ends)) <= MOST_CORNERS
    found = list(itertools.product(*ends)) if few else [list(map(chance.choice, ends)) for _ in range(MOST_CORNERS)]
    found += [list(map(chance.choice, offered)) for _ in range(8)]
    return [dict(zip(lab.controls, values, strict=True)) for values in found]


def places(artist):
    """Its points, with the axes running from 0 to 1."""
    if isinstance(artist, Line2D):
        points = artist.get_xydata()
    elif isinstance(artist, Collection):
        points = np.concatenate([np.empty((0, 2)), *(path.vertices for path in artist.get_paths())])
    elif isinstance(artist, Patch):
        points = artist.get_path().vertices
    elif type(artist) is Text and artist.get_transform() is artist.axes.transData:
        points = np.array([artist.get_position()])
    else:
        return np.empty((0, 2))
    return (artist.get_transform() - artist.axes.transAxes).transform(points)


def faults(lab):
    for artist in lab._canvas.moving_artists():
        across, up = places(artist).T
        panel, is_line = lab._canvas.axes.index(artist.axes), isinstance(artist, Line2D)
        is_dot = is_line and across.size == 1
        # A curve may carry on past the sides. Marks and intervals may not.
        has_ends = isinstance(artist, LineCollection | Text) or (is_line and artist.get_marker() not in ("", "None"))
        in_width = abs(across - 0.5) <= 0.5 + SLACK
        passed = {
            "↑": (up[in_width] > 1 + SLACK).any(),
            "↓": (up[in_width] < -SLACK).any(),
            "→": has_ends and (across > 1 + SLACK).any(),
            "←": has_ends and (across < -SLACK).any(),
        }
        flagged = {text.get_text()[:1] for text in artist.axes.texts}
        may_run_on = is_line and not is_dot and RUNS_ON.get((lab.title, panel), lambda _: False)(artist)
        if not may_run_on:
            yield from (
                f"{artist} passes {side} in panel {panel}" for side in passed if passed[side] and side not in flagged
            )
        # Only clamping puts a dot exactly on a limit, unless that limit is 0.
        if is_dot and any(limit and artist.get_xydata()[0, 1] == limit for limit in artist.axes.get_ylim()):
            yield f"{artist} is pinned to the edge of panel {panel}"


@pytest.mark.parametrize("make", LABS, ids=lambda make: make.__name__)
@pytest.mark.slow
def test_nothing_leaves_the_axes_unannounced(make, monkeypatch):
    lab = make()
    monkeypatch.setattr(lab._canvas, "_paint", lambda: None)
    monkeypatch.setattr(lab._canvas, "jpeg", bytes)
    for values in corners(lab):
        lab.set(**values)
        assert list(faults(lab)) == [], values


def unit_lab(draw):
    def frame(ax):
        ax.set(xlim=(0, 1), ylim=(0, 1))

    return Lab(title="", alt="", controls={}, presets={}, frame=frame, draw=lambda ax: draw(ax) and {} or {})


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: ax.plot(0.5, 2, "o"),
        lambda ax: ax.plot(0.5, min(2, 1), "o", clip_on=False),
        lambda ax: ax.plot([0, 1], [0, -3]),
        lambda ax: ax.hlines(0.5, 0.2, 1.5),
        lambda ax: ax.bar(0.5, 2, width=0.1),
        lambda ax: ax.text(0.5, 2, "lost"),
    ],
)
def test_the_search_finds_each_kind_of_fault(draw):
    assert list(faults(unit_lab(draw)))


def test_a_flag_gives_the_farthest_point_past_each_edge():
    lab = unit_lab(lambda ax: flag_off_scale(ax, [0.2, 0.4, 0.6, 7, 0.9], [3, 5, -2, 99, 0.5]))
    flags = {text.get_text(): text.get_position() for text in lab._canvas.moving_artists()}
    assert flags == {"↑ 5": pytest.approx((0.4, 0.99)), "↓ −2": pytest.approx((0.6, 0.01)), "→ 7": (0.99, 0.85)}


def test_a_weight_off_the_scale_is_written_out():
    lab = one_step.bank_against_share()
    lab.set(growth=1.5, up=1.05)  # q = (1.5 - 0.8) / (1.05 - 0.8)
    assert "↑ q = 2.80" in [text.get_text() for text in lab._canvas.axes[0].texts]
