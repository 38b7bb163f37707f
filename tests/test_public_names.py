"""Learners' programs and copied notebooks use these names and arguments, so none may go or change its place."""

import importlib
import inspect
import pkgutil
from functools import cached_property
from pathlib import Path

import course_lib
from course_lib.exercises import _LESSONS, rules_of

PROMISED = Path(__file__).with_name("public-names.txt")


def is_promised(module):
    return not module.startswith("_")


def arguments_of(thing):
    has_arguments = inspect.isroutine(thing) or inspect.isfunction(getattr(thing, "__init__", None))
    return [name for name in inspect.signature(thing).parameters if name != "self"] if has_arguments else []


def members_of(thing):
    """The public methods and properties that our own classes give it."""
    for owner in getattr(thing, "__mro__", ()):
        for name, member in vars(owner).items() if owner.__module__.startswith("course_lib") else ():
            is_behaviour = inspect.isfunction(member) or isinstance(member, classmethod | property | cached_property)
            if is_behaviour and not name.startswith("_"):
                yield name, arguments_of(getattr(thing, name)) if callable(getattr(thing, name)) else []


def described(name, thing):
    return {name: arguments_of(thing)} | {f"{name}.{member}": arguments for member, arguments in members_of(thing)}


def public_names():
    """{name: its arguments}, for the library, each lesson's figures and labs, and the exercises."""
    modules = [course_lib, *(importlib.import_module(f"course_lib.{part}") for part in ("data", "figures", "labs"))]
    for package in modules[2:]:
        lessons = [found.name for found in pkgutil.iter_modules(package.__path__) if is_promised(found.name)]
        modules += [importlib.import_module(f"{package.__name__}.{lesson}") for lesson in lessons]
    modules += [importlib.import_module(f"course_lib.{part}") for part in ("questions", "classroom")]
    names = {f"exercise-{name}": [] for lesson in range(len(_LESSONS)) for name in rules_of(str(lesson))}
    names |= {f"model-{name}": [] for name in course_lib.MODELS}
    for module in modules:
        for name in module.__all__:
            thing = getattr(module, name)
            names |= described(f"{module.__name__}.{name}", thing)
    for make in (course_lib.smile, course_lib.implied_tree, course_lib.rate_tree):  # their classes are not exported
        names |= described(f"course_lib.{make.__name__}()", inspect.signature(make).return_annotation)
    return names


def test_nothing_promised_has_gone():
    promised = {
        name: arguments for name, *arguments in map(str.split, PROMISED.read_text(encoding="utf-8").splitlines())
    }
    now = public_names()
    assert {name: now[name][: len(arguments)] for name, arguments in promised.items() if name in now} == promised
    assert [" ".join([name, *now[name]]) for name in now if name not in promised] == [], f"add these to {PROMISED.name}"
