"""Time `price` beside QuantLib and FinancePy: `python -m tests.benchmarks.pricing`.

FinancePy pins old packages, so the first run gives it an environment of its own under build/.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import venv
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

from course_lib import Market, Option, price
from tests import peer
from tests.benchmarks.jobs import EXPIRY, JOBS, RATE, SPOT, VOLATILITY, best_times

ROOT = Path(__file__).resolve().parents[2]
FINANCEPY = "financepy==1.1.2"


def contract(exercise, strike):
    option = Option(kind="put", strike=strike, expiry=EXPIRY, exercise=exercise)
    return option, Market(spot=SPOT, rate=RATE, volatility=VOLATILITY)


def ours(exercise, strikes, counts):
    strike, steps = (values[0] if len(values) == 1 else np.array(values) for values in (strikes, counts))
    return lambda: price(*contract(exercise, strike), model="crr", steps=steps)


def quantlib(exercise, strikes, counts):
    process = peer.process(contract(exercise, strikes[0])[1])
    options = [peer.instrument(contract(exercise, strike)[0]) for strike in strikes]

    def run():
        prices = []
        for steps in counts:
            engine = peer.ql.BinomialVanillaEngine(process, "crr", steps)
            for option in options:
                option.setPricingEngine(engine)
                prices.append(option.NPV())
        return prices

    return run


def financepy_python():
    home = ROOT / "build" / "financepy"
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(home, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", FINANCEPY], check=True)
    return python


def financepy(python, job):
    command = [python, "-m", "tests.benchmarks.financepy_side", job]
    # FinancePy stores whole trees. Unless glibc keeps freed memory, most of its time goes on page faults.
    keep_memory = os.environ | {"MALLOC_TRIM_THRESHOLD_": str(2**32), "MALLOC_MMAP_MAX_": "0"}
    done = subprocess.run(command, cwd=ROOT, env=keep_memory, capture_output=True, encoding="utf-8", check=True)
    return json.loads(done.stdout.splitlines()[-1])


def without_numba(run):
    os.environ["LATTICE_COURSE_PLAIN"] = "1"
    try:
        return run()
    finally:
        del os.environ["LATTICE_COURSE_PLAIN"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--financepy-python", help="an interpreter that already has FinancePy")
    python = parser.parse_args().financepy_python or financepy_python()
    os.environ.pop("LATTICE_COURSE_PLAIN", None)
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba", "QuantLib"))
    print(f"{platform.platform(terse=True)}, Python {platform.python_version()}, {versions}, {FINANCEPY}\n")
    print("| job | QuantLib | FinancePy | ours | faster peer ÷ ours | ours without numba | QuantLib ÷ that |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, job in JOBS.items():
        runs = ours(*job), partial(without_numba, ours(*job)), quantlib(*job)
        (mine, prices), (plain, plain_prices), (ql_time, ql_prices) = best_times(*runs)
        fp_time, fp_prices = financepy(python, name)
        # FinancePy builds the same tree. QuantLib's CRR has another up probability, which differs by O(1/n).
        allowed = [(plain_prices, 1e-10), (fp_prices, 1e-8), (ql_prices, 0.1 / np.array(job[2]))]
        if not all((abs(np.subtract(theirs, prices)) < gap).all() for theirs, gap in allowed):
            sys.exit(f"{name}: the prices disagree")
        times = " | ".join(f"{1e3 * seconds:#.3g} ms".replace(". ", " ") for seconds in (ql_time, fp_time, mine))
        ratio = min(ql_time, fp_time) / mine
        print(f"| {name} | {times} | {ratio:,.0f}× | {1e3 * plain:.3g} ms | {ql_time / plain:,.2f}× |", flush=True)


if __name__ == "__main__":
    main()
