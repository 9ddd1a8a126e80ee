"""Short ways to describe a test."""

from relstats.acceptance.judging import accept

FAILURES = (120, 450, 800)
LEVELS = {"acceptable": 2000, "rejectable": 1000, "producer_risk": 0.1, "consumer_risk": 0.1}


def judged(kind, failures=FAILURES, requirement=None, *, plan=None, units=20, **keys):
    return accept(
        {
            "plan": {"type": kind, "units": units, **(plan or {})},
            "failures": failures,
            "requirement": requirement or mtbf(2500),
            **keys,
        }
    )


def mtbf(value, confidence=0.9):
    return {"mtbf": value, "confidence": confidence}


def codes(result):
    return [note.code for note in result.notes]
