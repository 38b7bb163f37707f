"""Set up Lattice Course in .venv, then open or test it. Needs only Python 3.11 or newer.

  python run.py [JupyterLab options]          open your copy of the lessons, in my-course/
  python run.py progress                      show which exercises you have done
  python run.py test [pytest options]         run the quick tests, every notebook among them
  python run.py test --all                    add the slow ones: the browser, the site, installs and long sweeps
  python run.py export DIR [--no-solutions]   write the course as a site that reads offline
  python run.py lint                          run ruff and mypy
  python run.py refresh [notebooks]           execute notebooks and store their outputs
  python run.py pin                           record the newest versions in constraints.txt

Put --newest first to install the newest dependencies in place of the recorded ones.
"""

import errno
import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

# Everything in this file must parse on an old Python 3, or this message would never be seen.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        "Lattice Course needs Python 3.11 or newer. Install one from https://www.python.org/downloads/ "
        "and run this command with it. This is Python " + sys.version.split()[0] + "."
    )

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
RECORD = VENV / "installed.json"  # absent while pip is at work, so an interrupted install is noticed
MARK = VENV / "made-by-run-py.txt"  # written first and never removed: without it, .venv is not ours to empty
LONGEST_NAME = 170  # characters in the longest path that pip writes within .venv, which is one of JupyterLab's
EXTRAS = {"test": ["site", "test"], "refresh": ["test"], "export": ["site"], "lint": ["lint", "site"]}


def say(text: str) -> None:  # If Python reports a syntax error here, it is too old: use 3.11 or newer.
    print(text, flush=True)


def python(*arguments: str) -> int:
    """Run the environment's Python in the clone, and return its exit status."""
    return subprocess.call([str(PYTHON), *arguments], cwd=ROOT)


def link_course() -> None:
    """Write the .pth file that leads Python to the clone. A new file also sheds a "hidden" flag."""
    for packages in VENV.glob("Lib/site-packages" if os.name == "nt" else "lib/python*/site-packages"):
        for link in list(packages.glob("*lattice_course*.pth")) or [packages / "_lattice_course.pth"]:
            link.unlink(missing_ok=True)
            # A relative path survives a move of the clone, and accents, which Windows misreads in .pth files.
            link.write_text(os.path.relpath(ROOT, packages.resolve()) + "\n", encoding="utf-8")


def make_importable() -> None:
    if python("-P", "-c", "import importlib.util, sys; sys.exit(not importlib.util.find_spec('course_lib'))") == 0:
        return
    if not (ROOT / "course_lib/__init__.py").is_file():
        sys.exit(f"{ROOT} has lost its course_lib folder. Clone the course again, and move my-course/ into it.")
    say("Python could not find the course from .venv. Repairing the link.")
    link_course()
    # Python ignores a hidden .pth file, and macOS may hide the new one too.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))


def pip_install(*arguments: str) -> bool:
    # Wheels only: a missing one fails in seconds, where compiling it would fail in minutes.
    status = python("-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:", *arguments)
    link_course()
    if status not in (0, 1):  # pip was killed, perhaps halfway through a package
        raise KeyboardInterrupt
    return status == 0


def without_quantlib(extras: list[str]) -> list[str]:
    """What to ask pip for, with the `test` extra spelt out so that one package can be left out."""
    import tomllib  # new in Python 3.11

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    tools = [line for line in project["optional-dependencies"]["test"] if not line.startswith("QuantLib")]
    return [f".[{','.join(extra for extra in extras if extra != 'test')}]", *tools]


def install(extras: list[str], newest: bool) -> bool:
    versions = ["--upgrade", "--upgrade-strategy=eager"] if newest else ["--constraint=constraints.txt"]
    # Built with the recorded tools, not isolated ones, so that reinstalling needs no network.
    course = [*versions, "--no-build-isolation", "--editable"]
    if not pip_install(*versions, "hatchling", "editables"):
        return False
    if not pip_install(*course, f".[{','.join(extras)}]"):
        if not ("test" in extras and pip_install(*course, *without_quantlib(extras))):
            return False
        say("QuantLib is not available here. The tests that compare prices with it will be skipped.")
        extras = [extra for extra in extras if extra != "test"]
    if not pip_install("--quiet", *course, f".[{','.join(extras)},fast]"):
        say("numba is not available here. The course works without it; American prices are slower.")
    return True


