"""Every exercise, lab and figure, as the notebooks use them."""

import random
import re
import warnings

import numpy as np
import pytest

from course_lib import check
from course_lib.exercises import rules_of
from course_lib.labs import Slider
from tests.notebooks.lessons import LESSONS, ROOT, cells, number, shows, walk_through

pytestmark = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)

NONSENSE = [-98765.4321, "banana", [1e9] * 13, {}, object(), float("nan"), lambda *args: 98765.4321, lambda: 1 / 0]


def test_untouched_exercises_wait_and_worked_solutions_pass(lesson):
    found = walk_through(lesson)
    assert list(found.untouched) == list(found.solved) == list(rules_of(str(number(lesson))))
    assert [v for v in found.untouched.values() if "not attempted yet" not in repr(v)] == []
    assert [v for v in found.solved.values() if not v.correct] == []


def test_each_slip_gets_its_own_reply_and_nonsense_fails(lesson):
    for name, rule in rules_of(str(number(lesson))).items():
        assert rule.slips, f"{name} knows no slip"
        decimals = None if callable(rule.right) else getattr(rule, "decimals", None)
        as_typed = (lambda answer: answer) if decimals is None else (lambda answer, d=decimals: np.round(answer, d))
        assert check(name, as_typed(rule.right)).correct
        for slip in rule.slips:
            verdict = check(name, as_typed(slip.answer))
            assert not verdict.correct and slip.reply in verdict.message, (name, slip.reply)
        assert not any(check(name, answer).correct for answer in NONSENSE)


def trials(lab):
    """Each control at each end (every option of a menu), the two far corners, and seeded combinations."""
    offered = {name: control.settings() for name, control in lab.controls.items()}
    for name, settings in offered.items():
        for value in (settings[0], settings[-1]) if isinstance(lab.controls[name], Slider) else settings:
            yield {**lab._defaults(), name: value}
    for end in (0, -1):
        yield {name: settings[end] for name, settings in offered.items()}
    chance = random.Random(2024)
    for _ in range(5):
        yield {name: chance.choice(settings) for name, settings in offered.items()}
        yield {name: chance.choice([settings[0], settings[-1]]) for name, settings in offered.items()}


def limits(lab):
    return [(ax.get_xlim(), ax.get_ylim()) for ax in lab._canvas.figure.axes]


def assert_shows_something(lab):
    background = np.asarray(lab._canvas._background)[..., :3]
    inside = [ax.bbox.extents.astype(int) for ax in lab._canvas.axes]
    changed = (np.asarray(lab._canvas.image()) != background).any(axis=2)[::-1]
    assert sum(changed[y0:y1, x0:x1].sum() for x0, y0, x1, y1 in inside) > 100, f"blank picture at {lab.values}"
    assert lab.readout or lab.notice
    assert not {"nan", "inf", "-inf", "nan%"} & set(" ".join(lab.readout.values()).split()), lab.values


@pytest.mark.slow
def test_labs_survive_every_setting(lesson):
    labs = walk_through(lesson).labs
    assert len(labs) == sum(shows(cell, "Lab") for cell in cells(lesson)) > 0
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for make in labs.values():
            lab = make()
            lab._draw = only_our_refusals(lab._draw)
            opening = lab._image.value
            assert lab.readout and lab.presets and any(isinstance(c, Slider) for c in lab.controls.values())
            for values in trials(lab):
                lab.set(**values)
                assert_shows_something(lab)
            for preset in lab.presets:
                lab.choose(preset)
                assert_shows_something(lab)
            lab.reset()
            assert not lab.notice and lab._image.value == opening, f"{lab.title} does not recover"


def only_our_refusals(draw):
    """A lab shows any ValueError as a notice. One that NumPy or matplotlib raised is a bug all the same."""

    def strict(*axes, **values):
        try:
            return draw(*axes, **values)
        except ValueError as error:
            last = pytest.ExceptionInfo.from_exception(error).traceback[-1]
            assert "course_lib" in str(last.path) and str(last.statement).lstrip().startswith("raise"), error
            raise

    return strict


@pytest.mark.slow
def test_sliders_leave_the_axes_and_other_copies_alone(lesson):
    for make in walk_through(lesson).labs.values():
        lab, twin = make(), make()
        steady, twin_state = limits(lab), (twin.values, twin._image.value)
        for name, control in lab.controls.items():
            if isinstance(control, Slider):
                seen = set()
                for value in (control.low, control.high, control.value):
                    control._write(lab._inputs[name], value)  # as the browser does it
                    seen.add((bytes(lab._image.value), lab._text.value))
                    assert limits(lab) == steady, f"{name} moves the axes of {lab.title}"
                assert len(seen) > 1, f"{name} does nothing in {lab.title}"
                control._write(lab._inputs[name], control.high)
                twin._redraw()
                assert (twin.values, twin._image.value) == twin_state
                lab.reset()


def test_figures_have_titles_and_labelled_axes(lesson):
    found = walk_through(lesson)
    for figure in [p.figure for p in found.pictures] + [lab._canvas.figure for lab in found.opened]:
        assert figure.get_suptitle() or any(ax.get_title() for ax in figure.axes)
        plots = [ax for ax in figure.axes if ax.axison]
        assert not plots or figure.get_supxlabel() or any(ax.get_xlabel() for ax in plots)
        scaled = [
            ax for ax in plots if len(ax.get_yticks()) and type(ax.yaxis.get_major_locator()).__name__ != "FixedLocator"
        ]
        assert not scaled or figure.get_supylabel() or any(ax.get_ylabel() for ax in scaled)


def test_the_teaching_page_names_real_labs_and_presets(lesson):
    page = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    route = page.split(f"\n## Lesson {number(lesson)}: ")[1].split("\n## ")[0]
    labs = walk_through(lesson).opened
    assert set(re.findall(r"\*\*(.+?)\*\*", route)) >= {lab.title for lab in labs}
    presets = set(re.findall(r"(?<!\*)\*([^*]+)\*(?!\*)", re.sub(r"\*\*.+?\*\*", "", route)))
    assert presets and presets <= {"Reset", *(name for lab in labs for name in lab.presets)}
    assert re.search(r"\| \d+-90 \|", route)
