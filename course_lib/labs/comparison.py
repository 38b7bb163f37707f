"""Labs for lesson 7, the model comparison. All three start from the call in Josheski and Apostolov (2020)."""

import re
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from .. import MODELS, Market, Option, error_curve, fitted_order, node_count
from ..figures import GREY, LIGHT, model_style
from ..pricing.engine.traits import BY_NAME, model_name
from ..pricing.models import STRETCH
from ..pricing.step import Model
from . import Lab, Menu, Slider
from ._off_scale import flag_off_scale

__all__ = ["photo_finish", "race", "stretch"]

_STRIKE, _RATE, _VOLATILITY = 110, 0.006, 0.2
_FOUR = ("crr", "jarrow_rudd", "tian", "trigeorgis")
_RACE_STEPS = np.geomspace(5, 250, 12).round().astype(int) * 2 + 1  # odd, which suits every model
_GOLDEN = (5**0.5 - 1) / 2


def _label(name: str) -> str:
    return str(model_style(name)["label"])


def _call(strike: float | np.ndarray) -> Option:
    return Option(kind="call", strike=strike, expiry=1)


def _market(volatility: float = _VOLATILITY, rate: float = _RATE) -> Market:
    return Market(spot=100, rate=rate, volatility=volatility)


def photo_finish() -> Lab:
    steps = np.arange(10, 111)

    def frame(ax: Axes) -> None:
        ax.set(xscale="log", xlim=(9.5, 125), ylim=(3.5, -0.75), xlabel="Steps n (a cross marks each miss)")
        ticks = [10, 15, 20, 30, 50, 70, 110]
        ax.set_xticks(ticks, [str(tick) for tick in ticks])
        ax.minorticks_off()
        ax.set_yticks(range(4), [_label(name) for name in _FOUR])
        ax.set_title("One last miss decides each model's score")

    def draw(ax: Axes, strike: int, tolerance: float, volatility: float, rate: float) -> dict[str, str]:
        scores = {}
        for lane, name in enumerate(_FOUR):
            misses = steps[np.abs(error_curve(_call(strike), _market(volatility, rate), name, steps)) >= tolerance]
            scores[_label(name)] = score = int(misses.max(initial=steps[0] - 1)) + 1
            ax.plot(misses, np.full(misses.size, lane), "x", color=GREY, ms=8, mew=2)
            if score <= steps[-1]:
                ax.plot([score, steps[-1]], [lane, lane], **model_style(name, markevery=[0], ms=13, lw=3))
                ax.text(score, lane - 0.24, str(score), ha="center", weight="bold")
        winners = [label for label, score in scores.items() if score == min(scores.values()) <= steps[-1]]
        readout = {label: str(score) if score <= steps[-1] else "unsettled" for label, score in scores.items()}
        return readout | {"First": ", ".join(winners) or "nobody"}

    return Lab(
        title="The photo finish",
        alt="A lane for each of four models, with a cross at each step count that misses, then a line once it settles.",
        controls={
            "strike": Slider("Strike K", _STRIKE, 90, 130),
            "tolerance": Slider("Tolerance", 0.1, 0.02, 0.15, 0.01),
            "volatility": Slider("Volatility σ", _VOLATILITY, 0.15, 0.4, 0.01),
            "rate": Slider("Rate r", _RATE, 0.0, 0.08, 0.002, ".3f"),
        },
        presets={
            "Strike 109": {"strike": 109},
            "Strike 114": {"strike": 114},
            "Looser": {"tolerance": 0.11},
            "Stricter": {"tolerance": 0.05},
        },
        frame=frame,
        draw=draw,
    )


