"""The command as a user meets it: help, errors, and a real JupyterLab on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import suppress
from pathlib import Path

import pytest

from course_lib import cli
from course_lib._version import __version__

ROOT = Path(__file__).resolve().parents[2]
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
COMMAND = [sys.executable, "-m", "course_lib"]


def lattice_course(*arguments, cwd=None, **environment):
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    return subprocess.run(
        [*COMMAND, *arguments], cwd=cwd, env=environment, capture_output=True, encoding="utf-8", timeout=120
    )


def test_version():
    assert lattice_course("--version").stdout == f"lattice-course {__version__}\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([], "export"),
        (["--help"], "start"),
        (["start", "--help"], "JupyterLab options"),
        (["copy", "-h"], "_updated"),
        (["export", "--help"], "--no-solutions"),
    ],
)
def test_help(arguments, expected, tmp_path):
    result = lattice_course(*arguments, cwd=tmp_path)
    assert result.returncode == 0 and expected in result.stdout
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["begin"], "invalid choice"),
        (["copy"], "DIR"),
        (["copy", ""], "empty"),
        (["copy", "notes.txt"], "notes.txt is a file"),
        (["copy", "notes.txt/inside"], "cannot use notes.txt"),
        (["copy", str(ROOT / "notebooks")], "the course's own lessons"),
        (["start", "notes.txt"], "notes.txt is a file"),
        (["start", "--notebook-dir=here"], "start DIR"),
        (["progress"], "there are no lessons in"),
        (["progress", "notes.txt"], "there are no lessons in"),
        (["export", "notes.txt"], "notes.txt is a file"),
        (["export", "notes.txt/inside"], "cannot use notes.txt"),
    ],
)
def test_a_mistake_gets_a_message_and_no_traceback(arguments, expected, tmp_path):
    (tmp_path / "notes.txt").write_bytes(b"mine")
    result = lattice_course(*arguments, cwd=tmp_path)
    assert result.returncode != 0 and expected in result.stderr and "Traceback" not in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mine"]


def test_export_without_the_site_extra_says_how_to_get_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "myst_nb", None)
    assert cli.main(["export", str(tmp_path)]) == 1
    assert "pip install" in capsys.readouterr().err


def test_copy_gives_every_lesson_even_if_the_terminal_cannot_spell_the_folder(tmp_path):
    assert lattice_course("copy", "Łódź café", cwd=tmp_path, PYTHONIOENCODING="ascii").returncode == 0
    copies = sorted((tmp_path / "Łódź café").glob("*.ipynb"))
    assert copies and [path.read_bytes() for path in copies] == [path.read_bytes() for path in LESSONS]


def test_piped_output_keeps_its_greek_where_the_code_page_has_none(tmp_path):
    shown = lattice_course("questions", "copy_a_claim", cwd=tmp_path, PYTHONIOENCODING="cp1252")
    refused = lattice_course("questions", "Δ", cwd=tmp_path, PYTHONIOENCODING="cp1252")
    assert "Δ" in shown.stdout and "Δ" in refused.stderr and "\\u0394" not in shown.stdout + refused.stderr


def test_a_reader_that_stops_early_ends_the_command_quietly():
    with subprocess.Popen([*COMMAND, "questions"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as listing:
        listing.stdout.close()
        assert (listing.stderr.read(), listing.wait(120)) == (b"", 0)


def is_listening(tmp_path):
    """Jupyter says that it is running a moment before it accepts connections."""
    [record] = (tmp_path / "RUNTIME").glob("jpserver-*.json")
    with suppress(OSError), socket.create_connection(("localhost", json.loads(record.read_bytes())["port"])):
        return True


@pytest.fixture
def started(tmp_path):
    """What a server started with no DIR records about itself."""
    homes = {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    work = tmp_path / "Zoë's work"
    work.mkdir()
    with (tmp_path / "log").open("wb") as log:
        server = subprocess.Popen(
            [*COMMAND, "start", "--no-browser", "--allow-root", "--port", "18931"],
            cwd=work,
            env=os.environ | homes,
            stdout=log,
            stderr=log,
        )
    try:
        deadline = time.monotonic() + 120
        while b"is running at" not in (output := (tmp_path / "log").read_bytes()) or not is_listening(tmp_path):
            assert server.poll() is None and time.monotonic() < deadline, output
            time.sleep(0.2)
        [record] = (tmp_path / "RUNTIME").glob("jpserver-*.json")
        yield json.loads(record.read_text(encoding="utf-8"))
    finally:
        server.terminate()
        server.wait(60)


@pytest.mark.slow
def test_start_serves_the_copy_at_lesson_0_on_loopback_behind_a_token(started, tmp_path):
    assert Path(started["root_dir"]).samefile(tmp_path / "Zoë's work" / "my-course")
    assert started["hostname"] == "localhost" and started["token"]
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
    with pytest.raises(urllib.error.HTTPError, match="403"):
        browser.open(f"{started['url']}api/contents", timeout=60)
    with browser.open(f"{started['url']}?token={started['token']}", timeout=60) as page:
        assert f"/lab/tree/{LESSONS[0].name}" in page.url
