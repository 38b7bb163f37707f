"""Questions on lesson 3: the n-step formula."""

from functools import partial
from math import comb

import numpy as np

from ... import replicate_tree
from .. import Draw, Number, Question, Slip
from .fairness import fair_question
from .forks import Fork, draw_fork, payoff
from .rolling import Rolled
from .wording import (
    DELTA_FROM_PRICES,
    EVERY_STEP,
    ONE_HALF,
    STRIKE_TODAY,
    SWAPPED,
    TWO_STEP_VALUES,
    UNDISCOUNTED,
    Mistakes,
    numbers,
    proof,
)

_ONE_DISCOUNT = "You discounted for one step only. How many steps are there?"


def _roll_back(fork: Fork, uu: float, ud: float, du: float, dd: float) -> list[float]:
    """The values after an up move, after a down move and today, from the payoff on each path."""
    rise, fall = fork.back(uu, ud), fork.back(du, dd)
    return [rise, fall, fork.back(rise, fall)]


def _binomial(steps: int, rises: int, q: float) -> float:
    return comb(steps, rises) * q**rises * (1 - q) ** (steps - rises)


def _tail(steps: int, cutoff: int, q: float) -> float:
    return sum(_binomial(steps, rises, q) for rises in range(cutoff, steps + 1))


def one_node_claim(draw: Draw) -> Question:
    """A claim that pays at one final node."""
    fork, steps, pays = draw_fork(draw), draw.between(4, 7), draw.pick([100, 200, 500])
    rises, q = draw.between(2, steps - 1), fork.q
    paths, probability, growth = comb(steps, rises), _binomial(steps, rises, q), fork.growth**steps
    price = pays * probability / growth
    draw.require(price > 1)
    slips = [
        Slip(price * growth, UNDISCOUNTED),
        Slip(price * growth / fork.growth, _ONE_DISCOUNT),
        Slip(price / paths, "That counts a single path. How many paths lead to that node?"),
        Slip(pays * _binomial(steps, rises, 0.5) / growth, ONE_HALF),
    ]
    return fair_question(
        text=f"{fork.text} After {steps} steps a claim pays {pays} if there have been exactly {rises} up moves, "
        "and nothing otherwise.",
        parts={"The claim's price today": Number(right=price, decimals=2, slips=slips)},
        working=[
            fork.q_working,
            f"There are {paths} paths with {rises} up moves, so the node's risk-neutral probability is "
            f"{paths} × {q:g}^{rises} × {1 - q:g}^{steps - rises} = {probability:g}.",
            f"The price is {pays} × {probability:g}/{fork.growth:g}^{steps} = {price:g}.",
        ],
        scale=pays,
    )


def two_step_put(draw: Draw) -> Question:
    """A European put by backward induction."""
    fork = draw_fork(draw)
    strike = fork.spot + draw.between(-20, 40, 5)
    draw.require(fork.stock(1, 1) + 1 <= strike <= fork.stock(2, 0) - 1)  # so the put has a value at both nodes
    put = partial(Rolled, fork, partial(payoff, "put", strike), 2)

    def answers(q: float) -> list[float]:
        return [*put(q).value[1][::-1], put(q).price]

    rise, fall, today = answers(fork.q)
    undiscounted = [rise * fork.growth, fall * fork.growth, today * fork.growth**2]
    mistakes = {EVERY_STEP: undiscounted, SWAPPED: answers(1 - fork.q), ONE_HALF: answers(0.5)}
    return fair_question(
        text=f"{fork.text} A European put with strike price {strike} expires after two steps.",
        parts=numbers(dict.fromkeys(TWO_STEP_VALUES, 2), [rise, fall, today], mistakes),
        working=[fork.q_working, *put().working],
        scale=[rise, fall, today],
        follows={"c": fork.back_formula("a", "b")},
        tree=fork.tree(lambda stock: np.maximum(strike - stock, 0), steps=2),
    )


