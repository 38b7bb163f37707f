"""Show Markdown in a notebook, without importing IPython anywhere else."""

import re
import sys


def in_notebook() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def show(markdown: str) -> None:
    sys.modules["IPython.display"].display(bundle(markdown), raw=True)


def bundle(markdown: str) -> dict[str, str]:
    return {"text/markdown": markdown, "text/plain": re.sub(r"\[(.*?)\]\(\S*\)|\*\*", r"\1", markdown)}
