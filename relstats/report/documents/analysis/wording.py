"""An analysis in plain sentences."""

from relstats.data.sample import Sample
from relstats.data.units import amount
from relstats.life.law_analysis import LawAnalysis
from relstats.life.sample_analysis import SampleAnalysis
from relstats.messages import Message, counted, msg
from relstats.report.digits import stated
from relstats.report.documents.analysis.subject import time_unit


def sentences(*parts: Message | None) -> Message:
    """Whole sentences, one after another."""
    first, *rest = (part for part in parts if part is not None)
    return msg("{first} {rest}", first=first, rest=sentences(*rest)) if rest else first


def counts_sentence(sample: Sample) -> Message:
    return msg(
        "The sample has {failures} and {suspensions}, in a total time of {total}.",
        failures=counted("{count} failure", "{count} failures", sample.failures),
        suspensions=counted("{count} suspension", "{count} suspensions", sample.suspensions),
        total=amount(sample.total_time, sample.unit),
    )


def choice_sentence(analysis: SampleAnalysis) -> Message:
    reason = analysis.choice.reason
    if analysis.best is None:
        return sentences(reason, next(iter(analysis.skipped.values()), None))
    law = analysis.best.fit.law.title
    if analysis.choice.all_rejected or not analysis.sample.failures:
        return sentences(reason, msg("The figures are for this law: {law}.", law=law))
    return sentences(msg("Chosen law: {law}.", law=law), reason)


def lives_sentence(law: LawAnalysis) -> Message:
    unit = time_unit(law.fit.sample.unit)
    return msg(
        "The mean life is {mean}. B10, the time by which one unit in ten fails, is {b10}.",
        mean=stated(law.mean_life, unit),
        b10=stated(law.b10, unit),
    )


def ageing_sentence(analysis: SampleAnalysis) -> Message | None:
    """What the Weibull shape shows, if that law stands and both its bounds are known."""
    weibull = analysis.fits.get("weibull")
    if weibull is None or weibull.is_rejected or not weibull.is_tested:
        return None
    shape = weibull.parameters["shape"]
    if shape.lower is None or shape.upper is None:
        return None
    figure = stated(shape)
    if shape.lower > 1:
        return msg("The failure rate rises with age: the Weibull shape is {shape}.", shape=figure)
    if shape.upper < 1:
        return msg("The failure rate falls with age: the Weibull shape is {shape}.", shape=figure)
    return msg(
        "The data show no change of the failure rate with age: the Weibull shape is {shape}.",
        shape=figure,
    )
