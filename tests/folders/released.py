"""A learner's folder from the last release.

The archive is what `lattice-course copy` of commit 9952d42 wrote, receipts included, less the pictures. Lesson 2 was
then filled in and run on that commit's library: 2.2 and 2.3 are right, and 2.4 is wrong. 2.2 rebinds `up`, `down` and
`growth`, 2.3 calls a function in a cell added above it, and a note was added near the top.
"""

import os
import zipfile
from pathlib import Path

WORKED = "02_one_step_replication.ipynb"
COPIED_AT = 1_700_000_000


def released_folder(folder):
    """Unpack it as it stood: copied one evening, and lesson 2 saved an hour later."""
    with zipfile.ZipFile(Path(__file__).with_name("folder-9952d42.zip")) as archive:
        archive.extractall(folder)
    for path in folder.rglob("*"):
        os.utime(path, (COPIED_AT + 3600 * (path.name == WORKED),) * 2)
    return folder
