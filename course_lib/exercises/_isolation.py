"""The learner's cells behave as in plain Python, and the lesson's cells as if the learner had written nothing.

Each side runs in a namespace of its own. The learner's gets a copy of whatever the lesson sets, and the lesson's
borrows the names that only the learner has set. Importing the library arranges this, so it holds in old copies too.
"""

import builtins
import copy
import dataclasses
import dis
import functools
import os
import pickle
import re
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from ._calls import checked_exercises

_DATA = (list, tuple, dict, set, np.ndarray, np.random.Generator, functools.partial)


def isolate_exercises() -> None:
    """Watch each cell that this IPython runs from now on, unless its notebook is known not to be a lesson."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    notebook = Path(os.environ.get("JPY_SESSION_NAME", ""))  # Jupyter's server sets it, and nbclient does not
    if shell and (not notebook.is_file() or re.search(rb"# Exercise \d+\.\d", notebook.read_bytes())):
        shell.events.register("pre_run_cell", _Namespaces(shell, notebook.is_file()).choose)


class _Given(NamedTuple):
    original: Any
    fingerprint: int
    copy: Any


class _Namespaces:
    def __init__(self, shell: Any, surely_a_lesson: bool) -> None:
        self.shell, self.surely_a_lesson = shell, surely_a_lesson
        self.lesson, self.learner = shell.user_module, shell.prepare_user_module()[0]
        self.has_slide_types = bool(self._metadata().get("slideshow"))
        self.given: dict[str, _Given] = {}  # the lesson's names, as the learner last got them
        self.assigned: set[str] = set()  # by the lesson since then
        self.borrowed: dict[str, Any] = {}

    def choose(self, cell: Any) -> None:
        """Run this cell, and all that follows until the next, in its owner's namespace."""
        side = self.learner if self._is_learners(cell.raw_cell) else self.lesson
        if side is not self.shell.user_module:
            (self._give_to_learner if side is self.learner else self._lend_to_lesson)()
            for name in self.shell.user_ns_hidden.keys() & self.shell.user_ns.keys():  # IPython's `Out`, `_7`, ...
                if name.startswith("_") or name not in vars(side):
                    vars(side)[name] = self.shell.user_ns[name]
            self.shell.user_module = sys.modules["__main__"] = side
            self.shell.user_ns = vars(side)
            self.shell.set_completer_frame()
        if side is self.lesson:
            # Comparing values would miss `steps = 2` where steps was 2 already. IPython reports any fault in the cell.
            with suppress(Exception), warnings.catch_warnings(action="ignore"):
                code = dis.get_instructions(compile(self.shell.transform_cell(cell.raw_cell), "<cell>", "exec"))
                self.assigned |= {step.argval for step in code if step.opname in ("STORE_NAME", "STORE_GLOBAL")}

    def _metadata(self) -> dict[str, Any]:
        """The running cell's, which JupyterLab sends and nbclient does not."""
        return getattr(self.shell, "parent_header", {}).get("metadata", {})

    def _is_learners(self, source: str) -> bool:
        metadata = self._metadata()
        slide_type = metadata.get("slideshow", {}).get("slide_type")  # an added cell has none
        self.has_slide_types |= bool(slide_type)
        if not (self.surely_a_lesson or {"course_lib.labs", "course_lib.figures"} & sys.modules.keys()):
            return False
        if self.has_slide_types:
            return not slide_type or "exercise" in metadata.get("tags", [])
        has_own_check = getattr(vars(self.lesson).get("check"), "__module__", __package__) != __package__
        return bool(checked_exercises(source)) and not has_own_check

    def _names(self, side: ModuleType) -> dict[str, Any]:
        return {name: value for name, value in vars(side).items() if name not in self.shell.user_ns_hidden}

    def _lend_to_lesson(self) -> None:
        taken = vars(self.lesson).keys() | vars(builtins).keys()
        self.borrowed = {name: value for name, value in self._names(self.learner).items() if name not in taken}
        vars(self.lesson).update(self.borrowed)

    def _give_to_learner(self) -> None:
        for name, value in self.borrowed.items():
            if name not in self.assigned and vars(self.lesson).get(name, self) is value:
                del vars(self.lesson)[name]
        news = {name: value for name, value in self._names(self.lesson).items() if self._is_news(name, value)}
        # With one record of the copies, two names for one list still name one list.
        copies = {id(old.original): old.copy for name, old in self.given.items() if name not in news}
        for value in news.values():
            if isinstance(value, FunctionType) and value.__globals__ is vars(self.lesson):
                copies[id(value)] = _moved(value, self.learner)
        for name, value in news.items():
            vars(self.learner)[name] = copies.get(id(value), value)
            if _is_data(value):
                with suppress(Exception):  # a list may hold anything, and what cannot be copied is shared
                    vars(self.learner)[name] = copy.deepcopy(value, copies)
            self.given[name] = _Given(value, _fingerprint(value), vars(self.learner)[name])
        self.assigned.clear()

    def _is_news(self, name: str, value: Any) -> bool:
        """Whether the lesson has set this name anew, or changed in place what the learner still knows by it."""
        old = self.given.get(name)
        if old is None or old.original is not value or name in self.assigned:
            return True
        return vars(self.learner).get(name) is old.copy and _fingerprint(value) != old.fingerprint


def _is_data(value: Any) -> bool:
    kind = type(value)
    home = kind.__module__.partition(".")[0]
    return issubclass(kind, _DATA) or dataclasses.is_dataclass(kind) or home in ("pandas", "__main__")


def _fingerprint(value: Any) -> int:
    try:
        return hash(pickle.dumps(value)) if _is_data(value) else 0
    except Exception:  # it holds a lambda, say
        return hash(repr(value))


def _moved(function: FunctionType, side: ModuleType) -> FunctionType:
    """The same function, reading this side's names."""
    moved = FunctionType(function.__code__, vars(side), None, function.__defaults__, function.__closure__)
    moved.__kwdefaults__ = function.__kwdefaults__
    functools.update_wrapper(moved, function)
    return moved
