"""The pricing benchmark's jobs and its stopwatch. Standard library only, since both environments import it."""

import math
import time

SPOT, EXPIRY, RATE, VOLATILITY = 100.0, 1.0, 0.05, 0.2
_FEWEST_TURNS, _SECONDS_A_TURN, _SECONDS_EACH = 5, 0.15, 3

# Name -> exercise style, strikes, step counts. Every job is a put on the CRR tree.
JOBS = {
    "American, 1,000 steps": ("american", [110.0], [1_000]),
    "American, 10,000 steps": ("american", [110.0], [10_000]),
    "European, every step count from 30 to 1,000": ("european", [110.0], list(range(30, 1_001))),
    "American, 200 strikes, 500 steps": ("american", [70 + 60 * i / 199 for i in range(200)], [500]),
}


def best_times(*runs):
    """Each function's shortest time, and its prices. They take turns, so that a busy spell slows them all alike."""
    prices, best = [run() for run in runs], [math.inf] * len(runs)  # the first call warms up
    turns, end = 0, time.perf_counter() + _SECONDS_EACH * len(runs)
    while (turns := turns + 1) <= _FEWEST_TURNS or time.perf_counter() < end:
        for at, run in enumerate(runs):
            deadline = time.perf_counter() + _SECONDS_A_TURN
            while (before := time.perf_counter()) < deadline:
                run()
                best[at] = min(best[at], time.perf_counter() - before)
    return list(zip(best, prices, strict=True))


def best_time(run):
    return best_times(run)[0]
