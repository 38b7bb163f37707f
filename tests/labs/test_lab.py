"""The Lab class, on a small lab of straight lines."""

import io
import threading

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image

from course_lib.figures._style import course_style
from course_lib.labs import Lab, Menu, Slider, Tick

CONTROLS = {
    "slope": Slider("Slope", 1.0, -2.0, 2.0, 0.1),
    "points": Slider("Points", 5, 2, 9),
    "marker": Menu("Marker", "o", {"dots": "o", "squares": "s"}),
    "legend": Tick("Legend", True),
}


def frame(ax):
    ax.set(xlim=(0, 1), ylim=(-3, 3), xlabel="x", title="Lines")


def line(ax, slope, points, marker, legend):
    if slope < -1:
        raise ValueError(f"A slope of {slope} is too steep.")
    x = np.linspace(0.2, 0.8, points)
    ax.plot(x, slope * x, marker=marker, label="the line")
    ax.bar([0.5], [slope], width=0.1)
    ax.set_title(f"Slope {slope}")
    if legend:
        ax.legend(loc="lower center")
    return {"Slope": f"{slope:.1f}"}


def make(draw=line, **changes):
    parts = {"title": "Lines", "alt": "A straight line.", "controls": CONTROLS, "presets": {"Flat": {"slope": 0.0}}}
    return Lab(frame=frame, draw=draw, **parts | changes)


def pixels(lab):
    return np.asarray(lab.snapshot())


def full_draw(lab):
    """matplotlib's own drawing of the figure as it stands. Saving draws animated artists too."""
    file = io.BytesIO()
    with course_style():
        lab._canvas.figure.savefig(file, format="png")
    return np.asarray(Image.open(file).convert("RGB"))


def with_also(extra):
    def draw(ax, **values):
        extra(ax, values["slope"])
        return line(ax, **values)

    return draw


@pytest.mark.parametrize(
    "extra",
    [
        pytest.param(lambda ax, slope: None, id="lines, bars, title and legend"),
        pytest.param(lambda ax, slope: ax.set_ylim(-3, 3 + slope), id="limits"),
        pytest.param(lambda ax, slope: ax.set_xlabel(f"x for {slope}"), id="axis label"),
        pytest.param(lambda ax, slope: ax.set_xticks([0.5], [f"{slope}"]), id="tick labels"),
        pytest.param(lambda ax, slope: ax.set_title(f"{slope}", loc="left"), id="side title"),
        pytest.param(lambda ax, slope: ax.figure.suptitle(f"{slope}"), id="figure title"),
        pytest.param(
            lambda ax, slope: ax.imshow([[1]], extent=(0.1, 0.2 + slope / 4, 1, 2), aspect="auto", zorder=3), id="image"
        ),
    ],
)
def test_a_blitted_frame_equals_a_full_draw(extra):
    lab = make(with_also(extra))
    for values in ({"slope": 2.0}, {"marker": "s", "legend": False}, {"slope": 0.3, "points": 2}):
        lab.set(**values)
        assert np.array_equal(pixels(lab), full_draw(lab)), values


def test_the_axes_are_not_painted_again_and_frames_do_not_pile_up():
    lab, full_draws = make(), []
    ax = lab._canvas.axes[0]
    before = len(ax.get_children()), len(ax.containers)
    lab._canvas.figure.canvas.mpl_connect("draw_event", full_draws.append)
    for slope in (0.1, 0.2, 0.3):
        lab.set(slope=slope)
    assert full_draws == [] and (len(ax.get_children()), len(ax.containers)) == before


def test_the_browser_is_sent_the_picture():
    lab = make()
    lab._inputs["slope"].value = 2.0
    sent = Image.open(io.BytesIO(lab._image.value))
    assert sent.format.lower() == lab._image.format
    assert np.abs(np.asarray(sent, dtype=int) - pixels(lab)).max() < 40


