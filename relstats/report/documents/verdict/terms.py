"""The requirement and the plan, as the test report states them."""

from relstats.acceptance.checks import joined
from relstats.acceptance.instructions import count_rule, exact_amount, sequential_instruction
from relstats.acceptance.levels import Risks
from relstats.acceptance.verdict import Verdict
from relstats.laws import LAWS
from relstats.messages import Message, Text, msg
from relstats.report.document import Block, Cell, Fields, Paragraph
from relstats.report.documents.plan_parts import boundaries_table, exact, risks_table, with_unit


def measure_unit(verdict: Verdict) -> str | None:
    is_share = verdict.description.requirement.measure == "reliability"
    return None if is_share else verdict.description.unit


def measure_title(verdict: Verdict) -> Message:
    requirement = verdict.description.requirement
    return reliability_title(verdict) if requirement.measure == "reliability" else requirement.title


def reliability_title(verdict: Verdict) -> Message:
    at = verdict.description.requirement.at
    if at is None:
        return msg("Reliability")
    return msg("Reliability over {time}", time=exact_amount(at, verdict.description.unit))


def requirement_sentence(verdict: Verdict) -> Message:
    requirement, unit = verdict.description.requirement, measure_unit(verdict)
    if requirement.has_levels:
        return msg(
            "{measure}: the acceptable level is {acceptable}, and the rejectable level is "
            "{rejectable}.",
            measure=measure_title(verdict),
            acceptable=exact_amount(requirement.claimed, unit),
            rejectable=exact_amount(requirement.required, unit),
        )
    return msg(
        "{measure}: at least {required}, with a one-sided confidence of {confidence:%}.",
        measure=measure_title(verdict),
        required=exact_amount(requirement.required, unit),
        confidence=requirement.confidence,
    )


def plan_blocks(verdict: Verdict) -> list[Block]:
    description, outcome = verdict.description, verdict.outcome
    requirement = description.requirement
    blocks: list[Block] = [Fields(_plan_rows(verdict)), Paragraph(_rule(verdict))]
    if outcome.criterion == "fit":
        remark = msg(
            "With a fitted law the true risks depend on its unknown parameters, so none are given."
        )
        return [*blocks, Paragraph(remark, "remark")]
    stated = requirement.risks if requirement.has_levels else Risks(None, requirement.lower_risk)
    blocks.append(risks_table(stated, outcome.risks))
    if not requirement.has_levels:
        remark = msg(
            "The consumer's risk is the probability of accepting an item that is just at the "
            "required level. A producer's risk needs an acceptable level, and none is set."
        )
        blocks.append(Paragraph(remark, "remark"))
    table = outcome.path.boundaries
    if outcome.criterion == "sequential" and table:
        blocks.append(
            boundaries_table(table, verdict.is_pass_fail, description.unit, [verdict.failures])
        )
    return blocks


def _plan_rows(verdict: Verdict) -> list[tuple[Text, Cell]]:
    plan, unit = verdict.description.procedure, verdict.description.unit
    requirement = verdict.description.requirement
    kind = plan.type
    name: Text
    if kind.is_pass_fail:
        name = msg("Sequential pass/fail test") if kind.is_sequential else msg("Pass/fail test")
    else:
        name = kind.notation or msg("Sequential test")
    upkeep = msg("replaced or repaired") if kind.is_replaced else msg("not replaced")
    rows: list[tuple[Text, Cell]] = [
        (msg("Type of plan"), name),
        (msg("Number of units N"), plan.units),
        (msg("Failed units"), None if kind.is_pass_fail else upkeep),
        (with_unit(msg("Duration T"), unit), plan.duration and exact(plan.duration)),
        (msg("Limit on failures r"), plan.failures),
        (
            with_unit(msg("Limit on total time HS"), unit),
            plan.total_time and exact(plan.total_time),
        ),
        (msg("Fitted law"), requirement.law and LAWS[requirement.law].title),
        (msg("Weibull shape, taken as known"), requirement.shape and exact(requirement.shape)),
    ]
    return [(label, value) for label, value in rows if value is not None]


def _rule(verdict: Verdict) -> Message:
    outcome = verdict.outcome
    if outcome.criterion == "sequential" and outcome.path.boundaries:
        table, unit = outcome.path.boundaries, verdict.description.unit
        return sequential_instruction(table, unit, verdict.is_pass_fail)
    if outcome.criterion == "count":
        return count_rule(outcome.accept_failures or 0)
    rule = msg("Accept if the lower confidence bound reaches the requirement.")
    if outcome.accept_failures is None:
        return rule
    allowance = msg(
        "In this plan, the number of failures may be at most {count}.",
        count=outcome.accept_failures,
    )
    return joined(rule, allowance)
