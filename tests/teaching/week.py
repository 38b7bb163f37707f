"""A lecturer's commands and a student's notebook, for the tests of homework."""

import csv
import json
import re
import zipfile
from ast import literal_eval
from html import unescape
from pathlib import Path
from unittest import mock

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from course_lib.cli import main

OWN = """
from course_lib.questions import Choice, Number, Question, Slip, Written

def quarter(draw):
    x = draw.between(401, 399_999, 2)
    rule = Number(right=x / 4, decimals=2, slips=[Slip(x / 2, "That is a half.")])
    return Question(text=f"Take {x}.", parts={"A quarter of it": rule}, working="Halve it twice.")

def pair(draw):
    x = draw.between(11, 9999)
    parts = {"Double it": Number(right=2 * x, decimals=0), "It is": Choice(right="big", slips=[Slip("small", "No.")])}
    return Question(text=f"Take {x}.", parts=parts, working="Add it to itself.")

def chain(draw):
    x = draw.between(101, 999)
    parts = {
        "A third": Number(right=x / 3, decimals=2, tolerance=0.05, slips=[Slip(x * 3, "You multiplied.")]),
        "Twice that": Number(right=2 * x / 3, decimals=2, follows="2 * a"),
        "Plus one": Number(right=2 * x / 3 + 1, decimals=2, follows="b + 1"),
    }
    return Question(text=f"Take {x}.", parts=parts, working="One step at a time.")

def proof(draw):
    parts = {
        "The sum": Number(right=7, decimals=0),
        r"Show that \\(d < R\\)": Written(scheme=r"Two marks for \\(q > 0\\).", weight=3),
    }
    text = "Pay $5 or $6.\\n| Strike | Call | Put |\\n|---|---|---|\\n| 90 | | 4.25 |"
    return Question(text=text, parts=parts, working="Suppose not.")
"""
SHEET = 'title = "Week 3"\n[[question]]\nuse = "mine.py:quarter"\n[[question]]\nuse = "mine.py:pair"\npoints = 2\n'
ROSTER = "First name,Last name,ID number\nAnn,Lee,00123\nBo,Ng,00124\nZoë,O'Hara,s77\n"


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def words(html):
    """What a reader sees, with one space between words."""
    return " ".join(unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", html, flags=re.DOTALL)).split())


def zipped(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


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
            if answer is not None:
                notebook.type(number, f"answer = {answer!r}")
        return notebook

    def mark(self, submissions=None):
        assert main(["mark", str(self.folder), str(submissions or self.inbox)]) == 0
        return {row["student"]: row for row in table(self.private / "marks.csv")}

    def page(self, name):
        """The words of the report, or of a student's feedback."""
        path = self.private / ("report.html" if name == "report" else f"feedback/{name}.html")
        return words(path.read_text(encoding="utf-8"))

    def use(self, *questions):
        """Make the sheet afresh, from each question's name and points."""
        entries = (f'[[question]]\nuse = "{name}"\npoints = {points}\n' for name, points in questions)
        (self.top / "week3.toml").write_text('title = "Week 3"\n' + "".join(entries), encoding="utf-8")
        return self

    def correct(self, *rows):
        (self.private / "corrections.csv").write_text("\n".join(["student,question,points,comment", *rows]), "utf-8")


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

    def write(self, part, prose):
        cell = self.cell(f"written answer to {part}**")
        cell["source"] = re.sub(r"\*Double-click.*", lambda _: prose, cell["source"])
        return self

    def add(self, after, source, kind="code"):
        cell = {"cell_type": kind, "metadata": {}, "source": source, "outputs": [], "execution_count": None}
        self.cells.insert(self.cells.index(self.cell(after)) + 1, cell | {"id": f"own-{len(self.cells)}"})
        return self

    def run(self, order=None):
        """In a new kernel: every code cell, as Run All Cells does, or else those in `order`."""
        with Kernel(self) as kernel:
            kernel.run_all() if order is None else kernel.run(*order)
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


class Kernel:
    """IPython, driven as JupyterLab drives it, which takes milliseconds. tests/browser has the real thing."""

    def __init__(self, notebook, sends_ids=True):
        self.notebook, self.sends_ids, self.outputs, self.deleted = notebook, sends_ids, {}, []

    def __enter__(self):
        self.shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
        self.shell.display_pub.publish = self.publish
        return self

    def __exit__(self, *_):
        self.shell.cleanup()
        InteractiveShell.clear_instance()

    def publish(self, data, metadata=None, transient=None, update=False, **_):
        output = {"output_type": "display_data", "data": data, "metadata": json.loads(json.dumps(metadata or {}))}
        name = (transient or {}).get("display_id")
        if update:
            self.outputs[name].update(output)
        else:
            self.outputs[name] = output
            self.running["outputs"].append(output)

    def run_all(self):
        """Every output is wiped first, and an error stops the run."""
        cells = [cell for cell in self.notebook.cells if cell["cell_type"] == "code"]
        for cell in cells:
            cell.update(outputs=[], execution_count=None)
        all(map(self.execute, cells))

    def run(self, *cells):
        """By hand, with a pause before each. A cell may be named by some of its words."""
        for cell in cells:
            with mock.patch("course_lib.classroom._watching._PAUSE", -1):
                self.execute(self.notebook.cell(cell) if isinstance(cell, str) else cell)

    def delete(self, words):
        self.deleted.append(str(id(self.notebook.cell(words))))
        self.notebook.cells.remove(self.notebook.cell(words))

    def execute(self, cell):
        self.running = cell
        cell.update(outputs=[], execution_count=self.shell.execution_count)
        request = {"cellId": str(id(cell)), "deletedCells": self.deleted} if self.sends_ids else {}
        self.shell.parent_header, self.deleted = {"metadata": request}, []
        with capture_output(display=False):
            return self.shell.run_cell(cell["source"], store_history=True).success
