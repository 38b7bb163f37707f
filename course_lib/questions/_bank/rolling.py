"""Backward induction as it is done by hand, with its working. It takes a wrong q too, which makes a slip."""

from collections.abc import Callable, Mapping

from .forks import Fork
from .wording import listed


class Rolled:
    """`stock`, `hold` and `value` go by date and then by node, lowest first."""

    def __init__(
        self, fork: Fork, pays: Callable[[float], float], steps: int, q: float | None = None, american: bool = False
    ) -> None:
        self.fork, self.pays, self.q, self.american = fork, pays, fork.q if q is None else q, american
        self.stock = [[fork.stock(rises, date - rises) for rises in range(date + 1)] for date in range(steps + 1)]
        self.value = [[pays(stock) for stock in date] for date in self.stock]
        self.hold: list[list[float]] = [[] for _ in range(steps)]
        for date in reversed(range(steps)):
            later = self.value[date + 1]
            hold = self.hold[date] = [fork.back(later[node + 1], later[node], self.q) for node in range(date + 1)]
            self.value[date] = list(map(max, hold, self.value[date])) if american else hold
        self.price = self.value[0][0]

    def formula(
        self, letters: Mapping[tuple[int, int], str], q: str | None = None, at: tuple[int, int] = (0, 0)
    ) -> str:
        """The value `at` a date and node, for follow-through. `letters` names the parts that give other nodes."""
        date, node = at
        if at in letters or date == len(self.hold) or not self.value[date][node]:
            return letters.get(at, str(self.value[date][node]))
        rise, fall = (self.formula(letters, q, (date + 1, child)) for child in (node + 1, node))
        hold, now = self.fork.back_formula(rise, fall, q or str(self.q)), self.pays(self.stock[date][node])
        return f"max({now}, {hold})" if self.american and now else hold

    @property
    def working(self) -> list[str]:
        ends = f"At expiry the underlying is at {listed(self.stock[-1][::-1])}, "
        ends += f"and the payoff is {listed(self.value[-1][::-1])}."
        dates = reversed(range(len(self.hold)))
        return [ends, *(self._at(date, node) for date in dates for node in reversed(range(date + 1)))]

    def _at(self, date: int, node: int) -> str:
        stock, hold, (fall, rise) = self.stock[date][node], self.hold[date][node], self.value[date + 1][node : node + 2]
        where = f"At step {date}, with the underlying at {stock:g}," if date else "Today"
        average = f"({self.q:g} × {rise:g} + {1 - self.q:g} × {fall:g})/{self.fork.growth:g} = {hold:g}"
        if not (self.american and self.pays(stock)):
            return f"{where} the option is worth {average if hold else 0}."
        choice = "exercise" if self.pays(stock) > hold else "continue"
        return f"{where} the continuation value is {average} and exercise pays {self.pays(stock):g}, so {choice}."
