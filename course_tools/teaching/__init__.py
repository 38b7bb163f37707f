"""A whole class, from a sheet of questions to marks: see docs/classes.md."""
