"""A lab control that takes a file by upload or by path, and asks what the reader cannot decide."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import ipywidgets
import traitlets

from ..data import PriceFileError
from ..data.tables import fetch
from . import Control
from ._file_advice import for_the_lab
from ._reruns import close_with_parts

Answers = tuple[tuple[str, Any], ...]  # arguments of the reader, in the order in which they were given
Reader = Callable[..., Any]  # read_prices or read_quotes

# Jupyter drops the kernel's connection at 10 MiB, so course_jupyter/static/uploads.js sends only the start of a larger
# file: enough to be refused here.
LARGEST_UPLOAD = 10_000_000
_IN_WORDS = {
    ("dayfirst", True): "day first",
    ("dayfirst", False): "month first",
    ("decimal", "."): "decimal point",
    ("decimal", ","): "decimal comma",
}


@dataclass(frozen=True, eq=False, repr=False)
class Reading:
    """One attempt at a file: the table that it holds, or the problem. `choices` are further answers worth trying."""

    name: str
    table: Any = None
    problem: str = ""
    answers: Answers = ()
    choices: Answers = ()
    file: "PriceFile | None" = None

    def refusal(self) -> str:
        name = f"{shortened(self.name, 40)}: " if self.name else ""
        return f"{name}{shortened(self.problem, 380)}"

    @property
    def notes(self) -> str:
        """Whatever the reader's summary says after its count of rows."""
        summary = "" if self.table is None else self.table.attrs.get("summary", "")
        return summary.rpartition("; skipped ")[2].partition(". ")[2]

    def __repr__(self) -> str:
        return f"Reading({self.name!r})"


@dataclass(eq=False)
class PriceFile:
    """A file's bytes. They are parsed once for each set of answers."""

    name: str
    content: bytes
    reader: Reader
    _readings: dict[Answers, Reading] = field(default_factory=dict)

    def read(self, answers: Answers = ()) -> Reading:
        if answers not in self._readings:
            self._readings[answers] = self._parse(answers)
        return self._readings[answers]

    def menu(self, answers: Answers) -> list[Answers]:
        """The answers to the open question, and the alternatives to each answer so far."""
        stems = [answers[:length] for length in range(len(answers) + 1)]
        return [(), *((*stem, choice) for stem in stems for choice in self.read(stem).choices)]

    def _parse(self, answers: Answers) -> Reading:
        given = dict(answers)
        try:
            table, problem = self.reader(self.content, quiet=True, **given), ""
            others = () if "column" in given else table.attrs.get("other_columns", ())
            choices: Answers = tuple(("column", label) for label in others)
            # The one thing that the reader decides by convention must be open to correction.
            if "taken as a decimal point" in table.attrs["summary"]:
                choices += (("decimal", ","),)
        except PriceFileError as error:
            table, problem = None, str(error)
            choices = tuple((str(error.argument), choice) for choice in error.choices)
            if error.argument == "date_format" and choices:
                choices += (("dayfirst", True), ("dayfirst", False))
        fresh = tuple(choice for choice in choices if choice not in answers)
        problem = for_the_lab(problem, bool(fresh)) if problem else ""
        return Reading(self.name, table, problem, answers, fresh, self)


@dataclass(frozen=True)
class FileChooser(Control):
    """Its value is a Reading. `samples` are those that presets may choose.

    `settings_for(old, new)` gives the other controls' values when the learner's file, or the way it is read, changes.
    """

    label: str
    value: Reading
    samples: Sequence[Reading]
    reader: Reader
    settings_for: Callable[[Reading, Reading], Mapping[str, Any]]

    def build(self) -> ipywidgets.Widget:
        return FileBox(self.label, self.value, self.reader)

    def settings(self) -> Sequence[Reading]:
        return self.samples

    def allows(self, value: Any) -> bool:
        return isinstance(value, Reading)

    def _write(self, widget: ipywidgets.Widget, value: Reading) -> None:
        widget.value = value
        if value is self.value:
            widget.renew_upload()

    def _is_learners(self, value: Reading) -> bool:
        return value.file is not None

    def _offer_return(self, widget: ipywidgets.Widget, restore: Callable[[], None]) -> None:
        widget.restore = restore
        widget.back.description = f"Back to {shortened(widget.value.name, 20)}"

    def _implies(self, old: Reading, new: Reading) -> Mapping[str, Any]:
        return self.settings_for(old, new)


