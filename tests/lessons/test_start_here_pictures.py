"""Lesson 0: the data behind each figure's claim, what each lab draws, and every preset's readout."""

import numpy as np
import pytest

from course_lib.figures import start_here as figures
from course_lib.labs import start_here as labs
from tests.lessons.presets import read_presets
from tests.lessons.reading import panels, segments

approx = pytest.approx


def test_the_maps_arrows_run_from_earlier_lessons_to_later_ones():
    (ax,) = figures.course_map().figure.axes
    boxes = [text for text in ax.texts if text.get_text()[:1].isdigit()]
    lessons = {text.get_position(): int(text.get_text().split()[0]) for text in boxes}
    arrows = {(lessons[text.get_position()], lessons[text.xy]) for text in ax.texts if not text.get_text()}
    assert arrows >= {(0, 1), (1, 2), (2, 3), (3, 4)} and all(start < end for start, end in arrows)
    assert {end for _, end in arrows} == set(lessons.values()) - {0}


def test_a_biased_coin_favours_the_high_prices_and_the_branches_to_them():
    paths, endings = panels(labs.coin_tosses(), tosses=2, p=0.7)
    assert segments(endings)[:, 1] == approx(np.array([[0.09, 98], [0.42, 100], [0.49, 102]]))
    widths = zip(segments(paths)[:, :, 1].tolist(), paths.collections[-1].get_linewidths(), strict=True)
    thinnest_first = [move for move, _ in sorted(widths, key=lambda pair: pair[1])]
    assert thinnest_first[0] == [99, 98] and thinnest_first[-3:] == [[100, 99], [101, 102], [100, 101]]


def test_coin_tosses():
    rows = {
        "Two tosses": (4, 3, 100, ""),
        "Twenty tosses": (2**20, 21, 100, "1,048,576 21"),
        "A biased coin": (2**20, 21, 100 + 20 * (0.7 - 0.3), ""),
    }
    read_presets(0, labs.coin_tosses(), ["Paths", "Final prices", "Expected final price"], rows)
