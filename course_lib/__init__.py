"""Option pricing on binomial and trinomial trees: the library behind Lattice Course.

Time is in years, rates compound continuously, and 0.2 means 20%.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from .pricing._checks.inputs import ArbitrageError
from .pricing.analysis.bounds import parity_gap, price_bounds
from .pricing.analysis.comparison import (
    error_curve,
    fitted_order,
    node_count,
    random_contracts,
    richardson,
    rms_error,
    steps_for_nodes,
    steps_to_settle,
)
from .pricing.analysis.early_exercise import early_exercise_premium, exercise_boundary, exercise_boundary_periods
from .pricing.analysis.finite_market import FiniteMarket
from .pricing.analysis.hedging import hedge_ledger, simulate_hedge
from .pricing.analysis.implied_tree import implied_tree
from .pricing.analysis.implied_volatility import implied_volatility
from .pricing.analysis.limit import limit_price
from .pricing.analysis.positions import Leg, Position
from .pricing.analysis.sensitivities import Greeks, greeks
from .pricing.analysis.smile import smile
from .pricing.analysis.two_periods import two_period_bounds, two_period_integral, two_period_sum
from .pricing.contracts import Claim, Market, Option, Period
from .pricing.engine.closed_form import black_scholes, black_scholes_type
from .pricing.engine.price import price
from .pricing.lattices.asians import Asian
from .pricing.lattices.barriers import Barrier
from .pricing.lattices.calibration import rate_tree
from .pricing.lattices.lookbacks import Lookback
from .pricing.lattices.periods import black_scholes_periods, price_periods
from .pricing.lattices.rates import Bond, given_rates
from .pricing.lattices.trees import Tree, replicate, replicate_paths, replicate_tree, tree
from .pricing.models import MODELS, generalised_crr
from .pricing.step import Step

# isort: split
# These come last, since the lessons' material imports the names above from here.
from .exercises import check
from .learner import progress

if TYPE_CHECKING:
    from .data import estimate, read_prices, read_quotes
    from .labs import practice

__all__ = [
    "MODELS", "ArbitrageError", "Asian", "Barrier", "Bond", "Claim", "FiniteMarket", "Greeks", "Leg", "Lookback",
    "Market", "Option", "Period", "Position", "Step", "Tree",
    "black_scholes", "black_scholes_periods", "black_scholes_type", "check", "early_exercise_premium", "error_curve",
    "estimate", "exercise_boundary", "exercise_boundary_periods", "fitted_order", "generalised_crr", "given_rates",
    "greeks", "hedge_ledger", "implied_tree", "implied_volatility", "limit_price", "node_count", "parity_gap",
    "practice", "price", "price_bounds", "price_periods", "progress", "random_contracts", "rate_tree", "read_prices",
    "read_quotes", "replicate", "replicate_paths", "replicate_tree", "richardson", "rms_error", "simulate_hedge",
    "smile", "steps_for_nodes", "steps_to_settle", "tree", "two_period_bounds", "two_period_integral", "two_period_sum",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    # These need pandas, which is slow to import and idle until lesson 10.
    if name in ("estimate", "read_prices", "read_quotes"):
        return getattr(_import_module(".data", __name__), name)
    if name == "practice":  # and this needs ipywidgets
        return _import_module(".labs", __name__).practice
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
