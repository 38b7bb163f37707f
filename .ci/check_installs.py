"""Install the course from a wheel and from git, each in a new environment, and use it outside the clone.

Run it with the Python in .venv. It needs the network, and the install from git sees only what is committed.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
DATA = ["py.typed", *(f"data/{path.name}" for path in (ROOT / "course_lib/data").glob("*.csv"))]

CHECK_PACKAGE = """
import pathlib, sys, course_lib
package = pathlib.Path(course_lib.__file__).parent
assert package.is_relative_to(sys.prefix), f"course_lib came from {package}"
missing = [name for name in sys.argv[1:] if not (package / name).is_file()]
assert not missing, f"not installed: {missing}"
"""


def run(*command: str | Path, cwd: Path) -> None:
    subprocess.run(command, cwd=cwd, check=True, timeout=1200)


def check_install(requirement: str, folder: Path, *, export: bool) -> None:
    venv.create(folder / "env", with_pip=True)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    python, command = scripts / "python", scripts / "lattice-course"
    pins = (ROOT / "constraints.txt").as_uri()
    run(python, "-m", "pip", "install", "--quiet", "--no-compile", "-c", pins, requirement, cwd=folder)
    run(python, "-c", CHECK_PACKAGE, *DATA, cwd=folder)

    run(command, "copy", "my course", cwd=folder)
    copies = sorted((folder / "my course").glob("*.ipynb"))
    assert [path.name for path in copies] == NOTEBOOKS, f"copied {copies}"
    # The first lesson, the last and the papers, which between them reach most of the package.
    run(scripts / "jupyter-execute", "--timeout=300", copies[0], *copies[-2:], cwd=folder)
    if export:
        run(command, "export", "site", cwd=folder)
        assert (folder / "site/_static/mathjax/tex-svg-full.js").is_file()
        # The one export with every frame of every lab. The tests draw few, to stay quick.
        megabytes = sum(path.stat().st_size for path in (folder / "site").rglob("*")) / 1e6
        assert megabytes < 40, f"the site takes {megabytes:.1f} MB"
    print(f"Works: pip install {requirement}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="lattice café ") as name:
        scratch = Path(name)
        run(sys.executable, "-m", "hatchling", "build", "--target=wheel", "--directory", scratch, cwd=ROOT)
        [wheel] = scratch.glob("*.whl")
        check_install(f"{wheel}[site]", scratch / "from wheel", export=True)
        check_install(f"git+{ROOT.as_uri()}", scratch / "from git", export=False)