def given_stock_tree(draw: Draw) -> Question:
    """A call on a tree whose prices are given node by node."""
    spot, growth = draw.between(60, 150, 10), draw.between(1.01, 1.03, 0.01)
    low, high, middle = spot - draw.between(10, 20, 2), spot + draw.between(12, 24, 2), spot + draw.between(-2, 4, 2)
    bottom, top, strike = low - draw.between(6, 20, 2), high + draw.between(10, 30, 2), middle - draw.between(3, 12)
    moves = [(spot, high, low), (high, top, middle), (low, middle, bottom)]
    first, upper, lower = (Fork(now, rise / now, fall / now, growth) for now, rise, fall in moves)
    uu, ud, dd = (payoff("call", strike, end) for end in (top, middle, bottom))
    tree = replicate_tree(partial(payoff, "call", strike), [[spot], [low, high], [bottom, middle, top]], growth)
    (fall, rise), today = tree.value[1], tree.price
    draw.require(min(abs(first.q - later.q) for later in (upper, lower)) > 0.03)
    mistakes = {
        "The factors u and d differ from node to node, and so does q.": _roll_back(first, uu, ud, ud, dd),
        EVERY_STEP: [rise * growth, fall * growth, today * growth**2],
    }
    return fair_question(
        text=f"A share is priced at {spot}, and after one step will be worth {low} or {high}. From {low} it moves to "
        f"{bottom} or {middle}, and from {high} to {middle} or {top}. In each step the bank account grows by the "
        f"risk-free factor R = {growth:g}. A European call with strike price {strike} expires after two steps.",
        parts=numbers(dict.fromkeys(TWO_STEP_VALUES, 2), [rise, fall, today], mistakes),
        working=[
            "Each node has its own risk-neutral probability, which makes the expected next price R times its price.",
            *(
                f"At {now}, q = ({now} × {growth:g} − {down})/({up} − {down}) = {fork.q:g}."
                for (now, up, down), fork in zip(moves, (first, upper, lower), strict=True)
            ),
            f"After an up move the call is worth {upper.back_working(uu, ud)}.",
            f"After a down move it is worth {lower.back_working(ud, dd)}.",
            f"Today it is worth {first.back_working(rise, fall)}.",
        ],
        scale=spot,
        follows={"c": first.back_formula("a", "b")},
        tree=tree,
        given=["stock"],
    )


def rebalance(draw: Draw) -> Question:
    """Rebalance a replicating portfolio."""
    fork, move = draw_fork(draw), draw.pick(["rises", "falls"])
    strike, node = fork.spot + draw.between(-30, 40, 5), int(move == "rises")
    there, high, low = fork.stock(node, 1 - node), fork.stock(node + 1, 1 - node), fork.stock(node, 2 - node)
    draw.require(low + 2 <= strike <= high - 2 and fork.prints_exactly)
    tree = fork.tree(lambda stock: np.maximum(stock - strike, 0), steps=2)
    (fall, rise), first, second = tree.value[1], tree.hedge[0][0], tree.hedge[1][node]
    bond, bought, balance = tree.bond[0][0], second - first, tree.bond[1][node]
    first_slip = Slip(first * fork.spot, DELTA_FROM_PRICES)
    bought_slips = [
        Slip(second, "That is the new holding. You own some shares already."),
        Slip(-bought, "Subtract the old holding from the new holding."),
    ]
    balance_slips = [
        Slip(bond - bought * there, "The loan has run for a step. Add its interest."),
        Slip(bond * fork.growth, "That is the balance before you trade. The bank account finances the trade."),
        Slip(bond * fork.growth - bought * fork.spot, "You traded at the old share price."),
    ]
    return fair_question(
        text=f"{fork.text} A European call with strike price {strike} expires after two steps. You set up its "
        f"self-financing replicating portfolio today. In the first step the share price {move}, and you rebalance.",
        parts={
            "The number of shares that you hold today, Δ": Number(right=first, decimals=3, slips=[first_slip]),
            "The number that you buy to rebalance, negative if you sell": Number(
                right=bought, decimals=3, slips=bought_slips
            ),
            "Your bank balance after that trade, negative for a loan": Number(
                right=balance, decimals=2, slips=balance_slips
            ),
        },
        working=[
            f"{fork.q_working} By backward induction the call is worth {rise:g} after an up move, {fall:g} after a "
            f"down move, and {tree.price:g} today.",
            f"Today Δ = ({rise:g} − {fall:g})/({fork.stock(1, 0):g} − {fork.stock(0, 1):g}) = {first:g}, and "
            f"B = {tree.price:g} − {fork.spot} × {first:g} = {bond:g}.",
            f"From {there:g} the call will pay {high - strike:g} or 0, so Δ = {high - strike:g}/({high:g} − {low:g}) = "
            f"{second:g}. The change is {second:g} − {first:g} = {bought:g}.",
            f"The loan has grown with interest, and finances the trade: "
            f"{bond:g} × {fork.growth:g} − {there:g} × {bought:g} = {balance:g}.",
        ],
        follows={"b": f"{second} - a", "c": f"({tree.price} - {fork.spot} * a) * {fork.growth} - {there} * b"},
        tree=tree,
        given=["stock"],
    )


