"""Let one export at a time write to a folder. The system ends a turn when its process dies, so none goes stale."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """Wait until no other export is writing to `folder`."""
    handle = _lock(folder)
    try:
        yield
    finally:
        os.close(handle)


if sys.platform == "win32":

    def _lock(folder: Path) -> int:
        # Windows locks no folders, but deletes a temporary file when its owner goes.
        path, give_up = folder / ".lattice-course-site.lock", time.monotonic() + 60
        while True:
            try:
                return os.open(path, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
            except (FileExistsError, PermissionError):
                if time.monotonic() > give_up:
                    raise
                time.sleep(0.1)

else:
    import fcntl

    def _lock(folder: Path) -> int:
        handle = os.open(folder, os.O_RDONLY)
        with suppress(OSError):  # some network disks have no locks, and a lone export needs none
            fcntl.flock(handle, fcntl.LOCK_EX)
        return handle
