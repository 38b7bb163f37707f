"""Time and memory of `assign` and `mark` as a class grows: `python -m tests.benchmarks.homework [STUDENTS ...]`.

Each command is a new process, so start-up counts. The sheet has ten questions from across the bank. Everyone hands in,
in one zip, a notebook as large as a real one, with three answers wrong. It needs Linux or macOS.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
import zipfile
from ast import literal_eval
from collections import defaultdict
from pathlib import Path

from course_lib.questions import bank
from tests.teaching.week import Notebook, Week, table

QUESTIONS, WRONG = 10, 3


def measured(*arguments):
    """Seconds on the clock, seconds of CPU, and peak megabytes."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "course_lib", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return f"{time.perf_counter() - start:.1f} | {usage.ru_utime + usage.ru_stime:.1f} | {megabytes:.0f}"


def hand_in(week, archive):
    answers = defaultdict(list)
    for row in table(week.private / "key.csv"):
        answers[row["student"]].append(literal_eval(row["answer"]))
    # One real run supplies the pictures. Its receipts go, so that every answer must be parsed, which is slower.
    notebook = Notebook(week.handout).sign(min(answers)).run()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output["metadata"] = {}
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as submissions:
        for student, right in answers.items():
            for number, answer in enumerate(right, 1):
                notebook.type(number, f"answer = {answer if number > WRONG else -12345!r}")
            name = f"Student {student}_1_assignsubmission_file/week3.ipynb"
            submissions.writestr(name, json.dumps(notebook.sign(student).data))


def main(sizes):
    names = [bank()[at * len(bank()) // QUESTIONS].name for at in range(QUESTIONS)]
    print(f"Python {platform.python_version()}, {platform.machine()}; {', '.join(names)}")
    print("| students | command | clock, s | CPU, s | peak memory, MB | hand-out, MB | key, MB |")
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            week = Week(Path(folder))
            sheet, roster, archive = (week.top / name for name in ("week3.toml", "roster.csv", "all.zip"))
            sheet.write_text("".join(f'[[question]]\nuse = "{name}"\n' for name in names))
            roster.write_text("ID\n" + "".join(f"{at:07}\n" for at in range(size)))
            cost = measured("assign", sheet, roster, week.folder)
            written = (f"{path.stat().st_size / 1e6:.2f}" for path in (week.handout, week.private / "key.json"))
            print(f"| {size:,} | assign | {cost} | {' | '.join(written)} |", flush=True)
            hand_in(week, archive)
            print(f"| {size:,} | mark | {measured('mark', week.folder, archive)} | | |", flush=True)
            totals = [row["total"] for row in table(week.private / "marks.csv")]
            assert totals == [str(QUESTIONS - WRONG)] * size


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [300, 3000])
