"""Whole chains at equal accuracy, beside QuantLib's fastest methods: `python -m tests.benchmarks.chains`.

Errors are against QuantLib's high-precision scheme, over 24 varied markets. Its instruments are made before the clock
starts; our Option and Market are made after.
"""

import time
from dataclasses import replace
from functools import partial

import numpy as np

from course_lib import implied_volatility, limit_price
from tests import peer
from tests.benchmarks.jobs import best_time, best_times
from tests.pricing.cases import seeded_chains

ql = peer.ql
CHAINS = list(seeded_chains(24, seed=17))


def singles(option):
    return [peer.instrument(replace(option, strike=strike)) for strike in np.atleast_1d(option.strike)]


def quantlib_prices(chains, scheme):
    books = [(singles(option), peer.process(market)) for option, market in chains]

    def run():
        prices = []
        for contracts, process in books:
            engine = ql.QdFpAmericanEngine(process, getattr(ql.QdFpAmericanEngine, scheme)())
            for contract in contracts:
                contract.setPricingEngine(engine)
                prices.append(contract.NPV())
        return np.array(prices)

    return run


def our_prices(chains, **settings):
    return lambda: np.hstack([limit_price(replace(option), replace(market), **settings) for option, market in chains])


def report(job, theirs, ours, exact, count):
    row = [job]
    for seconds, found in (theirs, ours):
        errors = abs(found - exact)
        row += [f"{1e3 * seconds / count:.3g} ms", f"{np.sqrt(np.mean(errors**2)):.1e}, {errors.max():.1e}"]
    print("| " + " | ".join(row) + f" | {theirs[0] / ours[0]:.2g}× |", flush=True)


def european_volatilities():
    chains, quotes = [], []
    for option, market in CHAINS:  # 700 strikes within three deviations of the forward price
        forward, spread = 100 * market.growth(option.expiry), market.volatility * option.expiry**0.5
        strikes, discount = forward * np.exp(spread * np.linspace(-3, 3, 700)), market.discount(option.expiry)
        chains.append((replace(option, strike=strikes, exercise="european"), market))
        terms = [(option.sign, strike, float(forward)) for strike in strikes.tolist()]
        quotes.append([(*each, ql.blackFormula(*each, spread, discount), float(discount)) for each in terms])
    prices = [np.array([quote[3] for quote in chain]) for chain in quotes]
    solve, guess = ql.blackFormulaImpliedStdDev, ql.nullDouble()

    def theirs():
        spreads = [[solve(*quote, 0.0, guess, 1e-11) for quote in chain] for chain in quotes]
        return np.hstack(
            [np.array(chain) / option.expiry**0.5 for chain, (option, _) in zip(spreads, chains, strict=True)]
        )

    exact = np.repeat([market.volatility for _, market in chains], 700)
    report("700 European volatilities", *best_times(theirs, partial(our_volatilities, prices, chains)), exact, 24)


def our_volatilities(prices, chains):
    pairs = zip(prices, chains, strict=True)
    return np.hstack(
        [implied_volatility(quotes, replace(option), replace(market)) for quotes, (option, market) in pairs]
    )


def american_volatilities():
    chains = []
    for option, market in CHAINS:  # from at the money to two deviations out of it, as a smile is read
        spread = market.volatility * option.expiry**0.5
        chains.append((replace(option, strike=100 * np.exp(option.sign * spread * np.linspace(0, 2, 200))), market))
    prices = quantlib_prices(chains, "highPrecisionScheme")().reshape(24, 200)
    books = [(singles(option), peer.process(market)) for option, market in chains]
    started = time.perf_counter()  # one run, as it is slow
    found = [
        contract.impliedVolatility(quote, process)
        for (contracts, process), quotes in zip(books, prices.tolist(), strict=True)
        for contract, quote in zip(contracts, quotes, strict=True)
    ]
    theirs, exact = (time.perf_counter() - started, np.array(found)), np.repeat([m.volatility for _, m in chains], 200)
    report("200 American volatilities", theirs, best_time(partial(our_volatilities, prices, chains)), exact, 24)


def main():
    print("| job | QuantLib | its RMS and worst error | ours | our RMS and worst error | QuantLib ÷ ours |")
    print("|---|--:|--:|--:|--:|--:|")
    exact = quantlib_prices(CHAINS, "highPrecisionScheme")()
    for scheme, settings in (("fast", {}), ("accurate", {"steps": 16_000})):
        theirs, ours = quantlib_prices(CHAINS, f"{scheme}Scheme"), our_prices(CHAINS, **settings)
        report(f"200 American strikes, {scheme} scheme", *best_times(theirs, ours), exact, 24)
    alone = [(replace(option, strike=strike), market) for option, market in CHAINS for strike in option.strike[::20]]
    theirs, ours = quantlib_prices(alone, "fastScheme"), our_prices(alone, steps=1_000)
    report("one American price, fast scheme", *best_times(theirs, ours), exact[::20], len(alone))
    european_volatilities()
    american_volatilities()


if __name__ == "__main__":
    main()