def stretch() -> Lab:
    strikes = np.linspace(80, 130, 251)

    def frame(branches: Axes, errors: Axes) -> None:
        branches.set(xlim=(-2.9, 2.9), ylim=(0, 1), xlabel="Log return ÷ σ√Δt", ylabel="Probability", title="One step")
        errors.set(xlim=(80, 130), ylim=(-0.3, 0.19), xlabel="Strike K", ylabel="Tree − Black-Scholes")
        errors.set_title("The stretch reshapes the error")
        errors.axhline(0, color=GREY, lw=1)

    def draw(branches: Axes, errors: Axes, name: str, stretch: float, steps: int) -> dict[str, str]:
        model, market = partial(MODELS[name], stretch=stretch), _market()  # type: ignore[call-arg]
        step = model(_call(_STRIKE), market, steps)
        if step.probabilities[1] < 0:  # Boyle at λ = 1: the cure is this slider, not more steps or another model
            raise ValueError(
                f"At λ = {stretch:.2f} the outer branches are too close to carry the variance, "
                "so the middle probability would be negative. Raise the stretch."
            )
        found, binomial = (error_curve(_call(strikes), market, each, steps) for each in (model, "crr"))
        look = model_style(name, marker="")
        moves = np.array(step.moves) * np.sqrt(steps) / _VOLATILITY
        branches.vlines(moves, 0, np.array(step.probabilities), color=look["color"], lw=16)
        errors.plot(strikes, binomial, **model_style("crr", marker="", lw=1, alpha=0.7))
        errors.plot(strikes, found, **look)
        errors.legend(loc="upper center", ncols=2, borderaxespad=0)
        return {
            "Probabilities down, middle, up": ", ".join(f"{q:z.3f}" for q in step.probabilities),
            "RMS error": f"{_rms(found):.4f}",
            "CRR's": f"{_rms(binomial):.4f}",
        }

    return Lab(
        title="The stretch",
        alt="Left: the three probabilities of a trinomial step. Right: its error against the strike, beside CRR's.",
        controls={
            "name": Menu("Model", "kamrad_ritchken", {_label(n): n for n in ("kamrad_ritchken", "boyle", "haahtela")}),
            "stretch": Slider("Stretch λ", round(STRETCH, 2), 0.9, 2.5, 0.01),
            "steps": Slider("Steps n", 25, 20, 100),
        },
        presets={
            "No middle": {"stretch": 1.0},
            "Fourth moment": {"stretch": 1.73},
            "Too wide": {"stretch": 2.5},
            "Too narrow": {"stretch": 0.9},
        },
        former_names={"Weights down, middle, up": "Probabilities down, middle, up"},
        panels=(1, 2.3),
        frame=frame,
        draw=draw,
    )


def _rms(errors: float | np.ndarray) -> np.ndarray:
    return np.sqrt(np.mean(np.square(errors), axis=-1))


def _scattered_strikes(centre: float, count: int) -> np.ndarray:
    """`centre`, then others within 20% of it. Even spacing could fall into step with a tree's nodes."""
    return centre * (0.8 + 0.4 * ((0.5 + _GOLDEN * np.arange(count)) % 1))


def _run(model: str | Model, strikes: np.ndarray, market: Market) -> tuple[np.ndarray, np.ndarray]:
    """The nodes and the RMS error at each step count."""
    with np.errstate(all="ignore"):
        # One contract first: explaining a bad step takes many more calls of the model.
        error_curve(_call(strikes[0]), market, model, _RACE_STEPS[0])
        errors = _rms(error_curve(_call(strikes), market, model, _RACE_STEPS[:, None]))
        return np.asarray(node_count(model, _RACE_STEPS)), np.maximum(errors, 1e-14)


def _reason(error: BaseException) -> str:
    words = re.sub(", or try another model.*", ".", str(error))
    return words if isinstance(error, ValueError) else f"{type(error).__name__}: {words}"


def _check_name(model: str | Model) -> None:
    """A name in quotation marks is far likelier to be the learner's own function than a misspelling of ours."""
    if isinstance(model, str) and model not in BY_NAME and model != "generalised_crr":
        raise ValueError(
            f"{model!r} in quotation marks is only text. To race a function of yours, leave them out: "
            f"labs.race({model if model.isidentifier() else 'my_model'}). The library's models are in the menus."
        )


