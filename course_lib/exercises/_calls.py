"""Find the calls of `check` in a cell's source, which need not be valid Python."""

import io
import re
import tokenize
from contextlib import suppress

# These match a cell's tokens, each on a line of its own, so nothing within a comment or a string can match.
_CALL = re.compile(r"""(?:^course_lib\n\.\n|(?<!\.\n)^)check\n\(\n(?:exercise\n=\n)?["']?(\d+\.\d+)["']?$""", re.M)
_DEFINITION = re.compile(r"^def\ncheck$|^check\n=\nlambda$", re.M)


def checked_exercises(source: str) -> list[str]:
    """The numbers of the exercises that this code has marked.

    >>> checked_exercises('check("2.1", x)  # and then check("2.2", y)')
    ['2.1']
    """
    return [] if defines_check(source) else _CALL.findall(_tokens(source))


def defines_check(source: str) -> bool:
    """Whether this code makes a function of its own called `check`."""
    return bool(_DEFINITION.search(_tokens(source)))


def _tokens(source: str) -> str:
    tokens = []
    unindented = re.sub(r"(?m)^[ \t]+", "", source)  # so that a slip in the indentation hides nothing
    with suppress(tokenize.TokenError, SyntaxError):
        for token in tokenize.generate_tokens(io.StringIO(unindented).readline):
            if token.type not in (tokenize.COMMENT, tokenize.NL):
                tokens.append(token.string.replace("\n", " "))
    return "\n".join(tokens)
