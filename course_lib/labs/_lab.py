"""The Lab class: controls, presets, a picture and a readout."""

import html
from collections.abc import Callable, Mapping, Sequence, Set
from functools import cached_property, partial
from typing import Any

import ipywidgets
import traitlets
from PIL import Image

from ..figures._picture import WIDTH, encode, image_bundle
from ..pricing._checks.inputs import one_of
from ._canvas import Canvas, with_caption
from ._controls import Control, Slider
from ._reruns import close_with_parts, replace_earlier_run

# Colours come from the theme's own variables, so a dark theme stays readable. Each column of controls is three
# grid tracks (label, slider, number), so a short label leaves its room to the slider. On a crowded lab the picture
# gives way a little. The readout keeps room for three lines, so nothing jumps when a notice appears.
_CSS = f"""<style>
.lattice-lab {{ --jp-widgets-font-size: 16px; font-size: 16px; width: 100%; max-width: {WIDTH}px; margin: 0; }}
.lattice-lab {{ --jp-widgets-inline-height: 26px; max-height: 580px; }}
.jp-Deck .lattice-lab {{ --jp-widgets-font-size: 18px; font-size: 18px; max-width: 1000px; max-height: 660px; }}
.jp-Deck .lattice-lab {{ margin: 0 auto; }}
.lattice-lab > * {{ flex: none; margin: 0; }}
.lattice-lab .widget-gridbox {{ overflow: visible; }}
.lattice-lab .widget-gridbox > * {{ grid-column: span 3; width: auto; min-width: 0; margin: 1px 16px 1px 0; }}
.lattice-lab .widget-gridbox > :is(.widget-hslider, .widget-dropdown, .widget-text) {{
  display: grid; grid-template-columns: subgrid; align-items: center; }}
.lattice-lab .widget-gridbox .widget-label {{ width: auto; margin-right: 6px; text-align: left; }}
.lattice-lab .widget-gridbox > * > :is(select, input) {{ grid-column: span 2; width: 100%; min-width: 0; }}
.lattice-lab .widget-hslider .slider-container {{ margin: 0 8px; }}
.lattice-lab .widget-readout {{ max-width: none; margin: 0 0 0 4px; text-align: left; }}
.lattice-lab .percent .widget-readout::after {{ content: "%"; }}
.lattice-lab [data-refusal] {{ position: relative; overflow: visible; }}
.lattice-lab [data-refusal]::after {{ content: attr(data-refusal); position: absolute; top: 100%; right: 0; z-index: 9;
  padding: 0 8px; border: 2px solid #D55E00; background: var(--jp-layout-color1); }}
.lattice-lab .widget-button {{ width: auto; margin: 2px 6px 2px 0; font-size: 15px; }}
.lattice-lab .widget-html-content {{ line-height: 22px; min-width: 0; }}
.lattice-lab .widget-image {{ flex: 0 1 auto; width: 100%; min-height: 0; margin: 2px 0; object-fit: contain; }}
.lattice-lab .lattice-readout {{ min-height: 66px; font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }}
.lattice-lab .lattice-heading {{ overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }}
.lattice-readout .item {{ display: inline-block; margin-right: 1.2em; }}
.lattice-readout .notice {{ border-left: 5px solid #D55E00; padding-left: 0.6em; }}
{"".join(f".lattice-lab .digits-{n} .widget-readout {{ min-width: {n}ch; }}" for n in range(1, 13))}
</style>"""

_ADVICE = "For its sliders, choose Run ▸ Run All Cells."  # in a fresh kernel, the lab's cell alone is a NameError


class _Image(ipywidgets.Image):
    # The tooltip names the picture to a screen reader. A view that has one but no description fails in the browser.
    description = traitlets.Unicode("").tag(sync=True)


class _Relabelled(dict[str, Any]):
    """It lists presets or readout items by their labels, and also finds one by a label that it used to have."""

    def __init__(self, items: Mapping[str, Any], former_names: Mapping[str, str]) -> None:
        super().__init__(items)
        self._former = {old: items[new] for old, new in former_names.items() if new in items}

    def __missing__(self, name: str) -> Any:
        return self._former[name]

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or name in self._former

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401


