"""A student who reads a question, and works it with a calculator and a sheet of paper."""

import math
import re
from decimal import ROUND_HALF_UP, Decimal

from scipy.special import ndtr

NUMBER_WORDS = ["zero", "one", "two", "three", "four", "five", "six"]
NUMBER = rf"(?<![\w.])(-?\d+(?:\.\d+)?%?|(?:{'|'.join(NUMBER_WORDS)})\b)"


def rounded(number, decimals):
    return float(Decimal(f"{number:.13g}").quantize(Decimal(10) ** -decimals, ROUND_HALF_UP))


def value_of(word):
    if word.lower() in NUMBER_WORDS:
        return NUMBER_WORDS.index(word.lower())
    return float(word.removesuffix("%")) / (100 if word.endswith("%") else 1)


class Student:
    """The habits are:

    decimals: every intermediate is rounded to so many, unless the question asks for more. None rounds nothing at all.
    table: Φ comes from a four-figure table, at the nearest entry unless the question says to interpolate.
    carry: later parts use the rounded answers that were handed in, and not the numbers in the working.
    miscopy: the place in the list of a number that comes out a tenth too small, or a count 1 too large. It is carried.
    """

    def __init__(self, statement, decimals=4, table=False, carry=False, miscopy=None):
        self.asks = [ask for ask in statement.asks if not ask.is_written]
        self.words = "\n".join([statement.text, *(ask.label for ask in self.asks)])
        self.decimals, self.uses_table, self.carry, self.miscopy = decimals, table, carry, miscopy
        self.answers = []
        if decimals and self.says("work to at least #"):
            self.decimals = max(decimals, self.read("work to at least #"))

    def says(self, phrase):
        """A # in the phrase stands for a number, in figures or in words, and three dots for anything."""
        return re.search(re.escape(phrase).replace(r"\#", NUMBER).replace(r"\.\.\.", ".*?"), self.words, re.IGNORECASE)

    def read(self, phrase):
        """The number in a phrase that the question must hold, or a list of its numbers."""
        if not (found := self.says(phrase)):
            raise LookupError(f"{phrase!r} is not in {self.words!r}")
        numbers = [value_of(word) for word in found.groups()]
        return numbers[0] if len(numbers) == 1 else numbers

    def sign(self, plus, minus):
        """1 or -1, for whichever of the two phrases comes first."""
        return min((found.start(), sign) for sign, found in ((1, self.says(plus)), (-1, self.says(minus))) if found)[1]

    def columns(self, *headings):
        """Those columns of the question's table."""
        top, _, *rows = (line.strip("| ").split(" | ") for line in self.words.splitlines() if line.startswith("|"))
        return [[value_of(row[top.index(heading)]) for row in rows] for heading in headings]

    def note(self, number):
        """An intermediate, as it is written down."""
        return rounded(number, self.decimals) if self.decimals else float(number)

    def give(self, number):
        """Answer the next part, and return the number with which the working goes on."""
        decimals, goes_wrong = self.asks[len(self.answers)].decimals, len(self.answers) == self.miscopy
        if goes_wrong:
            number = number * 0.9 if decimals else number + 1
        self.answers.append(rounded(number, decimals) if self.decimals else number)
        return self.answers[-1] if self.carry or goes_wrong else self.note(number)

    def choose(self, word):
        self.answers.append(word)

    def exp(self, number):
        return self.note(math.exp(self.note(number)))

    def log(self, number):
        return self.note(math.log(self.note(number)))

    def sqrt(self, number):
        return self.note(math.sqrt(self.note(number)))

    def table_entry(self, d):
        return rounded(d, 2) if self.uses_table and not self.says("interpolate") else d

    def normal(self, d):
        """Φ(d)."""
        if not self.uses_table:
            return self.note(ndtr(d))
        row, beyond = divmod(100 * self.table_entry(d), 1)
        below, above = (rounded(ndtr(each / 100), 4) for each in (row, row + 1))
        return self.note(below + beyond * (above - below))

    def density(self, d):
        return self.note(self.exp(-(self.table_entry(d) ** 2) / 2) / self.sqrt(2 * math.pi))
