"""Draw a lab at many settings, for a page on which no Python runs. static/labs.js switches between them."""

import hashlib
import html
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from matplotlib.ticker import MaxNLocator
from PIL import Image

from course_lib.labs import Lab, Menu, Slider, Tick

PICTURES = "_labs"
INTERVALS = 14  # at most, between a slider's evenly spaced stops
# Frames differ little, so side by side they take a third of the room. Seven stay within a phone's 8,192 pixels.
FRAMES_IN_A_STRIP = 7
# 32 shades each of red, green and blue. No eye sees it, and it saves a third of the rest.
FEWER_SHADES = [round(round(shade * 31 / 255) * 255 / 31) for shade in range(256)] * 3

FIGURE = """\
<figure class="lab" data-lab="{data}">
<figcaption>Lab: {title}</figcaption>
<div class="lab-still"><img alt="{alt}" src="{still}" width="{width}" height="{height}">{words}</div>
</figure>"""


def lab_as_html(lab: Lab, site: Path) -> str:
    """The lab's still, with its presets and slider as data. The pictures are written into `site`."""
    still, words, opening = lab.snapshot(), _words(lab), lab.values
    main = lab.main_slider or ""
    settings = {name: opening | dict(preset) for name, preset in lab.presets.items()} | {"↺ Reset": opening}
    slider = lab.controls.get(main)
    stops = sorted({*_stops(slider), *(each[main] for each in settings.values())}) if main else [None]

    # The slider carries on from each preset. Presets that differ only in that slider share one sweep.
    starts: list[dict[str, Any]] = []
    buttons = []
    for name, setting in settings.items():
        others = {control: value for control, value in setting.items() if control != main}
        if others not in starts:
            starts.append(others)
        buttons.append({"name": name, "sweep": starts.index(others), "stop": stops.index(setting.get(main))})
    data = {
        "slider": slider and {"label": slider.label, "stops": [_shown(slider, stop) for stop in stops]},
        "buttons": buttons,
        "hasMore": len(lab.controls) > bool(main),
        "sweeps": [_sweep(lab, [start | ({main: stop} if main else {}) for stop in stops], site) for start in starts],
    }
    return FIGURE.format(
        data=html.escape(json.dumps(data, ensure_ascii=False), quote=False).replace('"', "&quot;"),
        title=html.escape(lab.title),
        alt=html.escape(lab.alt),
        still=_save(still, site, "png"),
        width=still.width,
        height=still.height,
        words=words,
    )


def _stops(slider: Any) -> list[float]:
    """Both ends, and round numbers between them."""
    offered = slider.settings()
    if len(offered) <= INTERVALS + 2:
        return list(offered)
    if isinstance(slider.low, int) and 0 < 30 * slider.low <= slider.high:  # a count: most happens while it is small
        wanted = [factor * 10**power for power in range(7) for factor in (1, 2, 3, 5, 7.5)]
    else:
        wanted = list(MaxNLocator(INTERVALS, steps=[1, 2, 5, 10]).tick_values(slider.low, slider.high))
    return [min(offered, key=lambda value: abs(value - target)) for target in [slider.low, *wanted, slider.high]]


def _sweep(lab: Lab, settings: list[dict[str, Any]], site: Path) -> list[dict[str, Any]]:
    frames = []
    for first in range(0, len(settings), FRAMES_IN_A_STRIP):
        pictures, words = [], []
        for setting in settings[first : first + FRAMES_IN_A_STRIP]:
            lab.set(**setting)
            pictures.append(lab.snapshot())
            words.append(_words(lab))
        width, height = pictures[0].size
        strip = Image.new("RGB", (width * len(pictures), height))
        for place, picture in enumerate(pictures):
            strip.paste(picture, (width * place, 0))
        file = _save(
            strip.point(FEWER_SHADES), site, "webp", lossless=True, method=1, quality=20
        )  # here quality means effort
        last = max(len(pictures) - 1, 1)
        frames += [{"strip": file, "across": place / last, "words": text} for place, text in enumerate(words)]
    return frames


def _words(lab: Lab) -> str:
    """The readout or the notice, and under it the settings."""

    def items(pairs: Mapping[str, str]) -> str:
        return " ".join(
            f"<span>{html.escape(label)}: <b>{html.escape(text)}</b></span>" for label, text in pairs.items()
        )

    readout = f"<span class=notice>{html.escape(lab.notice)}</span>" if lab.notice else items(lab.readout)
    controls = {name: control for name, control in lab.controls.items() if isinstance(control, Slider | Menu | Tick)}
    settings = {control.label: _shown(control, lab.values[name]) for name, control in controls.items()}
    return f"<p class=lab-readout>{readout}</p><p class=lab-settings>{items(settings)}</p>"


def _shown(control: Any, value: Any) -> str:
    """A value as its control shows it."""
    if isinstance(control, Slider):
        return str(value) if isinstance(value, int) else format(value, f"z{control.format}")
    if isinstance(control, Tick):
        return "yes" if value else "no"
    if isinstance(control.options, Mapping):
        return next(label for label, option in control.options.items() if option == value)
    return str(value)


def _save(picture: Image.Image, site: Path, kind: str, **options: Any) -> str:
    """Named by its content, so that a browser never pairs a new page with an old picture."""
    buffer = io.BytesIO()
    picture.save(buffer, format=kind, **options)
    name = f"{PICTURES}/{hashlib.sha256(buffer.getvalue()).hexdigest()[:16]}.{kind}"
    (site / PICTURES).mkdir(parents=True, exist_ok=True)
    (site / name).write_bytes(buffer.getvalue())
    return name
