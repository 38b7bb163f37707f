"""Practice: pose a question, mark it, show the working, and offer another."""

import secrets
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import ipywidgets

from ..exercises._verdict import as_text
from ..questions import Draw, Question, Template, bank, find

_LOOKS = {"correct": ("✓ Correct.", "#009E73"), "wrong": ("✗ Not yet.", "#D55E00")}
_CSS = """<style>
.lattice-practice { --jp-widgets-font-size: 16px; font-size: 16px; width: 100%; max-width: 900px; }
.lattice-practice .widget-html-content { line-height: 1.45; min-width: 0; overflow-wrap: anywhere; }
.lattice-practice .widget-html-content p { margin: 0.4em 0; }
.lattice-practice .widget-hbox { flex-flow: row wrap; align-items: center; }
.lattice-practice .widget-button { width: auto; margin: 8px 6px 4px 2px; font-size: 15px; }
.lattice-practice :is(.widget-text, .widget-dropdown) { flex: 1 1 100%; width: auto; height: auto; flex-wrap: wrap; }
.lattice-practice .widget-label { flex: 0 1 34em; width: auto; height: auto; white-space: normal; text-align: left; }
.lattice-practice :is(input[type=text], select) { flex: 0 0 9em !important; width: 9em !important; }
.lattice-practice .reply { border-left: 5px solid; padding-left: 0.6em; }
</style>"""


def practice(lesson: int | str | Callable[[Draw], Question], seed: int | None = None) -> "Practice":
    """Questions with fresh numbers on a lesson, or one question by its name, such as "mine.py:digital".

    With a `seed`, everyone starts from the same numbers.
    """
    if isinstance(lesson, str) and lesson.isdecimal():
        lesson = int(lesson)
    return Practice([find(lesson)] if isinstance(lesson, str) or callable(lesson) else bank(lesson), seed)


class Practice:
    def __init__(self, templates: Sequence[Template], seed: int | None) -> None:
        self._templates, self._index = templates, 0
        self._text, self._tree, self._working = (ipywidgets.HTML() for _ in range(3))
        self._parts = ipywidgets.VBox()
        actions = {"Check": self._check, "Show the working": self._reveal, "New numbers": lambda: self._move(0)}
        if len(templates) > 1:
            actions["Next question"] = lambda: self._move(1)
        buttons = [ipywidgets.Button(description=name) for name in actions]
        for button in buttons:
            button.on_click(lambda pressed: actions[pressed.description]())
        rows = [self._text, self._tree, self._parts, ipywidgets.HBox(buttons), self._working]
        self.widget = ipywidgets.VBox(rows).add_class("lattice-practice")
        self._pose(_fresh_seed() if seed is None else seed)

    def __repr__(self) -> str:
        return f"Practice: {self._templates[0].title}, with fresh numbers each time."

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The live widget, and for wherever that cannot run a sample, which never varies because nbval compares it."""
        sample = self._templates[0].pose(0).statement.html(tree=False)
        still = f"<p><b>A sample question.</b> Run this cell in JupyterLab for fresh numbers and marking.</p>{sample}"
        return {**self.widget._repr_mimebundle_(), "text/plain": repr(self), "text/html": still}

    def _pose(self, seed: int) -> None:
        template = self._templates[self._index]
        self.question = template.pose(seed)
        statement = self.question.statement
        place = f"Question {self._index + 1} of {len(self._templates)}. " if len(self._templates) > 1 else ""
        heading = f"<b>{place}{as_text(template.title)}</b> <small>({as_text(f'{template.name}, seed {seed}')})</small>"
        self._text.value = f"{_CSS}<p>{heading}</p>{statement.html(prompts=False, tree=False)}"
        self._tree.value, self._working.value = statement.tree.html() if statement.tree else "", ""
        self._boxes = [_box(prompt, ask.options) for ask, prompt in zip(statement.asks, statement.prompts, strict=True)]
        # Room is kept for a reply, or the buttons would move from under the click that ends the typing.
        self._replies = [ipywidgets.HTML(layout={"min_height": "24px"}) for _ in self._boxes]
        for box in self._boxes:
            box.observe(lambda _: self._check(remind=False), names="value")
        earlier = self._parts.children
        self._parts.children = [each for pair in zip(self._boxes, self._replies, strict=True) for each in pair]
        for widget in earlier:
            for part in (widget, widget.layout, widget.style):
                part.close()

    def _move(self, by: int) -> None:
        self._index = (self._index + by) % len(self._templates)
        try:
            self._pose(_fresh_seed())
        except ValueError as error:  # JupyterLab shows nothing of an exception raised here
            self._working.value = f'<p role="alert">{as_text(str(error))}</p>'

    def _check(self, remind: bool = True) -> None:
        for rule, box, reply in zip(self.question.parts.values(), self._boxes, self._replies, strict=True):
            typed = (box.value or "").strip()
            if not typed:
                reply.value = _reply("○ Not answered yet.", "#888888") if remind else ""
            elif (answer := typed if isinstance(box, ipywidgets.Dropdown) else _number(typed)) is None:
                reply.value = _reply("?", "#888888", "Type one number, such as -12.5 or 3/8, with no comma or % sign.")
            else:
                outcome, message = rule.mark(answer)
                reply.value = _reply(*_LOOKS[outcome], message)

    def _reveal(self) -> None:
        self._tree.value, self._working.value = "", self.question.solution_html()


def _box(prompt: str, options: Sequence[str]) -> ipywidgets.Text | ipywidgets.Dropdown:
    # A label's sanitiser looks for formulas in the raw HTML, so it must meet no $ or backslash.
    words = as_text(prompt).replace("$", "&#36;").replace("\\", "&#92;")
    label = {"description": words, "description_allow_html": True}
    if options:
        return ipywidgets.Dropdown(options=options, value=None, **label)
    return ipywidgets.Text(continuous_update=False, **label)


def _fresh_seed() -> int:
    return secrets.randbelow(10**6)


def _number(typed: str) -> float | None:
    typed = typed.replace("\N{MINUS SIGN}", "-")
    try:
        return float(Fraction(typed.replace(" ", ""))) if "/" in typed else float(typed)
    except (ValueError, ArithmeticError):
        return None


def _reply(opening: str, colour: str, message: str = "") -> str:
    return f'<div class="reply" role="status" style="border-color: {colour}"><b>{opening}</b> {as_text(message)}</div>'
