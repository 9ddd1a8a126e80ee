"""The calculation, step by step, so that a reviewer can redo it with a table of quantiles."""

import math
from collections.abc import Iterator

from relstats.acceptance.bounds import CHI_SQUARE, SEQUENTIAL, LevelBounds
from relstats.acceptance.constant_rate import SIGNIFICANCE
from relstats.acceptance.counting import chi_square
from relstats.acceptance.requirement import Requirement
from relstats.acceptance.verdict import Verdict
from relstats.data.estimate import Estimate
from relstats.life.fitted import Fit
from relstats.messages import Message, msg
from relstats.report.document import Block, Figure, Figures, Paragraph
from relstats.report.documents.verdict.formulas import at_least, equation, line
from relstats.report.documents.verdict.terms import measure_unit

_MOST_TERMS = 12


def calculation_blocks(verdict: Verdict) -> list[Block]:
    outcome, bounds = verdict.outcome, verdict.outcome.bounds
    if bounds is None:
        steps = _fitted(verdict, outcome.fit) if outcome.fit else _distribution_free(verdict)
    elif verdict.is_pass_fail:
        steps = _trials(verdict, bounds)
    else:
        steps = _timed(verdict, bounds)
    return [*steps, *_decision(verdict), *_rate_test(verdict)]


def _timed(verdict: Verdict, bounds: LevelBounds) -> Iterator[Block]:
    requirement = verdict.description.requirement
    yield from _exposure(verdict, bounds.exposure)
    if bounds.value is None:
        yield Paragraph(msg("With no relevant failure there is no point estimate or upper bound."))
    else:
        yield Paragraph(msg("The point estimate, from r relevant failures:"))
        yield equation("θ", "S / r", line(bounds.exposure, " / ", bounds.failures), bounds.value)
    if bounds.basis == CHI_SQUARE:
        yield from _chi_square(requirement, bounds)
    elif bounds.survival:
        yield Paragraph(msg("The plan counts failures alone, so the bounds rest on the survivors."))
        yield from _clopper_pearson(requirement, bounds.survival, "Q")
        power = "" if requirement.shape is None else "^b"
        yield equation(_lower("θ"), line(f"−T{power} / ln ", _lower("Q")), bounds.lower)
        if bounds.failures:
            yield equation(_upper("θ"), line(f"−T{power} / ln ", _upper("Q")), bounds.upper)
    else:
        yield from _sequential_bounds(requirement, bounds, "θ")
    yield from _conversion(verdict, bounds)


def _exposure(verdict: Verdict, exposure: float) -> Iterator[Block]:
    course, shape = verdict.outcome.course, verdict.description.requirement.shape
    gone = [entry.moment for entry in course.leavers]
    if shape is None:
        yield Paragraph(msg("The total time S of the N units, when the test's clock stands at t:"))
    else:
        yield Paragraph(
            msg(
                "Lives raised to the Weibull shape b are exponential, with a mean θ. Their sum S "
                "over the N units, when the test's clock stands at t:"
            )
        )
    symbol, power = ("", ()) if shape is None else ("^b", ("^", shape))
    if not gone:
        yield equation(
            "S", f"N · t{symbol}", line(course.units, " · ", course.clock, *power), exposure
        )
        return
    terms: list[object] = [part for time in gone for part in (time, *power, " + ")]
    if len(gone) > _MOST_TERMS:
        terms = [math.fsum(time ** (shape or 1) for time in gone), " + "]
    rest = line(*terms, "(", course.units, " − ", len(gone), ") · ", course.clock, *power)
    yield equation("S", f"Σ tᵢ{symbol} + (N − m) · t{symbol}", rest, exposure)
    yield Paragraph(msg("Here m units left the test, at the times tᵢ of the log."), "remark")


def _lower(symbol: object) -> Message:
    return msg("{symbol}(lower)", symbol=symbol)


def _upper(symbol: object) -> Message:
    return msg("{symbol}(upper)", symbol=symbol)


