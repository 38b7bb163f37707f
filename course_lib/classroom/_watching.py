"""Follow the cells that a student runs. A kernel is told each cell's code and id, but not where the cell is."""

import re
import symtable
import time
import warnings
from collections.abc import Callable, Hashable
from typing import Any

from ._answers import fingerprint, plain
from ._calculating import ANSWER_LINE

_PAUSE = 2.0  # seconds between two cells, beyond which the student may have moved to another part of the notebook


class Watcher:
    """Calls `before()` and `after(sets_answer, failed)` round each cell. Its fields describe the running cell."""

    def __init__(self, before: Callable[[], None], after: Callable[[bool, bool], None]) -> None:
        from IPython import get_ipython

        self._shell: Any = get_ipython()
        self._before, self._after = before, after
        self.source = ""
        self.under: int | None = None  # the question shown last, while cells are being run one after another
        self.wiped: set[str | None] = set()  # the ids of the cells whose outputs have just gone
        self.corrected: set[str] = set()  # fingerprints of cells that have since been deleted, or edited and run
        self.first_given: dict[
            str, str | None
        ] = {}  # for whom each answer was first run; this outlives "Run All Cells"
        self._versions: dict[Hashable, str] = {}  # each cell's latest fingerprint
        self._origins: dict[str, set[str]] = {}  # for each variable, the fingerprints of the cells that led to it
        if self._shell is None:
            return
        self.source, events = self._shell.history_manager.input_hist_raw[-1], self._shell.events
        self._ended, self._answer_before = time.monotonic(), self.answer
        for event, callback in {"pre_run_cell": self._before_cell, "post_run_cell": self._after_cell}.items():
            for earlier in list(events.callbacks[event]):
                if isinstance(watcher := getattr(earlier, "__self__", None), Watcher):
                    self.first_given = watcher.first_given
                    events.unregister(event, earlier)
            events.register(event, callback)

    @property
    def answer(self) -> Any:
        return plain(self._shell.user_ns.get("answer"))

    @property
    def cell_id(self) -> str | None:
        return self._request.get("cellId")

    def origins(self) -> set[str]:
        """The fingerprints of the cells whose variables this one uses, directly or not."""
        used = set(re.findall(r"[^\W\d]\w*", re.sub("#.*", "", self.source))) - {"homework"}
        known = used & self._origins.keys()
        return {origin for name in known and known - self._assigned() for origin in self._origins[name]}

    @property
    def _request(self) -> dict[str, Any]:
        return getattr(self._shell, "parent_header", {}).get("metadata", {})

    def _assigned(self) -> set[str]:
        try:
            with warnings.catch_warnings(action="ignore"):
                symbols = symtable.symtable(self._shell.transform_cell(self.source), "cell", "exec").get_symbols()
        except (SyntaxError, ValueError, RecursionError):
            return {"answer"} if ANSWER_LINE.search(self.source) else set()
        return {symbol.get_name() for symbol in symbols if symbol.is_assigned()}

    def _before_cell(self, info: Any) -> None:
        self.source, self._answer_before = info.raw_cell, self.answer
        deleted = set(self._request.get("deletedCells", ()))
        self.corrected |= {self._versions[cell] for cell in deleted & self._versions.keys()}
        self.wiped = deleted | {self.cell_id} - {None}
        if time.monotonic() - self._ended > _PAUSE:
            self.under = None
        self._before()

    def _after_cell(self, result: Any) -> None:
        assigned, now = self._assigned(), fingerprint(self.source)
        cell = self.cell_id or frozenset(assigned)  # some front ends send no id
        if cell in self._versions and (self.cell_id or self.under is None):
            self.corrected.add(self._versions[cell])
        self.corrected.discard(now)
        self._versions[cell] = now
        self._origins |= dict.fromkeys(assigned, self.origins() | {now})
        has_changed = self.answer not in (self._answer_before, None)
        self._after(has_changed or "answer" in assigned, not result.success and not has_changed)
        # Jupyter would stop "Run All Cells" at an error, having already wiped the answers in the cells below.
        # The error has been shown, so the cell can now be reported as finished.
        if not isinstance(result.error_in_exec, KeyboardInterrupt):
            result.error_before_exec = result.error_in_exec = None
        self._ended = time.monotonic()
