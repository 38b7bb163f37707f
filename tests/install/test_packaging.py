"""The wheel's contents, and the three files that name the dependencies."""

import re
import tomllib
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIRED = [Requirement(line) for line in PROJECT["dependencies"]]
OPTIONAL = [Requirement(line) for extra in PROJECT["optional-dependencies"].values() for line in extra]


def lines(name):
    """A file's lines, without comments or blanks."""
    stripped = (line.partition("#")[0].strip() for line in (ROOT / name).read_text(encoding="utf-8").splitlines())
    return [line for line in stripped if line]


def files(folder):
    return {
        file.relative_to(ROOT).as_posix()
        for file in (ROOT / folder).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts and not file.name.startswith(".")
    }


def built(kind, folder):
    [path] = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=[kind])
    with zipfile.ZipFile(path) as wheel:
        return wheel.namelist()


@pytest.mark.parametrize("kind", ["standard", "editable"])
def test_an_install_puts_our_configuration_where_jupyter_looks(kind, tmp_path):
    shared = {name.partition(".data/data/")[2] for name in built(kind, tmp_path) if ".data/" in name}
    assert shared == {name.removeprefix("course_jupyter/install/") for name in files("course_jupyter/install")}
    assert "etc/jupyter/jupyter_server_config.d/lattice-course.json" in shared


def test_the_wheel_holds_the_lessons_the_data_and_the_sites_files(tmp_path):
    names = {name for name in built("standard", tmp_path) if not name.startswith("lattice_course-")}
    lessons = {f"course_lib/_notebooks/{lesson.name}" for lesson in (ROOT / "notebooks").glob("[!.]*")}
    package = files("course_lib") | files("course_tools") | files("course_jupyter") - files("course_jupyter/install")
    assert lessons and "course_lib/py.typed" in package
    assert names == lessons | package


def test_the_recorded_versions_are_plain_pins_with_no_address_or_path():
    for line in lines("constraints.txt"):
        assert re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/\\@]+)?", line)


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14"])
@pytest.mark.parametrize("platform", ["linux x86_64", "darwin arm64", "darwin x86_64", "win32 AMD64"])
def test_each_dependency_has_one_recorded_version_within_its_bounds(python, platform):
    system = dict(zip(["sys_platform", "platform_machine"], platform.split(), strict=True))
    system |= {"python_version": python, "python_full_version": f"{python}.0"}

    def applies(requirement):
        return requirement.marker is None or requirement.marker.evaluate(system)

    pins = list(filter(applies, map(Requirement, lines("constraints.txt"))))
    for needed in filter(applies, REQUIRED + OPTIONAL):
        versions = [
            spec.version for pin in pins if pin.name == canonicalize_name(needed.name) for spec in pin.specifier
        ]
        assert any(spec.operator == ">=" for spec in needed.specifier), f"{needed} has no lower bound"
        assert len(versions) == 1 and versions[0] in needed.specifier, f"{needed}: run `python run.py pin`"


def test_the_conda_environment_has_the_same_dependencies_and_bounds():
    listed = {line.removeprefix("- ").replace("matplotlib-base", "matplotlib") for line in lines("environment.yml")}
    assert {str(needed) for needed in REQUIRED} | {f"python{PROJECT['requires-python']}"} <= listed
    assert "--editable .[lecture]" in listed
