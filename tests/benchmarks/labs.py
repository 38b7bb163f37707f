"""Time each lab from slider move to new picture in a real JupyterLab, beside `ipywidgets.interact`.

    python -m tests.benchmarks.labs [--moves N] [notebook ...]

The clock runs in the browser, from an arrow key on the lab's first slider that changes the picture, to the first
animation frame after the new picture is decoded. `interact` has the same slider, and calls the lab's own drawing
functions on a new pyplot figure of the same size, as its documentation does. The two take turns, lab by lab.
"""

import argparse
import os
import platform
import statistics
import tempfile
from pathlib import Path

import nbformat

from tests.browser.jupyterlab import chromium, serve
from tests.browser.notebook import open_notebook
from tests.conftest import CHROMIUM_NAMES, find_chromium
from tests.notebooks.lessons import LESSONS, number, shows

WARM_UP = 2

PEER = """
import contextlib
import ipywidgets
import matplotlib.pyplot as plt
from course_lib.figures._picture import DPI
from course_lib.figures._picture import WIDTH
from course_lib.figures._style import course_style
from course_lib.labs._canvas import HEIGHT

def with_interact(lab, label):
    name = next(name for name, control in lab.controls.items() if control.label == label)
    widths = lab._canvas.axes[0].get_gridspec().get_width_ratios()

    def show(value):
        with course_style():
            figure, axes = plt.subplots(
                1, len(widths), width_ratios=widths, squeeze=False, figsize=(WIDTH / 100, HEIGHT), dpi=DPI
            )
            lab._frame(*axes[0])
            for ax in figure.axes:
                ax.autoscale(False)
            for ax, kept in zip(axes[0], lab._canvas.axes):  # a lab may set its limits once for each file
                ax.set(xlim=kept.get_xlim(), ylim=kept.get_ylim())
            with contextlib.suppress(ValueError):
                lab._draw(*axes[0], **lab.values | {name: lab.controls[name]._read(slider)})
            plt.show()

    slider = lab.controls[name].build()
    ipywidgets.interact(show, value=slider)
"""

_TIME_ONE_MOVE = """(handle, key) => new Promise((resolve, reject) => {
    const cell = handle.closest(".jp-Cell");
    const start = performance.now();
    cell.addEventListener("load", async ({target}) => {
        await target.decode();
        requestAnimationFrame(() => resolve(performance.now() - start));
    }, {capture: true, once: true});
    setTimeout(() => reject(new Error("The move brought no new picture.")), 60_000);
    handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true, cancelable: true}));
})"""


def there_and_back(handle):
    at_top = float(handle.get_attribute("aria-valuenow")) == float(handle.get_attribute("aria-valuemax"))
    return ["ArrowLeft", "ArrowRight"] if at_top else ["ArrowRight", "ArrowLeft"]


def median_time(lab, slider, moves):
    handle, times = slider.locator(".noUi-handle"), []
    keys = there_and_back(handle)
    for move in range(WARM_UP + moves):
        with lab.redrawn():
            times.append(handle.evaluate(_TIME_ONE_MOVE, keys[move % 2]))
    return statistics.median(times[WARM_UP:])


def slider_that_changes_the_picture(lab):
    opening = lab.picture()
    for slider in lab.sliders.all():
        handle, pictures = slider.locator(".noUi-handle"), set()
        for key in there_and_back(handle):
            with lab.redrawn():
                handle.press(key)
            pictures.add(lab.picture())
        if pictures != {opening}:
            return slider
    raise RuntimeError(f"One step of no slider changes the picture of {lab.title}.")


def with_room_for_the_peer(lesson):
    """The lesson with each lab kept in a list, and a last cell in which `interact` can run."""
    stored = nbformat.read(lesson, as_version=4)
    for cell in stored.cells:
        if shows(cell, "Lab"):
            cell.source = f"timed_labs.append(\n{cell.source}\n)\ntimed_labs[-1]"
    stored.cells = [nbformat.v4.new_code_cell(f"{PEER}\ntimed_labs = []"), *stored.cells, nbformat.v4.new_code_cell()]
    return stored


def measure(notebook, moves):
    notebook.run_all()
    if errors := notebook.errors():
        raise RuntimeError(errors)
    for place, lab in enumerate(notebook.labs()):
        slider = slider_that_changes_the_picture(lab)
        title, label = lab.title, slider.locator(".widget-label").inner_text()
        ours = median_time(lab, slider, moves)
        peer = notebook.run(len(notebook.cells) - 1, f"with_interact(timed_labs[{place}], {label!r})")
        peer.locator(".widget-interact img").wait_for()
        yield title, label, ours, median_time(lab, peer.locator(".widget-slider"), moves)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", type=Path, default=LESSONS)
    parser.add_argument("--moves", type=int, default=10, help="timed moves of each slider (default: %(default)s)")
    options = parser.parse_args()
    browser = find_chromium()
    if browser is None:
        parser.error(f"no Chromium on PATH (looked for {', '.join(CHROMIUM_NAMES)})")

    rows = []
    with tempfile.TemporaryDirectory() as home, serve(Path(home)) as server, chromium(browser) as window:
        print(f"Median of {options.moves} moves. Chromium {window.browser.version}, ", end="")
        print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores.\n")
        print("| Lesson | Lab | Slider | Lab, ms | `interact`, ms | Ratio |\n|---:|---|---|---:|---:|---:|")
        for lesson in options.notebooks:
            with open_notebook(server, window, with_room_for_the_peer(lesson)) as notebook:
                for title, label, ours, peer in measure(notebook, options.moves):
                    rows.append((ours, peer, ours / peer))
                    figures = f"{ours:.0f} | {peer:.0f} | {ours / peer:.2f}"
                    print(f"| {number(lesson)} | {title} | {label} | {figures} |", flush=True)
    for name, summary in (("Median", statistics.median), ("Largest", max)):
        ours, peer, ratio = map(summary, zip(*rows, strict=True))
        print(f"| | **{name}** | | {ours:.0f} | {peer:.0f} | {ratio:.2f} |")


if __name__ == "__main__":
    main()
