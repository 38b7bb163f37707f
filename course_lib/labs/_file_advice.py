"""The reader advises its caller's arguments. The lab has a menu for some of them, and nothing for the rest."""

import re

_QUOTED = r"""(?<!\w)(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")"""  # the file's own text, which may say anything
_SENTENCE = re.compile(rf"(?:{_QUOTED}|.)+?(?:\.(?: |$)|$)")
_NAMES_AN_ARGUMENT = re.compile(r"\w=|\bdate_(column|format)\b|^Pass ")
_IN_WORDS = {
    "with dayfirst=True": "day first",
    "with dayfirst=False": "month first",
    "with decimal='.'": "with a decimal point",
    "with decimal=','": "with a decimal comma",
}


def for_the_lab(message: str, has_menu: bool) -> str:
    """What the reader found, with a way out that the lab offers."""
    for argument, words in _IN_WORDS.items():
        message = message.replace(argument, words)
    sentences = [sentence.strip() for sentence in _SENTENCE.findall(message)]
    advice = [each for each in sentences[1:] if _NAMES_AN_ARGUMENT.search(re.sub(_QUOTED, "", each))]
    kept = [each for each in sentences if each not in advice]
    if has_menu:
        kept.append("Answer in the Read as menu.")
    elif any("date_" in each for each in advice):
        kept.append("Write the dates as year-month-day, such as 2024-01-31.")
    elif any("columns=" in each for each in advice):
        kept.append("In the file, head the columns Strike, Bid and Ask, or Strike and Last.")
    elif advice:
        kept.append("Correct the file.")
    return " ".join(kept)
