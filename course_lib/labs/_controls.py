"""Descriptions of a lab's controls. Each lab builds widgets of its own from them, so no two labs share one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import ipywidgets

_LABEL_WIDTH = {"description_width": "initial"}
_LARGEST_TYPED = 10**9


class Control(ABC):
    label: str
    value: Any

    @abstractmethod
    def build(self) -> ipywidgets.Widget:
        """A new widget, with a `value` that the lab watches."""

    @abstractmethod
    def settings(self) -> Sequence[Any]:
        """The values that it offers, in order."""

    def allows(self, value: Any) -> bool:
        return value in self.settings()

    def _on_offer(self) -> str:
        return "one of " + ", ".join(map(repr, self.settings()))

    def _read(self, widget: ipywidgets.Widget) -> Any:
        return widget.value

    def _write(self, widget: ipywidgets.Widget, value: Any) -> None:
        widget.value = value

    def _is_learners(self, value: Any) -> bool:
        """Whether this value is the learner's own data, which a preset must not spoil."""
        return False

    def _offer_return(self, widget: ipywidgets.Widget, restore: Callable[[], None]) -> None:
        """The learner's data is about to be replaced. `restore` brings it back, with the other controls as they are."""
        raise NotImplementedError

    def _implies(self, old: Any, new: Any) -> Mapping[str, Any]:
        """The values that other controls take when the learner makes this change."""
        return {}


@dataclass(frozen=True)
class Slider(Control):
    """Whole numbers if `low`, `high` and `step` are all ints. `format` is such as ".2f" or ".0%"."""

    label: str
    value: float
    low: float
    high: float
    step: float = 1
    format: str = ".2f"

    def build(self) -> ipywidgets.Widget:
        numbers = {"value": self.value, "min": self.low, "max": self.high, "step": self.step}
        common = {name: round(number * self._scale, 10) for name, number in numbers.items()}
        if self._is_whole:
            slider = ipywidgets.IntSlider(description=self.label, style=_LABEL_WIDTH, **common)
        else:
            digits = self.format.replace("%", "f")
            slider = ipywidgets.FloatSlider(description=self.label, style=_LABEL_WIDTH, readout_format=digits, **common)
        if self._scale == 100:
            slider.add_class("percent")
        return slider.add_class(f"digits-{self._widest_number}")

    def settings(self) -> Sequence[float]:
        count = round((self.high - self.low) / self.step)
        return [*(round(self.low + index * self.step, 10) for index in range(count)), self.high]

    def allows(self, value: Any) -> bool:
        is_number = isinstance(value, Integral if self._is_whole else Real) and not isinstance(value, bool)
        return is_number and bool(self.low <= value <= self.high)

    def _on_offer(self) -> str:
        return f"a {'whole ' if self._is_whole else ''}number from {self.low} to {self.high}"

    def _read(self, widget: ipywidgets.Widget) -> float:
        # The browser adds up steps in binary, and sends 1.3000000000000003 for a slider that shows 1.30.
        return widget.value if self._is_whole else round(widget.value / self._scale, 10)

    def _write(self, widget: ipywidgets.Widget, value: float) -> None:
        widget.value = round(value * self._scale, 10)

    @property
    def _scale(self) -> int:
        """The browser reads a typed "7%" as 7, so such a widget counts in per cent. The lab's CSS adds the sign."""
        return 100 if self.format.endswith("%") and not self._is_whole else 1

    @property
    def _widest_number(self) -> int:
        """Room to keep for the number, in digits, so that the track holds still while it changes."""
        shown = [format(end, "d" if self._is_whole else self.format) for end in (self.low, self.high)]
        return max(len(text) + ("%" in text or "-" in text) for text in shown)

    @property
    def _is_whole(self) -> bool:
        return all(isinstance(number, int) for number in (self.low, self.high, self.step))


@dataclass(frozen=True)
class NumberBox(Control):
    """A positive number to type, where no slider's range would suit every file. 0 means that none is given."""

    label: str
    value: float

    def build(self) -> ipywidgets.Widget:
        return ipywidgets.BoundedFloatText(self.value, description=self.label, max=_LARGEST_TYPED, style=_LABEL_WIDTH)

    def settings(self) -> Sequence[float]:
        return [0, self.value, _LARGEST_TYPED]

    def allows(self, value: Any) -> bool:
        return isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) <= _LARGEST_TYPED

    def _on_offer(self) -> str:
        return f"a number from 0 to {_LARGEST_TYPED:,}"


@dataclass(frozen=True)
class Menu(Control):
    """`options` is a list of values, or maps what the menu shows to the value."""

    label: str
    value: Any
    options: Sequence[Any] | Mapping[str, Any]

    def build(self) -> ipywidgets.Widget:
        options = list(self.options.items() if isinstance(self.options, Mapping) else self.options)
        return ipywidgets.Dropdown(description=self.label, options=options, value=self.value, style=_LABEL_WIDTH)

    def settings(self) -> Sequence[Any]:
        return list(self.options.values() if isinstance(self.options, Mapping) else self.options)


@dataclass(frozen=True)
class Tick(Control):
    label: str
    value: bool = False

    def build(self) -> ipywidgets.Widget:
        return ipywidgets.Checkbox(description=self.label, value=self.value, indent=False)

    def settings(self) -> Sequence[bool]:
        return [False, True]
