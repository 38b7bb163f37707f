"""Read and mark Moodle XML by the rules of Moodle's manual and importer, with none of the code that writes it."""

import html
import re
from typing import NamedTuple
from xml.etree import ElementTree

# An embedded answer is {weight:KIND:entry~entry}, and an entry is a grade, a match and #feedback.
BOX = re.compile(r"\{(\d*):(NUMERICAL|MULTICHOICE):(.*?)(?<!\\)\}", re.DOTALL)
ENTRY = re.compile(r"(=|%\d+%)?(.+?)(?:(?<!&)(?<!&amp;)(?<!\\)#(.*))?", re.DOTALL)
NUMBER = r"-?\d+\.?\d*(?:[eE][-+]?\d+)?"


def seen(markup):
    """What a browser shows of some HTML."""
    return html.unescape(re.sub(r"<[^>]*>", "", markup.replace("</p>", "\n"))).replace("\xa0", " ").strip()


class Box:
    def __init__(self, weight, kind, body):
        self.weight, self.kind, self.entries = int(weight or 1), kind, []
        for entry in re.split(r"(?<!\\)~", body):
            grade, match, feedback = ENTRY.fullmatch(entry).groups("")
            if kind == "NUMERICAL":
                assert re.fullmatch(f"{NUMBER}:{NUMBER}", match), match
            credit = 1 if grade == "=" else int(grade.strip("%") or 0) / 100
            # The importer decodes entities once, and keeps the result as HTML.
            self.entries.append((seen(html.unescape(match)), credit, seen(html.unescape(feedback))))

    def mark(self, answer):
        """The credit and feedback of the first entry that matches."""
        for match, credit, feedback in self.entries:
            if self.kind == "NUMERICAL":
                centre, tolerance = map(float, match.split(":"))
                if abs(answer - centre) <= tolerance + 1e-14:
                    return credit, feedback
            elif answer == match:
                return credit, feedback
        return 0, ""


class Cloze(NamedTuple):
    element: ElementTree.Element
    text: str
    boxes: list
    working: str


def read_bank(path):
    """The questions of each category, whose key is the names on its path."""
    root, found = ElementTree.parse(path).getroot(), {}
    assert root.tag == "quiz"
    for element in root:
        if element.get("type") == "category":
            names = re.split("(?<!/)/(?!/)", element.findtext("category/text"))
            category = found.setdefault(tuple(seen(name.replace("//", "/")) for name in names), [])
            continue
        assert (element.tag, element.get("type")) in {
            ("question", "cloze"),
            ("question", "essay"),
        } and element.findtext("name/text")
        text, working = (element.findtext(f"{tag}[@format='html']/text") for tag in ("questiontext", "generalfeedback"))
        boxes = [Box(*parts) for parts in BOX.findall(text)]
        category.append(Cloze(element, seen(BOX.sub("", text)), boxes, seen(working)))
    return found