def two_tails(draw: Draw) -> Question:
    """A call by the Cox-Ross-Rubinstein formula."""
    fork, steps = draw_fork(draw), draw.between(4, 5)
    spot, strike, q, tilted = fork.spot, fork.spot + draw.between(0, 40, 5), fork.q, fork.q * fork.up / fork.growth
    ends = [fork.stock(rises, steps - rises) for rises in range(steps + 1)]
    cutoff = sum(end <= strike for end in ends)
    draw.require(2 <= cutoff < steps and min(abs(end - strike) for end in ends) > 0.5)
    cash, share, growth = _tail(steps, cutoff, q), _tail(steps, cutoff, tilted), fork.growth**steps
    price = spot * share - strike * cash / growth
    too_few = Slip(cutoff - 1, "With that many up moves the share price is still below the strike price.")
    price_slips = [
        Slip(spot * share - strike * cash, STRIKE_TODAY),
        Slip(spot * share - strike * cash / fork.growth, _ONE_DISCOUNT),
        Slip((spot - strike / growth) * cash, "You used q in both terms. The share's term uses q′ = qu/R."),
    ]

    def tail(p: float) -> Number:
        slips = [
            Slip(_tail(steps, cutoff + 1, p), "The sum starts at a itself, not at a + 1."),
            Slip(_binomial(steps, cutoff, p), "That is the probability of exactly a up moves. Add those of more."),
        ]
        return Number(right=_tail(steps, cutoff, p), decimals=3, slips=slips)

    def terms(p: float) -> str:
        mixed = (f"{comb(steps, j)} × {p:g}^{j} × {1 - p:g}^{steps - j}" for j in range(cutoff, steps))
        return " + ".join([*mixed, f"{p:g}^{steps}"])

    def from_cutoff(p: float) -> str:
        """Each node counts once if it has at least `a` up moves, and otherwise not at all."""
        return " + ".join(f"{_binomial(steps, j, p)} * min(1, max(0, {j + 1} - a))" for j in range(steps + 1))

    return fair_question(
        text=f"{fork.text} A European call with strike price {strike} expires after {steps} steps. Price it by the "
        "Cox-Ross-Rubinstein formula, which has a binomial tail probability in each of its terms.",
        parts={
            "The fewest up moves, a, that end in the money": Number(right=cutoff, decimals=0, slips=[too_few]),
            "The tail probability that multiplies the discounted strike price": tail(q),
            "The tail probability that multiplies the share price": tail(tilted),
            "The call's price": Number(right=price, decimals=2, slips=price_slips),
        },
        working=[
            f"With {cutoff} up moves the share ends at {ends[cutoff]:g}, and with one fewer at {ends[cutoff - 1]:g}. "
            f"So a = {cutoff}.",
            f"{fork.q_working} The share's term uses q′ = qu/R = {q:g} × {fork.up:g}/{fork.growth:g} = {tilted:g}.",
            f"Under q the probability of at least a up moves is {terms(q)} = {cash:g}.",
            f"Under q′ it is {terms(tilted)} = {share:g}.",
            f"C = {spot} × {share:g} − {strike} × {cash:g}/{fork.growth:g}^{steps} = {price:g}.",
        ],
        scale=[0, 2, 2, 1],
        follows={"b": from_cutoff(q), "c": from_cutoff(tilted), "d": f"{spot} * c - {strike} * b / {growth}"},
    )


