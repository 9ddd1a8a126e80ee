"""A designed plan as the keys of a test description, by which its test is later judged."""

from relstats.acceptance.plan import Plan
from relstats.acceptance.schedule import rounded_up


def description_keys(plan: Plan) -> dict[str, str | float | None]:
    """Keys as a workbook has them. A value of None is one that only the user knows."""
    keys = _procedure(plan) | _requirement(plan)
    is_timed = not plan.counting.is_discrete or _runs_to_another_age(plan)
    return keys | ({"unit": plan.unit} if plan.unit and is_timed else {})


def _runs_to_another_age(plan: Plan) -> bool:
    """Its trials are not of the required length, so passing them is not the requirement."""
    return plan.lifetimes not in (None, 1)


def _procedure(plan: Plan) -> dict[str, str | float | None]:
    if plan.is_sequential:
        kind: dict[str, str | float | None] = {"plan.type": "sequential", "plan.units": None}
        if plan.counting.is_discrete:
            kind = {"plan.type": "sequential_pass_fail"}
        if plan.rule == "given":
            return kind | {"plan.boundaries": plan.files[0].name if plan.files else None}
        return kind | {"plan.failures": plan.accept_failures + 1}
    if plan.total_time is not None:
        kind = {"plan.type": "NRHS", "plan.units": None}
        kind["plan.total_time"] = rounded_up(plan.total_time)
    elif plan.lifetimes and _runs_to_another_age(plan):
        kind = {"plan.type": "NUT", "plan.units": plan.size}
        kind["plan.duration"] = plan.at and rounded_up(plan.lifetimes * plan.at)
    else:
        kind = {"plan.type": "pass_fail", "plan.units": plan.size}
    return kind | {"plan.accept_failures": plan.accept_failures}


def _requirement(plan: Plan) -> dict[str, str | float | None]:
    if plan.rule == "demonstration":
        terms = {plan.counting.measure: plan.rejectable, "confidence": _confidence(plan)}
    else:
        terms = {
            "acceptable": plan.acceptable,
            "rejectable": plan.rejectable,
            "producer_risk": plan.stated.producer,
            "consumer_risk": plan.stated.consumer,
        }
    given: dict[str, float | None] = {key: value for key, value in terms.items() if value}
    if _runs_to_another_age(plan):
        given |= {"at": plan.at, "shape": plan.shape}
    return {f"requirement.{key}": value for key, value in given.items()}


def _confidence(plan: Plan) -> float | None:
    return plan.stated.consumer and round(1 - plan.stated.consumer, 15)
