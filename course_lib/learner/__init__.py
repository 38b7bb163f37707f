"""A learner's own folder: finding its lessons, their progress, and the notice of a newer edition."""

from ._notice import mention_newer_edition
from ._progress import progress

__all__ = ["progress"]

mention_newer_edition()