def _set_race_axes(ax: Axes, against: str, view: str) -> None:
    """The space to the right of the last tick is for the legend."""
    if against == "steps":
        across, width, label = [10, 30, 100, 300], (9.5, 2900.0), "Steps n"
    else:
        across, width, label = [100, 1000, 10_000, 100_000], (60.0, 1e7), "Nodes in the tree"
    up, height = ([1e-6, 1e-4, 1e-2, 1], (1e-7, 30)) if view == "wide" else ([1e-3, 1e-2, 0.1], (3e-4, 0.6))
    ax.set_xticks(across, [f"{tick:,}" for tick in across])
    ax.set_yticks(up, [np.format_float_positional(tick, trim="-") for tick in up])
    ax.set(xlim=width, ylim=height, xlabel=label)


def race(model: str | Model | None = None) -> Lab:
    """Three of the library's models, and `model` if one is given. One that fails drops out, and the lab says why."""
    yours = []
    if model is not None:
        name = model_name(model) if callable(model) else str(model)
        yours = [(f"Yours: {name if len(name) <= 20 else name[:19] + '…'}", model)]

    def frame(ax: Axes) -> None:
        ax.set(xscale="log", yscale="log", ylabel="RMS error")
        ax.set_title("Lower is better, and a steeper fall is a higher order")
        ax.minorticks_off()
        ax.grid(color=LIGHT)

    def draw(
        ax: Axes, against: str, view: str, calls: int, strike: int, volatility: float, rate: float, **rivals: str
    ) -> dict[str, str]:
        _set_race_axes(ax, against, view)
        strikes, market = _scattered_strikes(strike, calls), _market(volatility, rate)
        readout, failures, lines = {}, [], []
        for name, runner in [*yours, *((name, name) for name in dict.fromkeys(rivals.values()))]:
            who = _label(name) if name in MODELS else "Your model"
            try:
                _check_name(runner)
                nodes, errors = _run(runner, strikes, market)
                order = fitted_order(_RACE_STEPS, errors)
            except (Exception, SystemExit) as error:  # a learner's model may do anything
                failures.append(f"{who} is out. {_reason(error)}")
                continue
            look = model_style(name, lw=1.8, ms=7) if name in MODELS else model_style(name, lw=1.8, ms=10, zorder=3)
            lines += ax.plot(_RACE_STEPS if against == "steps" else nodes, errors, **look)
            readout[who] = f"order {order:z.2f}, last error {errors[-1]:.2g}"
        if readout:
            ax.legend(loc="upper right", borderaxespad=0)
            sizes, heights = np.vstack([line.get_xydata() for line in lines]).T
            flag_off_scale(ax, sizes, heights, "{:.2g}")
        if failures:
            raise ValueError(" ".join(failures))
        return readout

    names = {_label(name): name for name in MODELS}
    equal_work = {"second": "boyle", "third": "kamrad_ritchken", "against": "nodes", "view": "close"}
    return Lab(
        title="The race",
        alt="Error against steps or nodes on log-log axes, with a falling line for each model in the race.",
        controls={
            "first": Menu("First rival", "crr", names),
            "second": Menu("Second rival", "kamrad_ritchken", names),
            "third": Menu("Third rival", "leisen_reimer", names),
            "calls": Slider("Calls", 12, 1, 16),
            "strike": Slider("Strike K", _STRIKE, 90, 120),
            "volatility": Slider("Volatility σ", _VOLATILITY, 0.15, 0.5, 0.01),
            "rate": Slider("Rate r", _RATE, 0.0, 0.1, 0.002, ".3f"),
            "against": Menu("Against", "steps", ["steps", "nodes"]),
            "view": Menu("View", "wide", ["wide", "close"]),
        },
        presets={
            "One call": {"calls": 1},
            "The old rivals": {"second": "jarrow_rudd", "third": "tian", "view": "close"},
            "Equal work": equal_work,
            "Equal work, r = 10%": {**equal_work, "rate": 0.1},
            "The fast lane": {"second": "joshi"},
        },
        frame=frame,
        draw=draw,
    )