def refuse_long_paths() -> None:
    """Windows, as it comes, allows 260 characters. Trying one asks no questions about its settings."""
    probe = VENV / ("x" * LONGEST_NAME)
    try:
        probe.touch()
        probe.unlink()
    except OSError as error:
        if error.errno in (errno.ENOENT, errno.EINVAL, errno.ENAMETOOLONG):
            sys.exit(
                f"The install failed, and this folder's path is too long for some of its files: {ROOT}\n"
                r"Move the folder to a short path, such as C:\course, and run this again."
            )


def has_our_record() -> bool:
    try:
        return set(json.loads(RECORD.read_text(encoding="utf-8"))) == {"inputs", "extras"}
    except (OSError, ValueError, TypeError):
        return False


def looks_like_our_unfinished_install() -> bool:
    """An older run.py wrote no mark. It used `venv --clear`, and added nothing but the course's dependencies."""
    settings = VENV / "pyvenv.cfg"
    if not (settings.is_file() and b" -m venv --clear " in settings.read_bytes()):
        return False
    parts = {"bin", "etc", "include", "lib", "lib64", "scripts", "share", ".gitignore", "pyvenv.cfg", RECORD.name}
    pins = re.findall(r"^([\w.-]+)==", (ROOT / "constraints.txt").read_text(encoding="utf-8"), re.MULTILINE)
    packages = [*VENV.glob("Lib/site-packages/*.dist-info"), *VENV.glob("lib/*/site-packages/*.dist-info")]
    # pip puts a tilde on a package that it is in the middle of replacing.
    names = {re.sub(r"[_.]", "-", path.name.split("-")[0].lower()) for path in packages if path.name[0] != "~"}
    ours = {*pins, "lattice-course", "pip", "setuptools", "uv"}
    return names <= ours and {path.name.lower() for path in VENV.iterdir()} <= parts | {".ds_store"}


def claim_venv() -> None:
    """Mark .venv as ours, or stop if it is someone else's."""
    if MARK.exists():
        return
    if os.path.lexists(VENV) and not (has_our_record() or (VENV.is_dir() and not any(VENV.iterdir()))):
        aside = VENV.with_name(".venv-unfinished")
        if os.path.lexists(aside) or not looks_like_our_unfinished_install():
            sys.exit(
                f"run.py did not make {VENV}, and has left it as it is. Rename or delete it, and run this again.\n"
                "To use that environment instead, activate it, and run `python -m pip install .` "
                "and then `lattice-course start`."
            )
        VENV.rename(aside)  # a likeness is not proof enough to delete it
        (aside / ".gitignore").write_text("*\n", encoding="utf-8")
        say(f".venv looked like an unfinished install, and is now {aside.name}. Delete that when you like.")
    VENV.mkdir(exist_ok=True)
    MARK.write_text("run.py made this folder, and may empty it. Keep nothing of your own here.\n", encoding="utf-8")


def make_empty_venv() -> None:
    for path in set(VENV.iterdir()) - {MARK}:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]) != 0:
        refuse_long_paths()
        sys.exit("Could not make .venv: see above. On Debian or Ubuntu, install python3-venv.")


def finished_install() -> dict:
    """What the last complete install put in .venv; empty if there was none or its Python has gone."""
    try:
        return json.loads(RECORD.read_text(encoding="utf-8")) if has_our_record() and python("-c", "") == 0 else {}
    except OSError:
        return {}


