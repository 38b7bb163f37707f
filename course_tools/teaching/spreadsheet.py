"""Write tables that a spreadsheet opens as they are."""

import csv
import io
import re
from collections.abc import Iterable


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """Excel needs a byte-order mark to read more than ASCII."""
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", errors="replace")


def inert(words: str) -> str:
    """A cell that no spreadsheet takes for a formula, even one that splits rows at semicolons."""
    return re.sub(r'(^|;)(?=[\s"]*[-=+@])', r"\1'", words)
