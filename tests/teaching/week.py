"""A lecturer's commands and a student's notebook, for the tests of homework."""

import csv
import json
import re
from ast import literal_eval
from pathlib import Path

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from course_lib.cli import main

OWN = """
from course_lib.questions import Choice, Number, Question, Slip

def quarter(draw):
    x = draw.between(401, 399_999, 2)
    rule = Number(right=x / 4, decimals=2, slips=[Slip(x / 2, "That is a half.")])
    return Question(text=f"Take {x}.", parts={"A quarter of it": rule}, working="Halve it twice.")

def pair(draw):
    x = draw.between(11, 9999)
    parts = {"Double it": Number(right=2 * x, decimals=0), "It is": Choice(right="big", slips=[Slip("small", "No.")])}
    return Question(text=f"Take {x}.", parts=parts, working="Add it to itself.")
"""
SHEET = 'title = "Week 3"\n[[question]]\nuse = "mine.py:quarter"\n[[question]]\nuse = "mine.py:pair"\npoints = 2\n'
ROSTER = "First name,Last name,ID number\nAnn,Lee,00123\nBo,Ng,00124\nZoë,O'Hara,s77\n"


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


class Week:
    def __init__(self, top):
        self.top, self.folder, self.inbox = top, top / "week3", top / "inbox"
        self.private, self.handout = self.folder / "private", self.folder / "handout" / "week3.ipynb"
        self.inbox.mkdir()
        for name, text in {"mine.py": OWN, "week3.toml": SHEET, "roster.csv": ROSTER}.items():
            (top / name).write_text(text, encoding="utf-8")

    def edit(self, name, old, new):
        text = (self.top / name).read_text(encoding="utf-8")
        assert old in text
        (self.top / name).write_text(text.replace(old, new), encoding="utf-8")

    def assign(self, *options):
        return main(["assign", *map(str, (self.top / "week3.toml", self.top / "roster.csv", self.folder)), *options])

    def answers(self, student):
        return [literal_eval(row["answer"]) for row in table(self.private / "key.csv") if row["student"] == student]

    def notebook(self, student, answers=None):
        """Filled in, with the right answers unless others are given, and not yet run."""
        notebook = Notebook(self.handout).sign(student)
        for number, answer in enumerate(self.answers(student) if answers is None else answers, 1):
            notebook.type(number, f"answer = {answer!r}")
        return notebook

    def mark(self, submissions=None):
        assert main(["mark", str(self.folder), str(submissions or self.inbox)]) == 0
        return {row["student"]: row for row in table(self.private / "marks.csv")}


class Notebook:
    def __init__(self, path):
        self.data = json.loads(path.read_bytes())
        self.cells = self.data["cells"]
        for cell in self.cells:
            cell["source"] = "".join(cell["source"])

    def cell(self, words):
        return next(cell for cell in self.cells if words in cell["source"])

    def sign(self, student):
        self.cell("homework.begin")["source"] = f"student = {json.dumps(student)}\nhomework.begin(student)"
        return self

    def type(self, number, lines):
        self.cell(f"check({number},")["source"] = f"{lines}\nhomework.check({number}, answer)"
        return self

    def add(self, after, source):
        cell = {"cell_type": "code", "metadata": {}, "source": source, "outputs": [], "execution_count": None}
        self.cells.insert(self.cells.index(self.cell(after)) + 1, cell)
        return self

    def run(self, order=None):
        """In IPython without a kernel, which takes milliseconds. tests/browser has the real thing."""
        shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
        try:
            for count, cell in enumerate(order or [cell for cell in self.cells if cell["cell_type"] == "code"], 1):
                with capture_output() as shown:
                    shell.run_cell(cell["source"], store_history=True)
                outputs = [
                    {"output_type": "display_data", "data": o.data, "metadata": o.metadata} for o in shown.outputs
                ]
                cell.update(outputs=outputs, execution_count=count)
        finally:
            shell.cleanup()
            InteractiveShell.clear_instance()
        return self

    def said(self, words):
        return "\n".join(output["data"]["text/plain"] for output in self.cell(words)["outputs"])

    def numbers(self, question):
        return [float(x) for x in re.findall(r"\d+(?:\.\d+)?", self.said(f"show({question})"))]

    def bytes(self):
        return json.dumps(self.data).encode()

    def save(self, path: Path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.bytes())
