"""The marking rule for a function."""

import copy
import dis
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType
from typing import Any

import numpy as np

from .. import Step
from ._answers import as_numbers, brief, describe, gaps, listing
from ._rules import BLANK, TOO_LARGE, TOO_SMALL, WRONG_SIGN, Mark, Rule, Slip

_DOTS_RETURNED = "Your function still reaches the line `return ...`. Return your result there, or delete that line."
_DOTS_LEFT = "Your function still has three dots in it. Put something in place of each."


@dataclass(frozen=True, kw_only=True)
class Function(Rule):
    """A function, tried on each of `cases`: arguments by name, passed in order. Slips are functions too.

    It may return a number, several, an array or a Step: unrounded, or with an error under one unit in the last of
    its `decimals`. Of the library's pricing functions, it may call only those named in `may_use`.
    """

    cases: Sequence[Mapping[str, Any]]
    decimals: int | None = None
    may_use: Sequence[str] = ()

    def _mark(self, answer: Any) -> Mark:
        if not callable(answer):
            return Mark("wrong", "Give the function itself: its name, with no brackets after it.")
        results = []
        with _library_calls() as called:
            for case in self.cases:
                try:
                    results.append(_try(answer, case))
                except KeyboardInterrupt:
                    raise
                except NotImplementedError:
                    return BLANK
                except BaseException as error:
                    if "ellipsis" in describe(error):
                        return Mark("wrong", _DOTS_LEFT)
                    return Mark("wrong", f"With {listing(case)}, your function stopped with {describe(error)}")
                if results[-1] is None:
                    return Mark("wrong", f"With {listing(case)}, your function returned None. Is a return missing?")
                if any(gaps(results[-1])):
                    if all(gaps(results[-1])) and _only_returns(answer):
                        return BLANK
                    return Mark("wrong", _DOTS_RETURNED if results[-1] is ... else _DOTS_LEFT)

        wanted = [_try(self.right, case) for case in self.cases]
        failures = [i for i, result in enumerate(results) if not self._agrees(result, wanted[i])]
        if failures:
            first = failures[0]
            opening = f"With {listing(self.cases[first])}, your function gives {brief(results[first])}."
            return Mark("wrong", f"{opening} {self._diagnose(results, wanted, failures)}")
        shortcuts = [name for name in called if name not in self.may_use]
        if shortcuts and answer is not self.right:
            return Mark(
                "wrong",
                f"The numbers are right, but your function calls the library's {shortcuts[0]}. "
                "Write that step yourself, and use the library only to check it.",
            )
        return Mark("correct", self.praise)

    def _diagnose(self, results: list[Any], wanted: list[Any], failures: list[int]) -> str:
        for slip in self._known_slips():
            if all(self._matches(slip.answer, case, result) for case, result in zip(self.cases, results, strict=True)):
                return slip.reply
        first = failures[0]
        if isinstance(wanted[first], Step) and not isinstance(results[first], Step):
            return "It should give a Step, such as Step.binomial(down=..., up=..., p_up=...)."
        if not _within(results[first], wanted[first], np.inf):
            size = np.size(_numbers(wanted[first]))
            return f"It should give {f'{size} numbers' if size > 1 else 'one number'}."
        if all(_within(results[i], wanted[i], 1e-3) for i in failures):
            if self.decimals is None:
                return "That is close, but not exact. Is a number rounded, or approximated, on the way?"
            return f"That is close, but not yet accurate to {self.decimals} decimals."
        return f"Work that case by hand. You pass {len(results) - len(failures)} of the {len(results)} test cases."

    def _known_slips(self) -> Iterator[Slip]:
        def right_but(change: Callable[..., Any], by: float) -> Callable[..., Any]:
            return lambda *case: change(_numbers(self.right(*case)), by)

        yield from self.slips
        for factor, reply in ((-1, WRONG_SIGN), (100, TOO_LARGE), (0.01, TOO_SMALL)):
            yield Slip(right_but(np.multiply, factor), reply)
        for decimals in range(7):
            rounding = {0: "a whole number", 1: "1 decimal"}.get(decimals, f"{decimals} decimals")
            yield Slip(right_but(np.round, decimals), f"That is right, but rounded to {rounding}. Return it unrounded.")

    def _matches(self, slip: Callable[..., Any], case: Mapping[str, Any], result: Any) -> bool:
        try:
            return self._agrees(result, _try(slip, case))
        except (ArithmeticError, ValueError):
            return False

    def _agrees(self, result: Any, target: Any) -> bool:
        if self.decimals is None:
            return _within(result, target, 1e-7)
        return _within(result, target, 10.0**-self.decimals, relative=False)


def _try(function: Callable[..., Any], case: Mapping[str, Any]) -> Any:
    return function(*copy.deepcopy(list(case.values())))


def _numbers(result: Any) -> np.ndarray:
    numbers = as_numbers(result)
    return np.empty(0) if numbers is None else numbers.squeeze()


def _within(result: Any, target: Any, error: float, relative: bool = True) -> bool:
    given, right = _numbers(result), _numbers(target)
    if not given.size or given.shape != right.shape:
        return False
    return error == np.inf or np.allclose(given, right, rtol=error * relative, atol=error, equal_nan=True)


def _only_returns(function: Callable[..., Any]) -> bool:
    """Whether the function is as the lesson left it. Lines after a return leave only their names behind."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    if code is None or code.co_names or code.co_nlocals > len(inspect.signature(function).parameters):
        return False
    return not any("FAST" in instruction.opname for instruction in dis.get_instructions(code))


@contextmanager
def _library_calls() -> Iterator[list[str]]:
    """The library's pricing functions that are called meanwhile, under any alias, but not by each other."""
    names = {
        inspect.unwrap(function).__code__: name
        for name, function in vars(sys.modules["course_lib"]).items()
        if inspect.isfunction(function) and function.__module__.startswith("course_lib.pricing")
    }
    called: list[str] = []
    running: list[FrameType] = []

    def watch(frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and not running and frame.f_code in names:
            called.append(names[frame.f_code])
            running.append(frame)
        elif event == "return" and frame in running:
            running.clear()

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        yield called
    finally:
        sys.setprofile(before if callable(before) else None)  # a profiler written in C cannot be put back