def set_up(extras: list[str], newest: bool = False) -> bool:
    """Bring .venv up to date, without touching the network if it already is. False if pip fails."""
    files = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    inputs = hashlib.sha256(repr([files, str(ROOT), newest]).encode("utf-8")).hexdigest()
    before = finished_install()
    if before.get("inputs") == inputs and set(extras) <= set(before["extras"]) and not newest:
        return True
    claim_venv()
    say("Installing the course in .venv. The first time, this needs the network and a few minutes.")
    RECORD.unlink(missing_ok=True)
    if not before:
        make_empty_venv()
    extras = sorted({"lecture", *extras, *before.get("extras", [])})
    installed = install(extras, newest)
    if not (installed or newest or before):
        refuse_long_paths()
        say("The recorded versions could not be installed here. Trying the newest that can.")
        installed = install(extras, newest=True)
    if installed:
        RECORD.write_text(json.dumps({"inputs": inputs, "extras": extras}), encoding="utf-8")
        return True
    if before:
        RECORD.write_text(json.dumps(before), encoding="utf-8")
    return False


def pin() -> int:
    """Resolve one set of versions for every system and every Python from 3.11 on."""
    if not ((finished_install() or set_up([])) and pip_install("--quiet", "--upgrade", "uv")):
        return 1
    options = "--all-extras --group=build --universal --python-version=3.11 --only-binary=:all: --upgrade"
    output = "--quiet --no-annotate --output-file=constraints.txt"
    header = "--custom-compile-command=python run.py pin"
    status = python("-m", "uv", "pip", "compile", "pyproject.toml", *options.split(), *output.split(), header)
    if status == 0:
        say("Recorded in constraints.txt. Run `python run.py test` before you commit it.")
    return status


def hand_over(*arguments: str) -> int:
    """Give the terminal to the environment's Python, so that Ctrl-C reaches it and not us."""
    if os.name != "nt":
        os.execv(PYTHON, [str(PYTHON), *arguments])
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call([str(PYTHON), *arguments])


def main(arguments: list[str]) -> int:
    newest = arguments[:1] == ["--newest"]
    arguments = arguments[1:] if newest else arguments
    command, options = "start", arguments
    if arguments and not arguments[0].startswith("-"):
        command, *options = arguments
    if arguments[:1] in (["-h"], ["--help"]):
        say(__doc__)
        return 0
    if command not in ("start", "progress", "pin", *EXTRAS):
        sys.exit(f"run.py has no command {command!r}.\n\n{__doc__}")
    if command == "pin":
        return pin()

    ready = set_up(EXTRAS.get(command, []), newest)
    if not ready and not (command in ("start", "progress") and finished_install()):
        refuse_long_paths()
        sys.exit(
            "The install failed: see pip's message above. Check the network and run this again. "
            "If it fails the same way, delete .venv first."
        )
    if not ready:
        say("Could not update .venv. Carrying on with the versions that are there.")

    make_importable()
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    if command == "start":
        return hand_over("-P", "-m", "course_lib", "start", str(ROOT / "my-course"), *options)
    if command == "progress":
        return hand_over("-P", "-m", "course_lib", "progress", *(options or [str(ROOT / "my-course")]))
    if command == "export":
        return hand_over("-P", "-m", "course_lib", "export", *options)
    if command == "lint":
        return max(python("-m", *tool.split()) for tool in ("ruff check", "ruff format --check", "mypy"))
    os.chdir(ROOT)
    if command == "refresh":
        return hand_over("-m", "tests.notebooks.refresh", *options)
    # loadscope keeps a notebook's cells in one process. A later -n or --dist among the options wins.
    # Left in their own order, the slow browser tests come first, and no process is left to finish one alone.
    sharing = ["-n", "auto", "--maxprocesses=4", "--no-loadscope-reorder", "--dist=loadscope"]
    options = ["-m=slow or not slow" if option == "--all" else option for option in options]
    return hand_over("-m", "pytest", *sharing, *options)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command again to carry on.")
    except OSError as error:
        sys.exit(f"run.py: {error}. The clone must be complete, and in a folder that you can write to.")