def _chi_square(requirement: Requirement, bounds: LevelBounds) -> Iterator[Block]:
    if bounds.passed < bounds.failures:
        yield Paragraph(
            msg("The test stopped at a failure, so both bounds have 2r degrees of freedom:")
        )
    else:
        yield Paragraph(
            msg(
                "The test did not stop at a failure, so the lower bound has 2r + 2 degrees "
                "of freedom:"
            )
        )
    dof = "2r" if bounds.passed < bounds.failures else "2r + 2"
    sides = [(_lower("θ"), 1 - requirement.lower_risk, dof, 2 * bounds.passed + 2, bounds.lower)]
    if bounds.failures:
        sides.append((_upper("θ"), requirement.upper_risk, "2r", 2 * bounds.failures, bounds.upper))
    for name, probability, letters, count, bound in sides:
        yield equation(
            name,
            line("2S / χ²(", probability, f"; {letters})"),
            line("2 · ", bounds.exposure, " / ", chi_square(probability, count)),
            bound,
        )
    yield Paragraph(
        msg(
            "χ²(p; k) is the value that chi-square with k degrees of freedom stays below with "
            "probability p."
        ),
        "remark",
    )


def _clopper_pearson(
    requirement: Requirement, bounds: LevelBounds, symbol: object
) -> Iterator[Block]:
    size, failures = int(bounds.exposure), bounds.failures
    yield Paragraph(
        msg(
            "With r = {failures} failures in n = {size} trials, the Clopper–Pearson bounds on the "
            "probability of success p solve these equations:",
            failures=failures,
            size=size,
        )
    )
    sides = [(_lower(symbol), "≤", requirement.lower_risk, bounds.lower, failures < size)]
    sides.append((_upper(symbol), "≥", requirement.upper_risk, bounds.upper, failures > 0))
    for name, sign, risk, bound, is_solved in sides:
        if not is_solved:
            yield equation(name, bound)
        elif failures == 0:
            yield equation(name, line(risk, "^(1/n)"), line(risk, "^(1/", size, ")"), bound)
        else:
            total = line(f"Σ C(n, k) · (1 − p)^k · p^(n − k), k {sign} r")
            yield equation(total, line(risk, "  ⇒  ", name), bound)


def _sequential_bounds(
    requirement: Requirement, bounds: LevelBounds, symbol: object
) -> Iterator[Block]:
    yield Paragraph(
        msg(
            "The usual bounds do not hold for a test that stops at a boundary. At the lower bound "
            "below, the plan ends this well or better with a probability of {lower:%}; at the "
            "upper, this badly or worse with a probability of {upper:%}. They do not enter the "
            "verdict.",
            lower=requirement.lower_risk,
            upper=requirement.upper_risk,
        )
    )
    yield equation(_lower(symbol), bounds.lower)
    if bounds.failures:
        yield equation(_upper(symbol), bounds.upper)


def _conversion(verdict: Verdict, bounds: LevelBounds) -> Iterator[Block]:
    """From the lower bound on θ to that of each measure. The other figures convert alike."""
    requirement = verdict.description.requirement
    shape, theta = requirement.shape, _lower("θ")
    for name, estimate in verdict.outcome.estimates.items():
        if name == "reliability":
            symbol, power = ("", ()) if shape is None else ("^b", ("^", shape))
            yield Paragraph(msg("The reliability over the mission time τ:"))
            numbers = line("exp(−", requirement.at, *power, " / ", bounds.lower, ")")
            letters = line(f"exp(−τ{symbol} / ", theta, ")")
        elif name == "b_life":
            symbol, root = ("", ()) if shape is None else ("^(1/b)", ("^(1/", shape, ")"))
            yield Paragraph(msg("The life by which the share q has failed:"))
            share = (requirement.percent or 0) / 100
            numbers = line("(−", bounds.lower, " · ln(1 − ", share, "))", *root)
            letters = line("(−", theta, f" · ln(1 − q)){symbol}")
        elif shape is not None and requirement.measure == "mtbf":
            yield Paragraph(msg("The mean life:"))
            numbers = line(bounds.lower, "^(1/", shape, ") · ", math.gamma(1 + 1 / shape))
            letters = line(theta, "^(1/b) · Γ(1 + 1/b)")
        else:
            continue
        yield equation(_lower(_symbol(requirement, name)), letters, numbers, estimate.lower)


def _symbol(requirement: Requirement, measure: str) -> object:
    if measure == "reliability":
        return msg("R")
    if measure == "b_life":
        return line("B", requirement.percent)
    return "θ" if requirement.is_exponential else "μ"


def _trials(verdict: Verdict, bounds: LevelBounds) -> Iterator[Block]:
    requirement = verdict.description.requirement
    if bounds.value is None:
        return
    yield Paragraph(msg("The point estimate, from r relevant failures in n valid trials:"))
    numbers = line("1 − ", bounds.failures, " / ", int(bounds.exposure))
    yield equation(msg("R"), "1 − r / n", numbers, bounds.value)
    steps = _sequential_bounds if bounds.basis == SEQUENTIAL else _clopper_pearson
    yield from steps(requirement, bounds, msg("R"))


