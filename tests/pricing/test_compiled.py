"""The compiled loop gives what the plain induction gives, and stays out of the way until it is needed."""

import subprocess
import sys

import numpy as np
import pytest

from course_lib import MODELS, ArbitrageError, price
from course_lib.pricing.engine import many
from tests.pricing.cases import american


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_within_1e_12_of_the_spot(name, monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.delenv("LATTICE_COURSE_PLAIN", raising=False)
    random, compared = np.random.default_rng(9), 0
    for _ in range(60):
        rate, dividend_yield = random.uniform(-0.08, 0.25, 2) * random.integers(0, 2, 2)
        pair = american(
            str(random.choice(["call", "put"])), K=100 * np.exp(random.normal(0, 0.3, 2)), T=random.uniform(0.05, 5),
            r=rate, y=dividend_yield, sigma=random.uniform(0.05, 0.9),
        )  # fmt: skip
        steps = int(10 ** random.uniform(0.5, 3.1)) | 1
        try:
            plain = price(*pair, name, steps, method="induction")
        except ArbitrageError:
            continue
        with monkeypatch.context() as patch:
            patch.setattr(many, "in_batches", None)  # so the plain version cannot stand in
            assert abs(price(*pair, name, steps) - plain).max() < 1e-12 * 100
        compared += 1
    assert compared > 35


def test_the_switch_turns_it_off(monkeypatch):
    monkeypatch.setenv("LATTICE_COURSE_PLAIN", "1")
    monkeypatch.setattr(many, "_compiled_loop", None)
    assert price(*american(S=50, K=50, T=5 / 12, r=0.1, sigma=0.4), steps=5) == pytest.approx(4.488458535)


def run(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.strip()


PRICE = """
from course_lib import Market, Option, price
put = Option(kind="put", strike=50, expiry=5 / 12, exercise={!r})
value = price(put, Market(spot=50, rate=0.1, volatility=0.4), steps=5)
"""


def test_a_european_price_loads_nothing_heavy():
    heavy = "{'numba', 'matplotlib', 'ipywidgets', 'pandas', 'IPython'}"
    assert run(f"import sys{PRICE.format('european')}print({heavy} & set(sys.modules))") == "set()"


def test_prices_come_without_numba():
    assert run(f"import sys; sys.modules['numba'] = None{PRICE.format('american')}print(round(value, 2))") == "4.49"


@pytest.mark.slow
def test_prices_come_when_the_cache_cannot_be_written(tmp_path, monkeypatch):
    pytest.importorskip("numba")
    pytest.importorskip("resource")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.delenv("LATTICE_COURSE_PLAIN", raising=False)
    full_disk = "import sys, resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    compiled = "'course_lib.pricing.engine.compiled' in sys.modules"
    assert run(f"{full_disk}{PRICE.format('american')}print(round(value, 2), {compiled})") == "4.49 True"


def test_a_large_batch_returns_to_python_often(monkeypatch):
    """Only there can Ctrl-C be heard."""
    sizes = []

    def loop(rows, *settings):
        sizes.append(len(rows))
        return np.zeros(len(rows))

    monkeypatch.delenv("LATTICE_COURSE_PLAIN", raising=False)
    monkeypatch.setattr(many, "_compiled_loop", lambda: loop)
    price(*american(K=np.linspace(90, 110, 1000)), steps=5000)
    assert sum(sizes) == 1000 and max(sizes) <= 20
