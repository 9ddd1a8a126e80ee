"""The calculation, step by step, so that a reviewer can redo it with a table of quantiles."""

import math
from collections.abc import Iterator

from scipy import special

from relstats.acceptance.bounds import CHI_SQUARE, SEQUENTIAL, LevelBounds
from relstats.acceptance.constant_rate import SIGNIFICANCE
from relstats.acceptance.counting import chi_square
from relstats.acceptance.requirement import Requirement
from relstats.acceptance.verdict import Verdict
from relstats.data.estimate import Estimate
from relstats.life.fitted import Fit
from relstats.messages import msg
from relstats.report.document import Block, Figure, Figures, Paragraph
from relstats.report.documents.verdict.decision import decision_steps
from relstats.report.documents.verdict.formulas import equation, line, lower_of, symbol_of, upper_of

_MOST_TERMS = 12


def calculation_blocks(verdict: Verdict) -> list[Block]:
    outcome, bounds = verdict.outcome, verdict.outcome.bounds
    if bounds is None:
        steps = _fitted(verdict, outcome.fit) if outcome.fit else _distribution_free(verdict)
    elif verdict.is_pass_fail:
        steps = _trials(verdict, bounds)
    else:
        steps = _timed(verdict, bounds)
    return [*steps, *decision_steps(verdict), *_rate_test(verdict)]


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
        yield equation(lower_of("θ"), line(f"−T{power} / ln ", lower_of("Q")), bounds.lower)
        if bounds.failures:
            yield equation(upper_of("θ"), line(f"−T{power} / ln ", upper_of("Q")), bounds.upper)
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
    sides = [(lower_of("θ"), 1 - requirement.lower_risk, dof, 2 * bounds.passed + 2, bounds.lower)]
    if bounds.failures:
        sides.append(
            (upper_of("θ"), requirement.upper_risk, "2r", 2 * bounds.failures, bounds.upper)
        )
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
    size, failed = int(bounds.exposure), bounds.failures
    passed = size - failed
    yield Paragraph(
        msg(
            "The Clopper–Pearson bounds on the probability of success, with r = {failures} and "
            "n = {size}:",
            failures=failed,
            size=size,
        )
    )
    if not failed:
        risk = requirement.lower_risk
        yield equation(
            lower_of(symbol), line(risk, "^(1/n)"), line(risk, "^(1/", size, ")"), bounds.lower
        )
        return
    sides = [
        (
            lower_of(symbol),
            1 - requirement.lower_risk,
            "n − r",
            "r + 1",
            passed,
            failed + 1,
            bounds.lower,
        ),
        (
            upper_of(symbol),
            requirement.upper_risk,
            "n − r + 1",
            "r",
            passed + 1,
            failed,
            bounds.upper,
        ),
    ]
    for name, probability, a_letters, b_letters, a, b, bound in sides:
        if not a:
            yield equation(name, bound)
            continue
        quantile = float(special.fdtri(2 * b, 2 * a, probability))
        yield Paragraph(line(f"x = {a_letters} = ", a, f";  y = {b_letters} = ", b), "formula")
        yield equation(
            name,
            line("x / (x + y · F(", probability, "; 2y; 2x))"),
            line(a, " / (", a, " + ", b, " · ", quantile, ")"),
            bound,
        )
    remark = msg("F(p; k; m) is the p-quantile of Fisher's law with k and m degrees of freedom.")
    yield Paragraph(remark, "remark")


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
    yield equation(lower_of(symbol), bounds.lower)
    if bounds.failures:
        yield equation(upper_of(symbol), bounds.upper)


def _conversion(verdict: Verdict, bounds: LevelBounds) -> Iterator[Block]:
    """From the lower bound on θ to that of each measure. The other figures convert alike."""
    requirement = verdict.description.requirement
    shape, theta = requirement.shape, lower_of("θ")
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
        yield equation(lower_of(symbol_of(requirement, name)), letters, numbers, estimate.lower)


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
        yield equation(symbol_of(requirement, "b_life"), numbers, estimate.value)


def _distribution_free(verdict: Verdict) -> Iterator[Block]:
    course = verdict.outcome.course
    yield Paragraph(
        msg(
            "No law is fitted. The bound is that of Clopper and Pearson on the share of the units "
            "({units}) that survived to a given age, and reaches no further than the test did.",
            units=course.units - course.withdrawn,
        )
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
