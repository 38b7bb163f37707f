"""Check every preset's readout against the textbook or QuantLib, and against the figures that the course quotes."""

from functools import cache

import numpy as np
import pytest

from tests.lessons.reading import (
    numerals,
)
from tests.notebooks.lessons import LESSONS, ROOT, cells

OPENING = "as it opens"


@cache
def numerals_in_print(lesson):
    """In the lesson's prose, and in its route through the teaching guide."""
    guide = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8").split(f"\n## Lesson {lesson}: ")[1]
    prose = [cell.source for cell in cells(LESSONS[lesson]) if cell.cell_type == "markdown"]
    return {text.lstrip("-") for text in numerals(" ".join([*prose, guide.split("\n## ")[0]]))}


def read_presets(lesson, lab, labels, rows):
    """Each row holds what stands under each label, then the figures that the course quotes.

    What stands there is a phrase, or numbers that must match to the digits shown. A row that is only a phrase and its
    quotes describes a notice.
    """
    assert set(rows) - {OPENING} == set(lab.presets)
    for preset, (*expected, quoted) in rows.items():
        lab.reset() if preset == OPENING else lab.choose(preset)
        shown = [lab.notice] if lab.notice else [lab.readout[label] for label in labels]
        for text, right in zip(shown, expected, strict=True):
            if isinstance(right, str):
                assert right in text if lab.notice else right == text, (preset, text)
                continue
            for numeral, number in zip(numerals(text), right if isinstance(right, list) else [right], strict=True):
                if isinstance(number, int | float | np.number):
                    number = pytest.approx(number, abs=0.501 * 10 ** -len(numeral.partition(".")[2]))
                assert float(numeral.replace(",", "")) == number, (preset, text)
        in_the_lab = {text.lstrip("-") for text in numerals(" ".join(shown))}
        assert set(quoted.split()) <= in_the_lab & numerals_in_print(lesson), preset


def about(number, within):
    return pytest.approx(number, abs=within)