class FileBox(ipywidgets.Box):
    """An upload button, a box for a path, a menu of ways to read the file, and a way back to one set aside."""

    value = traitlets.Instance(Reading)

    def __init__(self, label: str, reading: Reading, reader: Reader) -> None:
        self._reader = reader
        style = {"description_width": "initial"}
        self.path = ipywidgets.Text(
            description="Path",
            placeholder="type, then Enter",
            continuous_update=False,
            style=style,
            layout={"flex": "1 1 0", "min_width": "0", "margin": "0 0 0 16px"},
        )
        # Widgets lose a `grid_column` in the browser, so the spans are given as areas.
        in_grid = {"width": "auto", "min_width": "0", "margin": "1px 16px 1px 0"}
        half_row = in_grid | {"grid_area": "auto / auto / auto / span 3"}
        self.menu = ipywidgets.Dropdown(description="Read as", style=style, layout=half_row)
        self.upload = self._upload_button(label)
        self.restore: Callable[[], None] | None = None
        self.back = ipywidgets.Button(layout=half_row)
        self.back.on_click(lambda _: self.restore and self.restore())
        self._row = ipywidgets.HBox(
            [self.upload, self.path],
            layout=in_grid | {"grid_area": "auto / 1 / auto / -1", "align_items": "center", "overflow": "visible"},
        )
        # With no box of its own, its parts take their places in the lab's grid.
        super().__init__([self._row, self.menu, self.back], layout={"display": "contents"})
        self._offered: list[Answers] = []
        self._updating = False
        self._uploaded: PriceFile | None = None
        self._opened: PriceFile | None = None
        self.value = reading
        self._show()
        self.observe(self._show, names="value")
        self.path.observe(self._take_path, names="value")
        self.path.on_msg(self._take_path)  # Enter on an unchanged path, after the file has been mended
        self.menu.observe(self._take_answer, names="index")

    def renew_upload(self) -> None:
        """Swap in a new button. One whose file was lost on the way ignores all later files, and tells us nothing."""
        old, self.upload = self.upload, self._upload_button(self.upload.description)
        self._row.children = [self.upload, self.path]
        close_with_parts(old)

    def _upload_button(self, label: str) -> ipywidgets.Widget:
        button = ipywidgets.FileUpload(description=label, layout={"width": "auto", "flex": "none", "margin": "0"})
        button.observe(self._take_upload, names="value")
        return button.add_class("lattice-upload")

    def _take_upload(self, _change: Any) -> None:
        if not self.upload.value:
            return
        sent = self.upload.value[0]
        if len(sent["content"]) > LARGEST_UPLOAD:
            problem = (
                f"This file is too large to upload: the limit is {LARGEST_UPLOAD // 10**6} MB. Type its path instead."
            )
            self.value = Reading(sent["name"], problem=problem)
        else:
            self._uploaded = PriceFile(sent["name"], bytes(sent["content"]), self._reader)
            self.value = self._uploaded.read()

    def _take_path(self, *_event: Any) -> None:
        if not self.path.value.strip():
            return
        try:
            name, content = fetch(self.path.value)
        except ValueError as error:
            self._opened = None
            self.value = Reading("", problem=str(error))
            return
        if self._opened is None or (self._opened.name, self._opened.content) != (name, content):
            self._opened = PriceFile(name, content, self._reader)
            self.value = self._opened.read()

    def _take_answer(self, _change: Any) -> None:
        if not self._updating and self.value.file:
            self.value = self.value.file.read(self._offered[self.menu.index])

    def _show(self, _change: Any = None) -> None:
        reading, file = self.value, self.value.file
        # With no file there is nothing for the menu to settle, so the way back takes its place.
        self.menu.layout.display, self.back.layout.display = (
            ("none", None) if self.restore and not file else (None, "none")
        )
        # Empty whichever box is out of use, so that giving it the same file again counts as a change.
        if file is None or file is not self._uploaded:
            self._uploaded, self.upload.value = None, ()
        if reading.name and (file is None or file is not self._opened):
            self._opened, self.path.value = None, ""
        self._offered = file.menu(reading.answers) if file else [()]
        first = "choose here" if file and file.read().problem else "the file suggests"
        labels = [", ".join(map(_in_words, answers)) for answers in self._offered[1:]]
        self._updating = True
        try:
            self.menu.options = [first if labels else "nothing to settle", *labels]
            self.menu.index = self._offered.index(reading.answers)
            self.menu.disabled = not labels
        finally:
            self._updating = False


def _in_words(answer: tuple[str, Any]) -> str:
    return _IN_WORDS.get(answer) or f"{answer[0].replace('_', ' ')} {shortened(answer[1], 60)}"


def shortened(text: str, limit: int) -> str:
    """Cut from the middle, since names often differ only at the end."""
    return text if len(text) <= limit else f"{text[: limit // 2]}…{text[-((limit - 1) // 2) :]}"
