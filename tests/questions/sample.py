"""The bank's questions on a few seeds for the quick run, and on many for the slow one."""

from functools import cache

import pytest

from course_lib.questions import Written, bank, find

FEW, MANY = 8, 200
on_seeds = pytest.mark.parametrize("seeds", [FEW, pytest.param(MANY, marks=pytest.mark.slow)])

PROOFS = [each.name for each in bank() if any(isinstance(rule, Written) for rule in each.pose(0).parts.values())]
NUMERICAL = [each.name for each in bank() if each.name not in PROOFS]


@cache
def posed(name, seeds):
    return [find(name).pose(seed) for seed in range(seeds)]
