"""Where installed `lattice-course` scripts find the command. `import course_lib` does not load this file."""

from course_tools.command import main

from .learner import progress

__all__ = ["main", "progress"]
