"""What `check` says, as text and as a coloured box."""

import html
import sys
from dataclasses import dataclass
from typing import Any

# The words, a mark that does not rely on colour, and the colour of the box's edge.
_LOOKS = {
    "correct": ("correct", "✓", "#009E73"),
    "wrong": ("not yet", "✗", "#D55E00"),
    "blank": ("not attempted yet", "○", "#888888"),
    "unknown": ("there is no such exercise", "?", "#888888"),
}


def _notebook_shell() -> Any:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


@dataclass(repr=False)
class Verdict:
    exercise: str
    _outcome: str
    message: str
    _shown_in_cell: int | None = None

    @property
    def correct(self) -> bool:
        return self._outcome == "correct"

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return f"Exercise {self.exercise}: {_LOOKS[self._outcome][0]}. {self.message}"

    def _repr_html_(self) -> str:
        words, mark, colour = _LOOKS[self._outcome]
        return (
            f'<div class="lattice-verdict" role="status" style="border-left: 5px solid {colour}; padding: 0.4em 0.8em">'
            f"<b>{mark} Exercise {as_text(self.exercise)}: {words}.</b> {as_text(self.message)}</div>"
        )

    def _show(self) -> None:
        shell = _notebook_shell()
        if shell is None:
            encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
            print(repr(self).encode(encoding, "replace").decode(encoding))
            return
        text = repr(self).encode("utf-8", "replace").decode("utf-8")
        sys.modules["IPython.display"].display({"text/html": self._repr_html_(), "text/plain": text}, raw=True)
        self._shown_in_cell = shell.execution_count

    def _ipython_display_(self) -> None:
        # `check` has shown it already, so ending the cell on it must not show it twice.
        shell = _notebook_shell()
        if shell is None or shell.execution_count != self._shown_in_cell:
            self._show()


def as_text(words: str) -> str:
    """A learner's error message may hold markup. An element round each $ and backslash stops MathJax pairing them."""
    escaped = html.escape(words.encode("utf-8", "replace").decode("utf-8"))
    return escaped.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
