"""Imports run one way, and the pricing is our own."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import course_lib

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "course_lib"

MAY_IMPORT = {
    "pricing": {"numpy", "scipy", "numba"},
    "data": {"numpy", "scipy", "pandas", "openpyxl", "babel", "matplotlib"},  # the last for its sample share
    "figures": {"pricing", "data", "numpy", "scipy", "pandas", "matplotlib", "cycler", "PIL"},
    "labs": {"pricing", "data", "figures", "numpy", "scipy", "pandas", "matplotlib", "PIL", "ipywidgets", "traitlets"},
    "exercises": {"pricing", "numpy", "scipy"},
    "questions": {"exercises", "figures", "numpy", "scipy", "latex2mathml"},
    "learner": {"exercises"},
    "classroom": {"questions", "exercises", "numpy", "IPython"},
}
MAY_IMPORT["labs"] |= {"exercises", "questions"}  # for practice
PUBLIC_PRICING = {name for name in course_lib.__all__ if name not in ("check", "practice", "progress")}
for material in ("figures", "labs", "exercises", "questions"):
    MAY_IMPORT[material] |= PUBLIC_PRICING


def imports(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_each_layer_imports_only_those_below(layer):
    used = {
        name.removeprefix("course_lib.").split(".")[0]
        for path in (PACKAGE / layer).rglob("*.py")
        for name in imports(path)
    }
    assert used and used - sys.stdlib_module_names - {layer} - MAY_IMPORT[layer] == set()


def module_of(name):
    """The file that an imported name comes from."""
    path = PACKAGE.parent.joinpath(*name.split("."))
    candidates = (found for here in (path, path.parent) for found in (here.with_suffix(".py"), here / "__init__.py"))
    return next(found for found in candidates if found.exists())


FLOORS = {"_checks": 0, "pricing": 1, "engine": 2, "lattices": 3, "analysis": 4}
NEEDS = {
    path: {module_of(name) for name in imports(path) if name.startswith("course_lib")}
    for path in (PACKAGE / "pricing").rglob("*.py")
}


def test_no_import_in_pricing_runs_upwards():
    """`imports` also finds those inside a function."""
    assert {path.parent.name for path in NEEDS} == set(FLOORS)
    upwards = [
        (path.name, needed.name)
        for path, needs in NEEDS.items()
        for needed in needs
        if FLOORS.get(needed.parent.name, len(FLOORS)) > FLOORS[path.parent.name]
    ]
    assert upwards == []


def test_no_import_in_pricing_runs_in_a_circle():
    assert set(TopologicalSorter(NEEDS).static_order()) == set(NEEDS)  # a cycle raises


def test_the_reading_path_is_short():
    lines = {path.stem: path.read_text(encoding="utf-8").count("\n") for path in (PACKAGE / "pricing").glob("*.py")}
    assert set(lines) == {"__init__", "contracts", "step", "models", "lattice", "induction", "formula"}
    assert sum(lines.values()) < 700


def functions_crossed(*arguments, **options):
    crossed = set()

    def note(frame, event, _):
        code = frame.f_code
        if event == "call" and Path(code.co_filename).is_relative_to(PACKAGE) and code.co_name.isidentifier():
            crossed.add(code)

    sys.setprofile(note)
    try:
        course_lib.price(*arguments, **options)
    finally:
        sys.setprofile(None)
    return [code.co_name for code in crossed]


MARKET = course_lib.Market(spot=100, rate=0.05, volatility=0.2)


@pytest.mark.parametrize("steps", [None, 100])
def test_a_european_price_crosses_few_functions(steps):
    crossed = functions_crossed(course_lib.Option(kind="call", strike=110, expiry=1), MARKET, steps=steps)
    assert "binomial_tail" in crossed and len(crossed) <= 30


@pytest.mark.parametrize("strike", [110, [100, 110]])
@pytest.mark.parametrize("exercise", ["european", "american", (0.5,)])
def test_the_induction_that_learners_read_is_the_one_that_runs(exercise, strike):
    put = course_lib.Option(kind="put", strike=strike, expiry=1, exercise=exercise)
    assert {"by_induction", "roll_back"} <= set(functions_crossed(put, MARKET, steps=4, method="induction"))


def test_only_the_two_entry_points_import_the_tools():
    importers = {
        path.name for path in PACKAGE.rglob("*.py") if any(name.startswith("course_tools") for name in imports(path))
    }
    assert importers == {"cli.py"}  # and __main__.py imports that
    loaded = subprocess.check_output([sys.executable, "-c", "import sys, course_lib; print(*sys.modules)"], text=True)
    assert not {"course_lib.cli", "course_tools", "pandas", "matplotlib", "ipywidgets"} & set(loaded.split())


def test_an_underscore_keeps_a_function_or_constant_in_its_folder():
    """On a module it says only that the module is no part of the public interface."""

    def is_private_name(name):
        return re.fullmatch(r"course_\w+\.(.*\.)?_[^_.]\w*", name) and not ROOT.joinpath(*name.split(".")).is_dir()

    strays = [
        (path.name, name)
        for package in (PACKAGE, PACKAGE.with_name("course_tools"))
        for path in package.rglob("*.py")
        for name in imports(path)
        if is_private_name(name) and not path.is_relative_to(module_of(name).parent)
    ]
    assert strays == []
