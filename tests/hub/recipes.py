"""The commands in docs/hubs.md, run as they are written."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PAGE = Path(__file__).resolve().parents[2] / "docs" / "hubs.md"
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])


def need(*programs):
    """Skip without these, unless CI requires them."""
    if missing := [name for name in programs if not shutil.which(name, path=PATH)]:
        reason = f"No {', '.join(missing)} on PATH; .ci/hub installs the tools and runs this test"
        if os.environ.get("LATTICE_COURSE_REQUIRE_HUB") == "1":
            pytest.fail(f"{reason}, and LATTICE_COURSE_REQUIRE_HUB=1 forbids skipping", pytrace=False)
        pytest.skip(reason)


def blocks(heading, language):
    """The fenced blocks in this language, in the section whose heading begins so."""
    section = PAGE.read_text(encoding="utf-8").split(f"\n## {heading}")[1].split("\n## ")[0]
    return [text for kind, text in re.findall(r"^```(\w*)\n(.*?)^```", section, flags=re.S | re.M) if kind == language]


def environment(home):
    """With none of the user's own settings for Jupyter or git."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("JUPYTER", "GIT_", "XDG_"))}
    author = {f"GIT_{who}_{what}": "teacher" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}
    return kept | author | {"PATH": PATH, "HOME": str(home)}


def run(commands, folder):
    for command in commands.splitlines():
        program, *words = shlex.split(command)
        words = [shutil.which(program, path=PATH), *words]
        done = subprocess.run(words, cwd=folder, env=environment(folder), capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
