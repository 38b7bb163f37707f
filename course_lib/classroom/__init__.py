"""What a student's homework notebook imports: see docs/classes.md. The teacher's side is in `course_tools`."""

from ._homework import Homework

__all__ = ["Homework"]
