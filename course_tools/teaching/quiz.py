"""`lattice-course quiz`: a sheet as a Moodle question bank, with a category of variants for each question.

A variant is an "embedded answers" question, the only standard kind that has parts with credit of their own. That kind
cannot hold a written part, so a question with one becomes an essay.
"""

import html
import math
import re
from pathlib import Path
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from course_lib.questions import Choice, Number, Question, Written
from course_lib.questions._question import Part, written_as
from course_lib.questions._text import paragraphs, typeset

from ..writing import write_new
from .counter import with_progress
from .key import counted
from .preview import allowances
from .sheet import read_sheet
from .variants import check_free, draw_variants

# These mean something to HTML, to embedded answers, or to Moodle's filters for formulas, files and emoticons.
_ACTIVE = re.compile(r"""[&<>"{}~#\\$@\[\]()]""")
# Moodle reads 6,25 as 625 and 6.25/7 as 6.25, and does not know the minus sign of a word processor.
_HOW_TO_TYPE = (
    "Type each number with a decimal point and the keyboard's minus, as in -6.25: no comma, fraction or % sign."
)


def quiz(sheet_path: Path, path: Path, count: int, seed: int | None = None) -> list[str]:
    """Write the file, and return what the teacher should be told."""
    sheet = read_sheet(sheet_path)
    check_free([path], "Name a new .xml file.")
    variants, root = draw_variants(sheet, count, seed), Element("quiz")
    root.append(Comment(f" Made by lattice-course quiz, with the seed {variants.seed}. "))
    pictures: dict[str, str] = {}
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
        *(notice for place, each in enumerate(variants.questions[0], 1) for notice in _notices(place, each)),
        *["Copy the sheet's instructions into the quiz's description: the file has no place for them."]
        * bool(sheet.instructions),
        f"Wrote {path} ({max(len(content) / 1e6, 0.1):.1f} MB), with --seed {variants.seed}. It holds the answers.",
        "Import it into Moodle's question bank as Moodle XML. Then add one random question from each category to your "
        "quiz, and set its maximum mark to the points in the category's name.",
    ]


def _notices(place: int, question: Question) -> list[str]:
    if _is_essay(question):
        return [f"Question {place} has a written part, so it is an essay question, and you mark all of it in Moodle."]
    if any(getattr(rule, "follows", "") for rule in question.parts.values()):
        return [f"Question {place} loses its follow-through marks, since Moodle marks each part on its own."]
    return []


def _is_essay(question: Question) -> bool:
    return any(isinstance(rule, Written) for rule in question.parts.values())


def _add_category(root: Element, names: list[str]) -> None:
    # Moodle splits the path at single slashes, strips tags from each name, and trims it.
    levels = (re.sub("^/|/$", r" \g<0> ", html.escape(name, quote=False)).replace("/", "//") for name in names)
    _add_text(SubElement(root, "question", type="category"), "category", "/".join(["$course$", "top", *levels]))


def _add_question(root: Element, name: str, question: Question, pictures: dict[str, str]) -> None:
    statement = question.statement
    element = SubElement(root, "question", type="essay" if _is_essay(question) else "cloze")
    _add_text(element, "name", html.escape(name, quote=False))
    asked = _add_essay_fields(element, question) if _is_essay(question) else _boxes(question)
    for tag, before, tree, after in [
        ("questiontext", paragraphs([statement.text], _line), statement.tree, asked),
        ("generalfeedback", paragraphs(question.solution, _line), question.tree, ""),
    ]:
        if not tree:
            _add_text(element, tag, before + after, format="html")
            continue
        if repr(tree) not in pictures:  # most blank trees are alike, and drawing is the slow part
            pictures[repr(tree)] = tree.picture()._repr_mimebundle_()[0]["image/png"]
        png, alt = pictures[repr(tree)], tree.description
        image = f'<p><img src="@@PLUGINFILE@@/tree.png" alt="{_inert(alt)}" style="width: 640px; max-width: 100%"></p>'
        field = _add_text(element, tag, before + image + after, format="html")
        SubElement(field, "file", name="tree.png", path="/", encoding="base64").text = png


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    field = SubElement(parent, tag, attributes)
    SubElement(field, "text").text = text
    return field


def _add_essay_fields(element: Element, question: Question) -> str:
    """Give the marker the scheme, and the student a place to write or attach a photograph. Return the prompts."""
    statement, scheme = question.statement, []
    prompts = [
        f"{prompt} [{share} of the marks]" if share < 1 else prompt
        for prompt, share in zip(statement.prompts, statement.shares, strict=True)
    ]
    for prompt, rule, answer in zip(prompts, question.parts.values(), question.answers, strict=True):
        scheme += [prompt, answer, *allowances(rule)]
    for tag, setting in {"responseformat": "editor", "responserequired": "0", "attachments": "3"}.items():
        SubElement(element, tag).text = setting
    _add_text(element, "graderinfo", paragraphs(scheme, _line), format="html")
    return paragraphs(prompts, _line)


def _boxes(question: Question) -> str:
    statement, lines = question.statement, []
    whole = math.lcm(*(share.denominator for share in statement.shares))  # Moodle's weights are whole numbers
    for place, (label, rule) in enumerate(question.parts.items()):
        prompt = statement.letters[place] + label if isinstance(rule, Choice) else statement.prompts[place]
        lines.append(f"<p>{_line(prompt)} {{{statement.shares[place] * whole}:{_box(rule)}}}</p>")
    has_numbers = any(isinstance(rule, Number) for rule in question.parts.values())
    return "".join(lines) + f"<p><small>{_HOW_TO_TYPE}</small></p>" * has_numbers


def _box(rule: Part) -> str:
    """One embedded answer. Moodle takes the first entry that matches, and shows the first right one as the answer."""
    if isinstance(rule, Number):
        known = [(True, rule.right, rule.praise), *((False, *slip) for slip in rule.slips)]
        kind, entries = "NUMERICAL", [(True, f"{written_as(rule, rule.right)}:0", rule.praise)]
        entries += [(right, _span(*rule.interval(value)), reply) for right, value, reply in known]
        if margin := rule.tolerance * (1 + 1e-7):  # after the slips, so that it admits none of them
            entries += [(right, _span(value - margin, value + margin), reply) for right, value, reply in known]
    else:
        kind, replies = "MULTICHOICE", {rule.right: rule.praise, **dict(rule.slips)}
        entries = [(option == rule.right, _embedded(_inert(option)), replies[option]) for option in sorted(replies)]
    written = (
        f"{'=' if right else '%0%'}{match}{'#' * bool(reply)}{_embedded(_line(reply))}"
        for right, match, reply in entries
    )
    return f"{kind}:{'~'.join(written)}"


def _span(low: float, high: float) -> str:
    return f"{(low + high) / 2:.14g}:{(high - low) / 2:.8g}"


def _line(words: str) -> str:
    """Moodle's MathJax filter looks for a formula's brackets as typed, and MathJax reads what they hold unescaped."""
    return typeset(words, _inert, lambda formula: rf"\({_inert(formula[2:-2])}\)")


def _inert(words: str) -> str:
    return _ACTIVE.sub(lambda found: f"&#{ord(found.group())};", words)


def _embedded(markup: str) -> str:
    """Inside an embedded answer, the importer undoes one round of escaping."""
    return markup.replace("&", "&amp;")
