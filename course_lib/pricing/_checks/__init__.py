"""Validators and limits. Nothing here imports the rest of the library."""
