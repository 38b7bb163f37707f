"""`python -m course_lib` is the `lattice-course` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
