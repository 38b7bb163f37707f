"""Show how far a long job has come."""

import sys
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def with_progress(doing: str, items: Sequence[Item]) -> Iterator[Item]:
    """A terminal gets one line that counts up. A log gets a line for each hundred, and the last."""
    live = sys.stderr.isatty()
    for done, item in enumerate(items, 1):
        yield item
        if live or done % 100 == 0 or done == len(items):
            ending = "\r" if live and done < len(items) else "\n"
            print(f"{doing}: {done} of {len(items)}", end=ending, file=sys.stderr, flush=True)
