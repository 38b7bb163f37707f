"""Make JupyterLab serve the folder that the lessons went to, open where the learner left off."""

import importlib.util
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from course_lib.learner._lessons import lesson_paths
from course_lib.learner._tally import last_worked_on, read_tally

_ROOT_OPTION = re.compile(r"--(ServerApp|NotebookApp|LabApp)\.(root_dir|notebook_dir)")


@dataclass
class Launch:
    """What follows `start`, sorted as JupyterLab would sort it."""

    folders: list[str] = field(default_factory=list)  # whatever is neither an option nor its value
    options: list[str] = field(default_factory=list)
    root: Path | None = None  # the folder that an option tells JupyterLab to serve


def read_arguments(arguments: list[str]) -> Launch:
    if importlib.util.find_spec("jupyterlab") is None:
        raise ValueError("JupyterLab is not installed. Run: python -m pip install jupyterlab")
    from jupyter_server.serverapp import flags
    from jupyterlab.labapp import LabApp

    launch, words = Launch(), list(arguments)
    while words:
        word = words.pop(0)
        if word == "--":
            launch.folders, words = launch.folders + words, []
        elif not word.startswith("-"):
            launch.folders.append(word)
        else:
            takes_value = "=" not in word and word.lstrip("-") not in {*flags, *LabApp.flags}
            if takes_value and words and not words[0].startswith("-"):
                word += "=" + words.pop(0)
            name, _, value = word.partition("=")
            if name == "--notebook-dir":
                raise ValueError("name the folder as in `lattice-course start DIR`, in place of --notebook-dir.")
            if _ROOT_OPTION.fullmatch(name):
                launch.root = Path(os.path.expanduser(value)).resolve()  # noqa: PTH111
            else:
                launch.options.append(word)
    return launch


def check_served(folder: Path, launch: Launch) -> None:
    """Refuse whatever would copy the lessons to one folder and serve another."""
    if launch.root and not folder.resolve().is_relative_to(launch.root):
        raise ValueError(f"JupyterLab would serve {launch.root}, but the lessons go to {folder}. Name only one folder.")
    for extra in launch.folders[1:]:
        if not (Path(extra).suffix and Path(extra).resolve().is_relative_to(folder.resolve())):
            raise ValueError(
                f"the lessons go to {folder}, so {extra} is one folder too many. "
                "Name only one, or none after `python run.py`, which always uses my-course."
            )


def serve(folder: Path, launch: Launch) -> None:
    from jupyterlab.labapp import LabApp

    root = launch.root or folder.resolve()
    last = last_worked_on([read_tally(lesson, folder) for lesson in lesson_paths()])
    page = quote((folder.resolve().relative_to(root) / last.name).as_posix())
    ours = [f"--ServerApp.root_dir={root}"]
    # Jupyter rejects an option given twice, so ours gives way to the user's.
    if not any(option.startswith("--LabApp.default_url=") for option in launch.options):
        ours.append(f"--LabApp.default_url=/lab/tree/{page}")
    LabApp.launch_instance(argv=ours + launch.options + launch.folders[1:])