def two_step_lookback(draw: Draw) -> Question:
    """Price and hedge a lookback option."""
    fork = draw_fork(draw)
    spot, high, low, middle = fork.spot, fork.stock(1, 0), fork.stock(0, 1), fork.stock(1, 1)
    ud, du, dd = high - middle, max(spot, middle) - middle, spot - fork.stock(0, 2)

    def answers(du: float, dd: float) -> list[float]:
        rise, fall, today = _roll_back(fork, 0, ud, du, dd)
        return [rise, fall, today, (rise - fall) / (high - low)]

    rise, fall, today, hedge = right = answers(du, dd)
    draw.require(abs(hedge) > 0.01)
    labels = dict.fromkeys(TWO_STEP_VALUES, 2) | {"The shares in its replicating portfolio today, Δ": 3}
    mistakes: Mistakes = {
        EVERY_STEP: [rise * fork.growth, None, None, None],
        SWAPPED: [fork.back(ud, 0), None, None, None],
        "The two paths to the middle node have different maxima, and so different payoffs.": answers(ud, dd),
        "Today's price counts towards the maximum.": answers(0, low - fork.stock(0, 2)),
    }
    return fair_question(
        text=f"{fork.text} After two steps a lookback option pays the maximum share price along the path minus the "
        "final share price. The maximum includes today's price and the final price.",
        parts=numbers(labels, right, mistakes),
        working=[
            "The payoff is path-dependent, so take the four paths separately. Up-up pays 0. Up-down pays "
            f"{high:g} − {middle:g} = {ud:g}. Down-up pays {max(spot, middle):g} − {middle:g} = {du:g}. "
            f"Down-down pays {spot} − {fork.stock(0, 2):g} = {dd:g}.",
            fork.q_working,
            *fork.paths_working(0, ud, du, dd),
            f"Δ = ({rise:g} − {fall:g})/({high:g} − {low:g}) = {hedge:g}.",
        ],
        scale=[rise, fall, today, 1],
        follows={"c": fork.back_formula("a", "b"), "d": f"(a - b) / {high - low}"},
    )


def prove_binomial_formula(draw: Draw) -> Question:
    """Derive the Cox-Ross-Rubinstein formula for a call."""
    steps = proof(
        r"The payoff is \(Su^j d^{n-j} - K\) for \(j \ge a\), and otherwise 0. So the sum splits into a term in S and "
        r"a term in K, and the latter is \(-KR^{-n} B(q)\).",
        "Since qu + (1 − q)d = R, we have 1 − q′ = (1 − q)d/R. This and q′ are positive, so q′ is a probability.",
        r"So \(R^{-n} q^j (1 - q)^{n-j} u^j d^{n-j} = (q')^j (1 - q')^{n-j}\), and the term in S is \(S B(q')\).",
    )
    return Question(
        text="On a binomial tree of n steps, with 0 < d < R < u and q = (R − d)/(u − d), a European call costs "
        r"\(C = R^{-n} \sum_{j=0}^{n} \binom{n}{j} q^j (1 - q)^{n-j} \max(Su^j d^{n-j} - K, 0)\). Let a be the least "
        "number of up moves for which it ends in the money. Let B(p) be the probability of at least a successes in n "
        "independent trials that each succeed with probability p.",
        parts={r"Show that q′ = qu/R is a probability, and that \(C = S B(q') - KR^{-n} B(q)\)": steps},
        working=["Drop the nodes at which the call pays nothing, and absorb u, d and R into the probabilities."],
    )