def _fitted(verdict: Verdict, fit: Fit) -> Iterator[Block]:
    requirement = verdict.description.requirement
    yield Paragraph(
        msg(
            "The law is fitted by maximum likelihood to the relevant failures ({failures}), with "
            "the other units ({others}) as suspensions. Its bounds come from the fit itself, by "
            "the method that the table of estimates names.",
            failures=fit.sample.failures,
            others=fit.sample.suspensions,
        )
    )
    parameters = [
        Figure(parameter.title, Estimate(fit.parameters[parameter.name]))
        for parameter in fit.law.signature
    ]
    yield Figures(parameters, msg("Law: {law}", law=fit.law.title))
    estimate = verdict.outcome.estimates[requirement.measure]
    if fit.law.name == "weibull" and requirement.measure == "b_life":
        shape, scale = fit.parameters["shape"], fit.parameters["scale"]
        share = (requirement.percent or 0) / 100
        numbers = line(scale, " · (−ln(1 − ", share, "))^(1/", shape, ")")
        yield equation(_symbol(requirement, "b_life"), numbers, estimate.value)


def _distribution_free(verdict: Verdict) -> Iterator[Block]:
    course = verdict.outcome.course
    yield Paragraph(
        msg(
            "No law is fitted. The bound is that of Clopper and Pearson on the share of the units "
            "({units}) that survived to a given age, and reaches no further than the test did.",
            units=course.units - course.withdrawn,
        )
    )


def _decision(verdict: Verdict) -> Iterator[Block]:
    outcome, requirement = verdict.outcome, verdict.description.requirement
    path, failures = outcome.path, verdict.failures
    if outcome.criterion == "count":
        yield Paragraph(msg("The failures r against the acceptance number c:"))
        sign = " ≤ " if failures <= (outcome.accept_failures or 0) else " > "
        yield equation("r", line(failures, sign, "c"), outcome.accept_failures)
    elif outcome.criterion == "sequential" and path.boundaries:
        _, reject, accept = path.boundaries.rows()[failures]
        name = "n" if verdict.is_pass_fail else "S"
        if verdict.verdict == "reject":
            yield Paragraph(msg("Against “Reject until” for failure {count}:", count=failures))
            yield equation(name, line(path.end, " ≤ ", reject))
        else:
            yield Paragraph(msg("Against “Accept from” in row {count}:", count=failures))
            yield equation(name, at_least(path.end, accept or 0.0))
    else:
        estimate, symbol = (
            outcome.estimates[requirement.measure],
            _symbol(requirement, requirement.measure),
        )
        unit = measure_unit(verdict)
        if estimate.lower is not None:
            yield Paragraph(msg("Against the requirement:"))
            yield equation(_lower(symbol), at_least(estimate.lower, requirement.required, unit))
        if verdict.verdict == "reject" and estimate.upper not in (None, math.inf):
            yield equation(
                _upper(symbol), at_least(estimate.upper or 0.0, requirement.claimed, unit)
            )
    if verdict.verdict == "continue" and outcome.criterion != "sequential":
        yield Paragraph(
            msg(
                "A fixed plan is judged at its end. Accepting at the first favourable moment "
                "would raise the consumer's risk."
            ),
            "remark",
        )


def _rate_test(verdict: Verdict) -> Iterator[Block]:
    test = verdict.rate_test
    if test is None:
        return
    yield Paragraph(
        msg(
            "The assumed law is checked by Laplace's test, where u is the mean of Sᵢ / S over k "
            "failures, and Sᵢ is the value of S at a failure:"
        )
    )
    numbers = line("(", test.mean_share, " − ", 0.5, ") · √(12 · ", test.failures, ")")
    yield equation("U", line("(u − ", 0.5, ") · √(12k)"), numbers, round(test.statistic, 3))
    terms = {"p": test.p_value, "level": SIGNIFICANCE}
    if test.is_doubtful:
        yield Paragraph(
            msg("The two-sided p = {p:2} is below {level}: the law is in doubt.", **terms)
        )
    else:
        yield Paragraph(
            msg("The two-sided p = {p:2} is not below {level}: the law is not rejected.", **terms)
        )
