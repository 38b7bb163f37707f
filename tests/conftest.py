"""Which tests make the quick run, and fixtures that several folders of tests share."""

import os
import shutil
from pathlib import Path

import pytest

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
SLOW_FOLDERS = {Path(__file__).parent / name for name in ("browser", "hub", "install", "site")}


def pytest_configure():
    # Each core already has a process of its own, so the linear algebra's spare threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.hookimpl(tryfirst=True)  # before -m reads the marks
def pytest_collection_modifyitems(config, items):
    """Leave out the slow tests, unless a path or a marker was named. `run.py test --all` names every marker."""
    for item in items:
        if item.path.parent in SLOW_FOLDERS or "chromium_path" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)
    if config.args_source != config.ArgsSource.ARGS and not config.option.markexpr:
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


def find_chromium():
    """On macOS and Windows, Chrome's installer does not put it on PATH."""
    mac = [Path(top, "Applications/Google Chrome.app/Contents/MacOS/Google Chrome") for top in ("/", Path.home())]
    tops = [os.environ.get(name) for name in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")]
    windows = [Path(top, "Google/Chrome/Application/chrome.exe") for top in tops if top]
    return next(filter(None, map(shutil.which, [*CHROMIUM_NAMES, *map(str, mac + windows)])), None)


@pytest.fixture(scope="session")
def chromium_path():
    """The browser for Playwright's `executable_path`. Without one a test skips, unless CI requires it."""
    if path := find_chromium():
        return path
    reason = f"No Chromium on PATH (looked for {', '.join(CHROMIUM_NAMES)}), and no Chrome where it installs itself"
    if os.environ.get("LATTICE_COURSE_REQUIRE_BROWSER") == "1":
        pytest.fail(f"{reason}, and LATTICE_COURSE_REQUIRE_BROWSER=1 forbids skipping", pytrace=False)
    pytest.skip(reason)
