"""Tell a learner who runs an old edition of a lesson that there is a newer one."""

import os
import re
from pathlib import Path

from ._display import in_notebook, show
from ._folder import editions


def mention_newer_edition() -> None:
    """An old file's links lead to other old files, and we may not change them. So speak up when one is run."""
    running = Path(os.environ.get("JPY_SESSION_NAME", ""))  # Jupyter's server sets it to the notebook's path
    if in_notebook() and re.match(r"\d\d_", running.name) and running.is_file():
        original = running.with_stem(running.stem.partition("_updated")[0])
        *older, newest = [*editions(original, running.parent).values()] or [running]
        if running in older:
            show(f"This lesson has a newer edition: [{newest.name}]({newest.name}).")
