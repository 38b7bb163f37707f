"""Find a question by name, in the bank or in a teacher's own file."""

import difflib
import inspect
import os
import pkgutil
import sys
import traceback
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ..exercises._answers import describe
from . import _bank
from ._draw import Draw
from ._question import Question
from ._template import Template


def bank(lesson: int | None = None) -> list[Template]:
    """The course's questions, or one lesson's, with the shortest of each lesson first."""
    found = [template for template in _whole_bank() if lesson is None or template.lesson == lesson]
    if not found or isinstance(lesson, bool):
        lessons = ", ".join(dict.fromkeys(str(template.lesson) for template in _whole_bank()))
        raise ValueError(f"There are no questions on lesson {lesson!r}. Choose from {lessons}.")
    return found


def find(name: str | Callable[[Draw], Question], folder: str | Path = ".") -> Template:
    """A question from its name in the bank, from "mine.py:name" with the path taken from `folder`, or its function."""
    if callable(name):
        return _tried(Template(getattr(name, "__name__", "question"), name))
    if not isinstance(name, str):
        raise ValueError(f'{name!r} does not name a question. Write "two_step_put", or "mine.py:name" for your own.')
    file, _, function = name.rpartition(":")
    if name.endswith(".py"):
        raise ValueError(f'Say which question in that file, as in "{name}:name".')
    if file:
        return _from_file(Path(folder, os.path.expanduser(file)), function)  # noqa: PTH111
    known = {template.name: template for template in _whole_bank()}
    if name not in known:
        guess = "".join(f" Did you mean {close}?" for close in difflib.get_close_matches(name, known, 1))
        raise ValueError(
            f"The bank has no question {name!r}.{guess} `lattice-course questions` lists them, "
            'and one of your own is named as "mine.py:name".'
        )
    return known[name]


@cache
def _whole_bank() -> tuple[Template, ...]:
    lessons = sorted(found.name for found in pkgutil.iter_modules(_bank.__path__) if found.name.startswith("lesson_"))
    return tuple(
        Template(name, function, int(lesson.removeprefix("lesson_")))
        for lesson in lessons
        for name, function in _functions(import_module(f"{_bank.__name__}.{lesson}")).items()
    )


def _functions(module: ModuleType) -> dict[str, Callable[[Draw], Question]]:
    return {
        name: thing
        for name, thing in vars(module).items()
        if inspect.isfunction(thing) and thing.__module__ == module.__name__ and not name.startswith("_")
    }


def _from_file(path: Path, name: str) -> Template:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise ValueError(f"Cannot read {path.absolute()}: {error.strerror}. Check the path before the colon.") from None
    # Run afresh each time, so that an edit shows without a new kernel.
    module = sys.modules["_own_questions"] = ModuleType("_own_questions")
    module.__file__ = str(path)
    try:
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        raise ValueError(f"{path} stopped{f' at line {lines[-1]}' if lines else ''} with {describe(error)}") from error
    if not callable(function := vars(module).get(name)):
        raise ValueError(f"{path} has no function {name!r}. It has: {', '.join(_functions(module)) or 'none'}.")
    return _tried(Template(name, function))


def _tried(template: Template) -> Template:
    if any(template.pose(seed) != template.pose(seed) for seed in range(3)):
        raise ValueError(
            f"{template.name} gave two different questions for one seed. Take every random number from its `draw`."
        )
    return template
