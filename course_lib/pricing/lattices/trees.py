"""Whole trees, kept node by node: the share, the value, and the replicating portfolio."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from .._checks.inputs import ArbitrageError, positive_number, real_number, whole_number
from .._checks.limits import MAX_PATH_STEPS, MAX_TREE_STEPS, finite_result
from ..contracts import Claim, Contract, Market
from ..engine.admissible import lattice_for
from ..engine.arguments import check_arguments, require_single
from ..engine.claims import changed, ready
from ..engine.escrowed import without_cash
from ..engine.nodes import Altered, tidied, tidy
from ..engine.payoffs import paid_on_paths
from ..engine.traits import find_model, steps_or_default
from ..induction import Level, roll_back
from ..lattice import Branch, Lattice, Regular
from ..step import Model, Step
from .given import at_each_node, children, given_rows
from .paths import Paths

Nodes = tuple[np.ndarray, ...]
Payoff = Callable[..., Any]


@dataclass(frozen=True, repr=False, eq=False)
class Tree:
    """Each field is indexed [date][node], lowest price first, so a binomial's node is its count of rises.

    Holding `hedge` shares and `bond` in cash costs the claim's continuation value, so both stop one
    date short of expiry. With two branches and risk-neutral probabilities they replicate the claim exactly;
    with three, `hedge` is the slope across the outer two. `exercise` marks early exercise only.
    `step` is the first step, which only a tree from `replicate_tree` does not repeat.
    """

    step: Step
    stock: Nodes
    value: Nodes
    hedge: Nodes
    bond: Nodes
    exercise: Nodes

    @property
    def price(self) -> float:
        return float(self.value[0][0])

    @property
    def steps(self) -> int:
        return len(self.stock) - 1

    def __repr__(self) -> str:
        return f"Tree(steps={self.steps}, price={self.price:.6g})"


@finite_result
def replicate(
    payoff: Payoff,
    spot: float,
    up: float,
    down: float,
    growth: float = 1.0,
    steps: int = 1,
    *,
    exercise: str | Sequence[int] = "european",
    carry: float | None = None,
) -> Tree:
    """Price and hedge any `payoff` of the final price, when money grows by the factor `growth` each step.

    `carry` is the share's mean factor, where a yield makes that differ from `growth`; a futures price has 1.
    A Bermudan's `exercise` dates count steps.

    >>> call = replicate(lambda s: np.maximum(s - 30, 0), spot=36, up=3 / 2, down=2 / 3, growth=1, steps=2)
    >>> [round(float(x), 2) for x in (call.price, call.hedge[0][0], call.bond[0][0])]
    [11.04, 0.72, -14.88]
    """
    lattice, reinvested = _on_factors(spot, up, down, growth, carry, steps, MAX_TREE_STEPS)
    return _whole_tree(Claim(payoff=payoff, expiry=lattice.steps, exercise=exercise), None, lattice, reinvested)


@finite_result
def replicate_paths(
    payoff: Payoff,
    spot: float,
    up: float,
    down: float,
    growth: float = 1.0,
    steps: int = 1,
    *,
    exercise: str | Sequence[int] = "european",
    carry: float | None = None,
    dividends: Mapping[int, float] | None = None,
) -> Tree:
    """As `replicate`, for a `payoff` of the path so far: an array of prices, spot first.

    `dividends` gives the cash paid after each step. Nothing recombines, so a node's binary digits are its moves:
    `hedge[2][0b10]` is the holding after a rise and then a fall.

    >>> round(replicate_paths(lambda path: max(path) - path[-1], spot=4, up=2, down=0.5, growth=1.25, steps=3).price, 9)
    1.376
    """
    regular, reinvested = _on_factors(spot, up, down, growth, carry, steps, MAX_PATH_STEPS)
    if not isinstance(dividends := {} if dividends is None else dividends, Mapping):
        raise ValueError(f"dividends={dividends!r} must map each step to the cash paid after it, such as {{1: 5.0}}.")
    due = {
        whole_number("dividends: step", date, regular.steps, "this tree"): real_number("dividends: cash", cash, least=0)
        for date, cash in dividends.items()
    }
    paths, claim = Paths(regular, due), Claim(payoff=payoff, expiry=regular.steps, exercise=exercise)

    def best_payoff(so_far: np.ndarray) -> np.ndarray:
        date = so_far.shape[1] - 1
        if not (claim.is_american and date in due):
            return paid_on_paths(payoff, so_far)
        sooner = np.column_stack([so_far[:, :-1], paths.before_dividend[date]])  # the holder may exercise just before
        return np.maximum(paid_on_paths(payoff, so_far), paid_on_paths(payoff, sooner))

    levels = roll_back(changed(ready(claim, paths.times), payoff=best_payoff), paths)
    at_prices = (level._replace(states=paths.prices[level.date]) for level in levels)
    return _hedged(at_prices, paths, paths.before_dividend, regular.step, reinvested)


@finite_result
def replicate_tree(
    payoff: Payoff,
    stock: Sequence[Sequence[float]],
    growth: float | Sequence[Any] = 1.0,
    exercise: str | Sequence[int] = "european",
) -> Tree:
    """As `replicate`, on the prices that a problem gives: `stock[date][node]`, lowest first.

    Rows of 1, 2, 3, ... prices recombine. Rows of 1, 2, 4, ... do not, and are ordered as in `replicate_paths`.
    `growth` is one factor, one for each step, or one for each node before the last date.

    >>> replicate_tree(lambda s: max(s - 80, 0), stock=[[80], [70, 90], [60, 80, 100]]).price
    5.0
    """
    prices = given_rows("stock", stock, least=0)
    if len(prices) == 1:
        raise ValueError(f"stock={stock!r} has only today's price: add a row for each later date.")
    growths, (down, up) = at_each_node("growth", growth, prices[:-1]), children(prices)
    branches: list[list[Branch]] = []
    for date, ((now, later), factor) in enumerate(zip(pairwise(prices), growths, strict=True)):
        low, forward, high = later[down], tidy(now * factor, prices[0][0], 1), later[up]
        if (unfair := ~((low < forward) & (forward < high))).any():
            node = np.argmax(unfair)
            raise ArbitrageError(
                f"There is an arbitrage at stock[{date}][{node}]={now[node]:g}. At the risk-free rate that grows to "
                f"{now[node] * factor[node]:g}, which is not strictly between the next prices, {low[node]:g} and "
                f"{high[node]:g}. Check those prices and the growth factor, which is 1.05 for 5% interest."
            )
        q = (forward - low) / (high - low)
        branches.append([(down, (1 - q) / factor), (up, q / factor)])
    lattice = Altered(range(len(prices)), prices.__getitem__, branches.__getitem__)
    claim = ready(Claim(payoff=payoff, expiry=len(branches), exercise=exercise), lattice.times)
    fall, rise = prices[1] / prices[0]
    first = Step.risk_neutral(down=fall, up=rise, growth=growths[0][0])
    return _hedged(roll_back(claim, lattice), lattice, prices, first, 1.0)


@finite_result
def tree(option: Contract, market: Market, model: str | Model = "crr", steps: int | None = None) -> Tree:
    """Every node of the model's tree, by default of 4 steps, or 5 if they must be odd.

    `price` agrees, except where it can give an exact limit with no tree.
    """
    require_single(check_arguments(option, market), "tree()")
    without_cash(option, market, "tree()")
    model = find_model(model)
    steps = whole_number(
        "steps", steps_or_default(steps, model, 4), MAX_TREE_STEPS, "a stored tree (price() goes further)"
    )
    lattice = lattice_for(option, market, model, steps, MAX_TREE_STEPS)
    return _whole_tree(option, market, lattice, np.exp(market.dividend_yield * lattice.dt))


def _on_factors(
    spot: float, up: float, down: float, growth: float, carry: float | None, steps: int, most: int
) -> tuple[Regular, float]:
    """The lattice, and what one share becomes over a step when its yield buys more shares."""
    spot, growth = positive_number("spot", spot), positive_number("growth", growth)
    up, down = positive_number("up", up), positive_number("down", down)
    name, mean = ("growth", growth) if carry is None else ("carry", positive_number("carry", carry))
    if down >= up:
        raise ValueError(f"down={down:g} must be below up={up:g}. Are they swapped?")
    if not down < mean < up:
        trade = "sell the share short and bank the money" if mean >= up else "borrow and buy the share"
        raise ArbitrageError(
            f"{name}={mean:g} is not strictly between down={down:g} and up={up:g}, so anyone could {trade} "
            f"with no risk of loss. Choose down < {name} < up."
        )
    steps = whole_number("steps", steps, most, "a stored tree" if most == MAX_TREE_STEPS else "a tree of every path")
    return Regular(spot, Step.risk_neutral(down=down, up=up, growth=mean), steps, 1.0, 1 / growth), growth / mean


def _whole_tree(claim: Contract, market: Market | None, lattice: Regular, reinvested: float) -> Tree:
    if not np.isfinite(lattice.states(lattice.steps)).all():
        raise ValueError(
            f"With steps={lattice.steps} the top share price is too large to store. Use fewer steps, or price(), "
            "which never forms it."
        )
    levels = list(roll_back(ready(claim, lattice.times, market), tidied(lattice, lattice.spot)))
    return _hedged(levels, lattice, [level.states for level in levels[::-1]], lattice.step, reinvested)


def _hedged(
    levels: Iterable[Level], lattice: Lattice, reached: list[np.ndarray], step: Step, reinvested: float
) -> Tree:
    """`reached` is what a share bought on the date before is worth at each node."""
    dates, hedge, bond = list(levels)[::-1], [], []
    for now, later in pairwise(dates):
        (down, _), *_, (up, _) = lattice.branches(now.date)
        rise, gain = reached[later.date][up] - reached[later.date][down], later.value[up] - later.value[down]
        # Where the branches coincide the share is riskless, and the bank account alone replicates.
        hedge.append(np.where(rise > 0, gain / rise, 0.0) / reinvested)
        bond.append(now.hold - hedge[-1] * now.states)
    stock, value, exercise = zip(*((level.states, level.value, level.exercised) for level in dates), strict=True)
    return Tree(step, stock, value, tuple(hedge), tuple(bond), exercise)