def test_a_refusal_shows_in_place_and_the_lab_recovers():
    lab = make()
    opening = pixels(lab), lab._text.value
    lab._inputs["slope"].value = -1.5
    assert lab.notice == "A slope of -1.5 is too steep." and lab.readout == {}
    assert lab.notice in lab._text.value
    assert [artist.get_text() for artist in lab._canvas.moving_artists()] == [lab.notice]
    assert lab._canvas.axes[0].get_title() == "Lines", "the last frame's title is left over"
    lab._inputs["slope"].value = 1.0
    assert lab.notice == "" and np.array_equal(pixels(lab), opening[0]) and lab._text.value == opening[1]


def test_what_was_drawn_before_a_refusal_stays_uncovered():
    lab = make(with_also(lambda ax, slope: ax.axhline(slope, label="first")))
    lab.set(slope=-2.0)
    assert lab.notice and [artist.get_label() for artist in lab._canvas.moving_artists()] == ["first"]


def test_a_bug_is_both_shown_and_raised():
    lab = make(with_also(lambda ax, slope: 1 / slope))
    with pytest.raises(ZeroDivisionError):
        lab.choose("Flat")
    assert "The lab stopped with ZeroDivisionError" in lab._text.value
    lab._inputs["slope"].value = 0.5
    assert (lab.notice, lab.readout) == ("", {"Slope": "0.5"})


def test_a_preset_starts_from_the_defaults_and_redraws_once():
    slopes = []
    lab = make(with_also(lambda ax, slope: slopes.append(slope)))
    lab.set(slope=2.0, points=9, marker="s")
    lab.choose("Flat")
    assert lab.values == {"slope": 0.0, "points": 5, "marker": "o", "legend": True}
    lab.reset()
    assert slopes == [1.0, 2.0, 0.0, 1.0]


def test_a_slider_gives_the_number_that_it_shows():
    lab = make()
    lab._inputs["slope"].value = 0.1 + 0.2
    assert lab.values["slope"] == 0.3 and type(lab.values["points"]) is int


def test_a_percent_slider_counts_as_its_box_shows():
    lab = make(lambda ax, rate: {}, controls={"rate": Slider("Rate", 0.07, -0.02, 0.15, 0.001, ".1%")}, presets={})
    box = lab._inputs["rate"]
    assert (box.value, box.min, box.max, box.step, box.readout_format) == (7, -2, 15, 0.1, ".1f")
    box.value = 2.9
    assert lab.values == {"rate": 0.029}
    lab.set(rate=0.14)
    assert box.value == 14


def test_two_labs_from_one_description_share_nothing():
    lab, twin = make(), make()
    values, picture = twin.values, pixels(twin)
    lab.set(slope=-2.0, points=2, marker="s", legend=False)
    lab.presets.clear()
    twin._redraw()
    assert twin.values == values and twin.presets and not twin.notice and np.array_equal(pixels(twin), picture)


def test_markup_stays_text():
    markup = r"<b>$\nosuchcommand$ & co"

    def draw(ax, slope, **_):
        if slope < 0:
            raise ValueError(markup)
        return {markup: markup}

    lab = make(draw, title=markup)
    escaped = r"&lt;b&gt;$\nosuchcommand$ &amp; co"
    assert escaped in lab.widget.children[0].value and lab._text.value.count(escaped) == 2
    lab._repr_mimebundle_()  # matplotlib would raise if it took the caption for a formula
    lab.set(slope=-1.0)
    assert escaped in lab._text.value and markup not in lab._text.value


def test_the_learners_matplotlib_and_ours_leave_each_other_alone():
    plain = pixels(make())
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "black", "lines.linewidth": 9}):
        theirs, figures = matplotlib.rcParams.copy(), plt.get_fignums()
        lab = make()
        lab.set(slope=-2.0)
        lab.reset()
        lab._repr_mimebundle_()
        assert np.array_equal(pixels(lab), plain)
        assert matplotlib.rcParams.copy() == theirs and plt.get_fignums() == figures


