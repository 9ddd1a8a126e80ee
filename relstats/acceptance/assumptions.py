"""The assumptions that plans and verdicts share."""

from relstats.acceptance.counting import Counting
from relstats.messages import Note, msg


def model_note(counting: Counting) -> Note:
    if counting.is_discrete:
        assumption = msg("Trials are taken as independent, each with the same reliability.")
        return Note("independent_trials", "info", assumption)
    assumption = msg(
        "The failure rate is taken as constant (the exponential law), and the same for all units."
    )
    return Note("constant_rate", "info", assumption)


def known_shape_note(shape: float) -> Note:
    assumption = msg(
        "Lives are taken to follow a Weibull law with the shape {shape}. The test does not "
        "establish this shape, and the risks hold only if it is right.",
        shape=shape,
    )
    return Note("known_shape", "info", assumption)
