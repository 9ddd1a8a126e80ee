"""Each plan in a sentence that a technician can follow."""

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.checks import joined
from relstats.acceptance.schedule import rounded_up
from relstats.data.units import unit_label
from relstats.messages import Message, counted, msg


def exact_amount(value: float, unit: str | None) -> Message:
    """A time with all the digits that it was given with."""
    if unit is None:
        return msg("{value:10}", value=float(value))
    return msg("{value:10} {unit}", value=float(value), unit=unit_label(unit))


def count_rule(accept_failures: int) -> Message:
    if accept_failures == 0:
        return msg("Accept if there is no failure; reject at the first one.")
    return counted(
        "Accept with at most {count} failure; reject as soon as there are {fatal}.",
        "Accept with at most {count} failures; reject as soon as there are {fatal}.",
        accept_failures,
        fatal=accept_failures + 1,
    )


def timed_instruction(plan: Boundaries, unit: str | None) -> Message:
    run = msg(
        "Test until the total time of all units reaches {time}.",
        time=exact_amount(rounded_up(plan.longest), unit),
    )
    return joined(run, count_rule(plan.accept_failures))


def trials_instruction(size: int, accept_failures: int, time: Message | None) -> Message:
    if time is None:
        run = counted("Run {count} pass/fail trial.", "Run {count} pass/fail trials.", size)
    else:
        run = counted(
            "Test {count} unit for {time}.", "Test {count} units for {time} each.", size, time=time
        )
    return joined(run, count_rule(accept_failures))


def sequential_instruction(plan: Boundaries, unit: str | None, is_discrete: bool) -> Message:
    if is_discrete:
        return msg(
            "Run trials one after another, and follow the table of boundaries. Accept as soon as "
            "the number of trials reaches “Accept from” for the failures so far; reject if a "
            "failure comes at or before its “Reject until”. The test ends by trial {longest} or "
            "by failure {fatal}.",
            longest=int(plan.longest),
            fatal=plan.accept_failures + 1,
        )
    return msg(
        "Add up the time of all units, and follow the table of boundaries. Accept as soon as the "
        "total time reaches “Accept from” for the failures so far; reject if a failure comes at "
        "or before its “Reject until”. The test ends by a total time of {longest} or by failure "
        "{fatal}.",
        longest=exact_amount(plan.longest, unit),
        fatal=plan.accept_failures + 1,
    )