def test_a_move_on_another_thread_leaves_a_drawing_cell_alone():
    drawing, go_on = threading.Event(), threading.Event()

    def wait_half_way(ax, slope):
        if slope == 2.0:
            drawing.set()
            go_on.wait(60)

    lab, undisturbed = make(with_also(wait_half_way)), make()
    undisturbed.set(slope=2.0)
    with matplotlib.rc_context():
        move = threading.Thread(target=lab.set, kwargs={"slope": 2.0})
        theirs = dict(matplotlib.rcParams.copy())
        move.start()
        assert drawing.wait(60)
        seen_meanwhile = matplotlib.rcParams["font.size"]
        matplotlib.rcParams["lines.linewidth"] = 9
        with course_style():  # begins after the move does, and ends after it too
            go_on.set()
            move.join()
        assert seen_meanwhile == theirs["font.size"]
        assert dict(matplotlib.rcParams.copy()) == theirs | {"lines.linewidth": 9}
    assert np.array_equal(pixels(lab), pixels(undisturbed))


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"slope": 2.5}, "slope=2.5 .* a number from -2.0 to 2.0"),
        ({"slope": float("nan")}, "slope=nan"),
        ({"slope": "1"}, "slope='1'"),
        ({"slope": True}, "slope=True"),
        ({"points": 2.5}, "points=2.5 .* a whole number from 2 to 9"),
        ({"marker": "x"}, "marker='x' .* one of 'o', 's'"),
        ({"slop": 1.0}, "slop.*slope"),
    ],
)
def test_a_bad_set_names_the_way_out_and_moves_nothing(values, message):
    lab = make()
    before = lab.values
    with pytest.raises(ValueError, match=message):
        lab.set(legend=False, **values)
    assert lab.values == before


def test_set_takes_numpy_numbers():
    lab = make()
    lab.set(slope=np.float32(0.5), points=np.int64(3))
    assert (lab.values["slope"], lab.values["points"]) == (0.5, 3)


def test_bad_presets_are_refused():
    with pytest.raises(ValueError, match="Flt.*Flat"):
        make().choose("Flt")
    with pytest.raises(ValueError, match="slope=7"):
        make(presets={"Cliff": {"slope": 7}})


def test_a_snapshot_is_the_picture_alone_and_later_moves_leave_it_as_it_was():
    lab = make()
    before, expected = lab.snapshot(), full_draw(lab)
    lab.set(slope=2.0)
    assert np.array_equal(before, expected) and not np.array_equal(lab.snapshot(), expected)


def test_the_main_slider_is_the_first_unless_another_is_named():
    assert make(controls={"marker": CONTROLS["marker"], **CONTROLS}).main_slider == "slope"
    assert make(main_slider="points").main_slider == "points"
    assert make(lambda ax, legend: {}, controls={"legend": CONTROLS["legend"]}, presets={}).main_slider is None
    with pytest.raises(ValueError, match="marker.*slope"):
        make(main_slider="marker")


def test_the_output_holds_the_widget_a_still_and_text_that_does_not_change():
    lab = make()
    data, metadata = lab._repr_mimebundle_()
    assert data["application/vnd.jupyter.widget-view+json"]["model_id"] == lab.widget.model_id
    assert metadata["image/png"]["alt"] == "A straight line."
    lab.set(slope=2.0)
    later, _ = lab._repr_mimebundle_()
    assert later["text/plain"] == data["text/plain"] and later["image/png"] != data["image/png"]


def test_a_preset_says_which_of_the_learners_settings_it_resets():
    lab = make(presets={"Flat": {"slope": 0.0}, "Few": {"points": 2}})
    lab._inputs["points"].value, lab._inputs["slope"].value = 9, 2.0  # as the browser does it
    lab.choose("Flat")
    assert "This preset also reset: Points." in lab._heading.value and lab.values["points"] == 5
    lab.choose("Few")  # the slope was the last preset's, and not the learner's
    assert "reset" not in lab._heading.value
