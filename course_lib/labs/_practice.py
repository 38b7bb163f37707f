"""Practice: pose a question, mark it, show the working, and offer another."""

import html
import secrets
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import ipywidgets

from ..exercises._verdict import as_text
from ..questions import Draw, Number, Question, Template, Written, bank, find
from ..questions._statement import Ask
from ..questions._text import for_jupyter, paragraphs, typeset
from ._reruns import close_with_parts, replace_earlier_run

_LOOKS = {"correct": ("✓ Correct.", "#009E73"), "wrong": ("✗ Not yet.", "#D55E00")}
_GREY = "#888888"
_CSS = """<style>
.lattice-practice { --jp-widgets-font-size: 16px; font-size: 16px; width: 100%; max-width: 900px; }
.lattice-practice .widget-htmlmath-content { line-height: 1.45; min-width: 0; overflow-wrap: anywhere; }
.lattice-practice .widget-htmlmath-content p { margin: 0.4em 0; }
.lattice-practice .widget-hbox { flex-flow: row wrap; align-items: center; }
.lattice-practice .widget-button { width: auto; margin: 8px 6px 4px 2px; font-size: 15px; }
.lattice-practice :is(.widget-text, .widget-dropdown, .widget-textarea) {
    flex: 1 1 auto; width: auto; height: auto; flex-wrap: wrap;
}
.lattice-practice textarea { flex: 1 1 100% !important; font: inherit; }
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
        self._open(_fresh_seed() if seed is None else seed)

    def _open(self, seed: int) -> None:
        self._text, self._tree, self._working = (ipywidgets.HTMLMath() for _ in range(3))
        self._parts = ipywidgets.VBox()
        actions = {"Check": self._check, "Show the working": self._reveal, "New numbers": lambda: self._move(0)}
        if len(self._templates) > 1:
            actions["Next question"] = lambda: self._move(1)
        buttons = [ipywidgets.Button(description=name) for name in actions]
        for button in buttons:
            button.on_click(lambda pressed: actions[pressed.description]())
        rows = [self._text, self._tree, self._parts, ipywidgets.HBox(buttons), self._working]
        self.widget = ipywidgets.VBox(rows).add_class("lattice-practice")
        self._pose(seed)

    def _close(self) -> None:
        close_with_parts(self.widget)

    def __repr__(self) -> str:
        return f"Practice: {self._templates[0].title}, with fresh numbers each time."

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The live widget, and for wherever that cannot run a sample, which never varies because nbval compares it."""
        replace_earlier_run(self)
        if self.widget.comm is None:
            self._open(self._seed)
        sample = self._templates[0].pose(0).statement.html(tree=False)
        still = f"<p><b>A sample question.</b> Run this cell in JupyterLab for fresh numbers and marking.</p>{sample}"
        return {**self.widget._repr_mimebundle_(), "text/plain": repr(self), "text/html": still}

    def _pose(self, seed: int) -> None:
        template = self._templates[self._index]
        self.question, self._seed = template.pose(seed), seed
        statement = self.question.statement
        place = f"Question {self._index + 1} of {len(self._templates)}. " if len(self._templates) > 1 else ""
        heading = (
            f"<b>{place}{for_jupyter(template.title)}</b> <small>({as_text(f'{template.name}, seed {seed}')})</small>"
        )
        self._text.value = f"{_CSS}<p>{heading}</p>{statement.html(prompts=False, tree=False)}"
        self._tree.value, self._working.value = statement.tree.html() if statement.tree else "", ""
        self._boxes = [_box(prompt, ask) for ask, prompt in zip(statement.asks, statement.prompts, strict=True)]
        # Room is kept for a reply, or the buttons would move from under the click that ends the typing.
        self._replies = [ipywidgets.HTMLMath(layout={"min_height": "24px"}) for _ in self._boxes]
        for box in self._boxes:
            box.observe(lambda _: self._check(remind=False), names="value")
        earlier = self._parts.children
        self._parts.children = [each for pair in zip(self._boxes, self._replies, strict=True) for each in pair]
        for widget in earlier:
            close_with_parts(widget)

    def _move(self, by: int) -> None:
        self._index = (self._index + by) % len(self._templates)
        try:
            self._pose(_fresh_seed())
        except ValueError as error:  # JupyterLab shows nothing of an exception raised here
            self._working.value = f'<p role="alert">{as_text(str(error))}</p>'

    def _check(self, remind: bool = True) -> None:
        rules, typed = list(self.question.parts.values()), [(box.value or "").strip() for box in self._boxes]
        entries = [_number(text) if isinstance(rule, Number) else text for rule, text in zip(rules, typed, strict=True)]
        answer = [entry for rule, entry in zip(rules, entries, strict=True) if not isinstance(rule, Written)]
        marks = self.question.mark_parts(answer)
        for rule, text, entry, mark, reply in zip(rules, typed, entries, marks, self._replies, strict=True):
            if not text:
                reply.value = _reply("○ Not answered yet.", _GREY) if remind else ""
            elif isinstance(rule, Written):
                if remind:  # only on request, since a click outside the box would reveal it in mid-answer
                    reply.value = _reply("Compare your answer with the mark scheme.", _GREY, more=rule.scheme)
            elif entry is None:
                reply.value = _reply("?", _GREY, "Type one number, such as -12.5 or 3/8, with no comma or % sign.")
            else:
                reply.value = _reply(*_LOOKS[mark.outcome], mark.message)

    def _reveal(self) -> None:
        self._tree.value, self._working.value = "", self.question.solution_html()


def _box(prompt: str, ask: Ask) -> ipywidgets.Text | ipywidgets.Textarea | ipywidgets.Dropdown:
    # A label's sanitiser looks for formulas in the raw HTML, so outside ours it must meet no $ or backslash.
    words = typeset(prompt, lambda plain: as_text(plain).replace("$", "&#36;").replace("\\", "&#92;"), html.escape)
    label = {"description": words, "description_allow_html": True}
    if ask.options:
        return ipywidgets.Dropdown(options=ask.options, value=None, **label)
    if ask.is_written:
        return ipywidgets.Textarea(
            rows=5, continuous_update=False, placeholder="Write here, then press Check.", **label
        )
    return ipywidgets.Text(continuous_update=False, **label)


def _fresh_seed() -> int:
    return secrets.randbelow(10**6)


def _number(typed: str) -> float | None:
    typed = typed.replace("\N{MINUS SIGN}", "-")
    try:
        return float(Fraction(typed.replace(" ", ""))) if "/" in typed else float(typed)
    except (ValueError, ArithmeticError):
        return None


def _reply(opening: str, colour: str, message: str = "", more: str = "") -> str:
    words = f"<b>{opening}</b> {for_jupyter(message)}{paragraphs([more], for_jupyter)}"
    return f'<div class="reply" role="status" style="border-color: {colour}">{words}</div>'
