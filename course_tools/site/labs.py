"""Find a lesson's labs, build them again, and put each one's HTML in place of its stored still."""

import ast
import contextlib
import io
import tempfile
from pathlib import Path
from typing import Any

from course_lib.labs import Lab
from course_lib.learner._folder import Cell

from .frames import lab_as_html


def draw_labs(cells: list[Cell], site: Path) -> None:
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    for index, cell in enumerate(code):
        for output in cell["outputs"]:
            if "".join(output.get("data", {}).get("text/plain", "")).startswith("Lab: "):
                try:
                    lab = _rebuild(["".join(each["source"]) for each in code[: index + 1]])
                    output.update(data={"text/html": lab_as_html(lab, site)}, metadata={})
                except OSError:
                    raise
                except Exception as error:
                    source = "".join(cell["source"])
                    raise ValueError(f"the lab `{source}` stopped with {type(error).__name__}: {error}") from error


def _rebuild(sources: list[str]) -> Lab:
    """The lab on which the last cell ends. Most need only the lesson's imports, which saves running the rest."""
    *before, last = [line for source in sources for line in ast.parse(source).body]
    imports = [line for line in before if isinstance(line, ast.Import | ast.ImportFrom)]
    imported = {alias.asname or alias.name for line in imports for alias in line.names}
    used = {node.id for node in ast.walk(last) if isinstance(node, ast.Name)}
    names: dict[str, Any] = {"__name__": "__main__"}
    # A lesson may print, and may write a file.
    with contextlib.redirect_stdout(io.StringIO()), tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        exec("\n".join(map(ast.unparse, imports if used <= imported else before)), names)
        return eval(ast.unparse(last), names)
