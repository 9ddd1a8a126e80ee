"""Short ways to write and solve a model."""

import pytest

from relstats.system.building import make_model
from relstats.system.solving import solve

_OPTIONS = ("method", "truncate", "tolerance", "seed")


def solved(times=(), **keys):
    options = {name: keys.pop(name) for name in _OPTIONS if name in keys}
    return solve(make_model(**keys), times, **options)


def unit(failure, repair=None, **more):
    return {"life": {"rate": failure}, **({"repair": {"rate": repair}} if repair else {}), **more}


def weibull(shape, scale, **more):
    return {"life": {"law": "weibull", "shape": shape, "scale": scale}, **more}


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=0)


def codes(result):
    return [note.code for note in result.notes]


def values(estimates):
    return {name: estimate.value for name, estimate in estimates.items()}