class Lab:
    """A picture that is redrawn whenever a control moves.

    `frame(*axes)` runs once: it sets limits and labels, and draws what never changes. `draw(*axes, **values)`
    runs on every move: it plots on the same axes, and returns the readout as {label: text}. The last frame is
    cleared for it. A ValueError from `draw` is shown in place of the readout, with whatever was drawn first.
    """

    def __init__(
        self,
        *,
        title: str,
        alt: str,
        controls: Mapping[str, Control],
        presets: Mapping[str, Mapping[str, Any]],
        frame: Callable[..., None],
        draw: Callable[..., Mapping[str, str]],
        panels: int | Sequence[float] = 1,
        main_slider: str | None = None,
        former_names: Mapping[str, str] | None = None,
    ) -> None:
        """`panels` is how many axes stand side by side, or their relative widths. A preset changes the defaults.

        `main_slider` names the slider that best shows the lab's point. It is the first, unless given.
        `former_names` maps the old label of a preset or readout item to its new one, so that old programs still work.
        """
        self.title, self.alt, self.controls = title, alt, dict(controls)
        self._relabelled = partial(_Relabelled, former_names=former_names or {})
        self.presets: Mapping[str, Mapping[str, Any]] = self._relabelled(presets)
        sliders = [name for name, control in self.controls.items() if isinstance(control, Slider)]
        self.main_slider = one_of("main_slider", main_slider, sliders) if main_slider else next(iter(sliders), None)
        self.readout: Mapping[str, str] = {}
        self.notice = ""
        for settings in self.presets.values():
            self._check(settings)
        self._widths = [1.0] * panels if isinstance(panels, int) else panels
        self._frame, self._draw, self._paused = frame, draw, False
        self._open(self._defaults())

    @property
    def values(self) -> dict[str, Any]:
        return {name: self.controls[name]._read(widget) for name, widget in self._inputs.items()}

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once."""
        self._check(values)
        for name in self._own_data() & values.keys():
            self.controls[name]._offer_return(self._inputs[name], partial(self.set, **self.values))
        self._paused = True
        try:
            for name, value in values.items():
                self.controls[name]._write(self._inputs[name], value)
        finally:
            self._paused = False
        self._moved_by_hand -= values.keys()
        self._write_heading()
        self._redraw()

    def choose(self, preset: str) -> None:
        """Controls that the preset does not name go back to their defaults, unless they suit the learner's own file."""
        settings, before = self.presets[one_of("preset", preset, self.presets)], self.values
        unnamed = self._moved_by_hand - settings.keys()
        self.set(**({} if self._own_data() - settings.keys() else self._defaults()) | dict(settings))
        moved = [name for name, value in self.values.items() if name in unnamed and value != before[name]]
        if moved:
            self._write_heading(f"This preset also reset: {', '.join(self.controls[name].label for name in moved)}.")

    def reset(self) -> None:
        self.set(**self._defaults())

    def snapshot(self) -> Image.Image:
        """The picture as it stands, with no caption."""
        if "_canvas" not in vars(self):
            self._redraw()
        return self._canvas.image()

    def __repr__(self) -> str:
        return f"Lab: {self.title}. {self.alt}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still for wherever that cannot run."""
        replace_earlier_run(self)
        if self.widget.comm is None:
            self._open(self.values)
        items = (f"{label}: {text}".replace(" ", "\N{NO-BREAK SPACE}") for label, text in self.readout.items())
        caption = self.notice or "      ".join(items)
        still = with_caption(self.snapshot(), f"Lab: {self.title}. {_ADVICE}", caption)
        data, metadata = image_bundle(encode(still), repr(self), self.alt)
        return {**self.widget._repr_mimebundle_(), **data}, metadata

    @cached_property
    def _canvas(self) -> Canvas:
        return Canvas(len(self._widths), self._frame, width_ratios=self._widths)

    def _open(self, values: Mapping[str, Any]) -> None:
        self._inputs = {name: control.build() for name, control in self.controls.items()}
        self._image = _Image(format="jpeg", tooltip=self.alt)
        self._heading, self._text = ipywidgets.HTML(), ipywidgets.HTML()
        self._moved_by_hand: Set[str] = set()
        self._write_heading()
        self.widget = self._assemble()
        for name, value in values.items():
            self.controls[name]._write(self._inputs[name], value)
        self._redraw()
        for name, widget in self._inputs.items():
            widget.observe(partial(self._follow, name), names="value")

    def _close(self) -> None:
        """Give up the widgets and the picture, which is megabytes. A lab that is used again makes new ones."""
        close_with_parts(self.widget)
        self._image.value = b""
        vars(self).pop("_canvas", None)

    def _follow(self, name: str, change: Any) -> None:
        # The browser answers a preset's -0.4 with -0.3999999999999999, which is no move.
        if not self._paused and self.values != self._drawn:
            self._moved_by_hand |= {name}
            self.set(**self.controls[name]._implies(change.old, change.new))

    def _own_data(self) -> Set[str]:
        return {name for name, value in self.values.items() if self.controls[name]._is_learners(value)}

    def _write_heading(self, note: str = "") -> None:
        self._heading.value = (
            f'{_CSS}<div class="lattice-heading"><b>{html.escape(self.title)}</b>&emsp;{html.escape(note)}</div>'
        )

    def _defaults(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _check(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            control = self.controls[one_of("control", name, self.controls)]
            if not control.allows(value):
                raise ValueError(f"{name}={value!r} is not on offer. Choose {control._on_offer()}.")

    def _assemble(self) -> ipywidgets.Widget:
        buttons = []
        for name in [*self.presets, None]:
            button = ipywidgets.Button(description=name or "↺ Reset")
            button.on_click(lambda _, name=name: self.choose(name) if name else self.reset())
            buttons.append(button)
        grid = {"grid_template_columns": "repeat(2, max-content minmax(0, 1fr) max-content)"}
        parts = [
            self._heading,
            ipywidgets.GridBox(list(self._inputs.values()), layout=grid),
            ipywidgets.HBox(buttons, layout={"flex_flow": "row wrap"}),
            self._image,
            self._text.add_class("lattice-readout"),
        ]
        return ipywidgets.VBox(parts).add_class("lattice-lab")

    def _redraw(self) -> None:
        self.readout, self.notice, self._drawn = {}, "", self.values
        try:
            with self._canvas.new_frame():
                try:
                    self.readout = self._relabelled(self._draw(*self._canvas.axes, **self._drawn))
                except ValueError as error:
                    self.notice = str(error)
                    if not self._canvas.moving_artists():
                        self._canvas.write_notice(self.notice)
        except Exception as error:
            # JupyterLab shows nothing of an exception raised here, so say it before letting it go on.
            self.notice = f"The lab stopped with {type(error).__name__}: {error}"
            raise
        finally:
            self._image.value = self._canvas.jpeg()
            self._text.value = self._readout_html()

    def _readout_html(self) -> str:
        if self.notice:
            return f'<div class="notice" role="alert">{html.escape(self.notice)}</div>'
        items = (f"{html.escape(label)}: <b>{html.escape(text)}</b>" for label, text in self.readout.items())
        return " ".join(f'<span class="item">{item}</span>' for item in items)
