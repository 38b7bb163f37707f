"""`lattice-course quiz`: a sheet as a Moodle question bank, with a category of variants for each question.

Every variant is an "embedded answers" question, the only standard kind that has parts with credit of their own.
"""

import html
import re
from collections.abc import Iterable
from pathlib import Path
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from course_lib.questions import Choice, Number, Question

from ..writing import write_new
from .counter import with_progress
from .key import counted
from .sheet import read_sheet
from .variants import check_free, draw_variants

# These mean something to HTML, to embedded answers, or to Moodle's filters for formulas, files and emoticons.
_ACTIVE = re.compile(r"""[&<>"{}~#\\$@\[\]()]""")


def quiz(sheet_path: Path, path: Path, count: int, seed: int | None = None) -> list[str]:
    """Write the file, and return what the teacher should be told."""
    sheet = read_sheet(sheet_path)
    check_free([path], "Name a new .xml file.")
    variants, root = draw_variants(sheet, count, seed), Element("quiz")
    root.append(Comment(f" Made by lattice-course quiz, with the seed {variants.seed}. "))
    pictures: dict[str, tuple[str, str]] = {}
    for place, variant in with_progress("Writing", [(p, v) for p in range(len(sheet.items)) for v in range(count)]):
        item, question = sheet.items[place], variants.questions[variant][place]
        name = f"{place + 1:02} {item.template.name}"
        if not variant:
            _add_category(root, [sheet.title, f"{name} ({counted(item.points, 'point')})"])
        _add_question(root, f"{name}, variant {variant + 1:03}", question, pictures)
    indent(root)
    content = tostring(root, encoding="UTF-8", xml_declaration=True)
    write_new({path: content})
    return [
        *variants.notices,
        f"Wrote {path} ({max(len(content) / 1e6, 0.1):.1f} MB), with --seed {variants.seed}. It holds the answers.",
        "Import it into Moodle's question bank as Moodle XML. Then add one random question from each category to your "
        "quiz, and set its maximum mark to the points in the category's name.",
    ]


def _add_category(root: Element, names: list[str]) -> None:
    # Moodle splits the path at single slashes, strips tags from each name, and trims it.
    levels = (re.sub("^/|/$", r" \g<0> ", html.escape(name, quote=False)).replace("/", "//") for name in names)
    _add_text(SubElement(root, "question", type="category"), "category", "/".join(["$course$", "top", *levels]))


def _add_question(root: Element, name: str, question: Question, pictures: dict[str, tuple[str, str]]) -> None:
    statement, element = question.statement, SubElement(root, "question", type="cloze")
    asked = zip(statement.asks, statement.letters, statement.prompts, question.parts.values(), strict=True)
    boxes = (
        f"<p>{_inert(letter + ask.label if ask.options else prompt)} {_box(rule, answer)}</p>"
        for (ask, letter, prompt, rule), answer in zip(asked, question.answers, strict=True)
    )
    _add_text(element, "name", html.escape(name, quote=False))
    for tag, before, tree, after in [
        ("questiontext", _paragraphs([statement.text]), statement.tree, "".join(boxes)),
        ("generalfeedback", _paragraphs(question.solution), question.tree, ""),
    ]:
        if not tree:
            _add_text(element, tag, before + after, format="html")
            continue
        if repr(tree) not in pictures:  # most blank trees are alike, and drawing is the slow part
            picture = tree.picture()
            pictures[repr(tree)] = picture._repr_mimebundle_()[0]["image/png"], picture.alt
        png, alt = pictures[repr(tree)]
        image = f'<p><img src="@@PLUGINFILE@@/tree.png" alt="{_inert(alt)}" style="width: 640px; max-width: 100%"></p>'
        field = _add_text(element, tag, before + image + after, format="html")
        SubElement(field, "file", name="tree.png", path="/", encoding="base64").text = png


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    field = SubElement(parent, tag, attributes)
    SubElement(field, "text").text = text
    return field


def _box(rule: Number | Choice, answer: str) -> str:
    """One embedded answer. Moodle takes the first entry that matches, and shows the first right one as the answer."""
    if isinstance(rule, Choice):
        kind, replies = "MULTICHOICE", {rule.right: rule.praise, **dict(rule.slips)}
        entries = [(option == rule.right, _embedded(option), replies[option]) for option in rule.options]
    else:
        kind, entries = "NUMERICAL", [(True, f"{answer}:0", rule.praise), (True, _span(rule, rule.right), rule.praise)]
        entries += [(False, _span(rule, slip.answer), slip.reply) for slip in rule.slips]
    written = (
        f"{'=' if right else '%0%'}{match}{'#' * bool(reply)}{_embedded(reply)}" for right, match, reply in entries
    )
    return f"{{1:{kind}:{'~'.join(written)}}}"


def _span(rule: Number, value: float) -> str:
    low, high = rule.interval(value)
    return f"{(low + high) / 2:.14g}:{(high - low) / 2:.8g}"


def _paragraphs(texts: Iterable[str]) -> str:
    return "".join(f"<p>{_inert(line)}</p>" for text in texts for line in text.splitlines() if line.strip())


def _inert(words: str) -> str:
    return _ACTIVE.sub(lambda found: f"&#{ord(found.group())};", words)


def _embedded(words: str) -> str:
    """Inside an embedded answer, the importer undoes one round of escaping."""
    return _inert(words).replace("&", "&amp;")
