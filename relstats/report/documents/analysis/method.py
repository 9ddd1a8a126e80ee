"""How the figures were found."""

from collections.abc import Sequence

from relstats.life.settings import Settings
from relstats.messages import Note, msg
from relstats.report.document import Block, Fields, Heading, Paragraph, Section
from relstats.report.documents.analysis.subject import Subject, bounds_sentence
from relstats.report.documents.analysis.wording import sentences
from relstats.report.documents.common import notes_blocks

_FITTING = {
    "mle": msg(
        "Each law is fitted by maximum likelihood. A suspension counts as a life longer than its "
        "time, and a failure within an interval counts as just that, not as one at its midpoint."
    ),
    "moments": msg("Each law is fitted by the method of moments: it matches the mean and scatter."),
    "rank": msg(
        "Each law is fitted by rank regression: a straight line through the points on its "
        "probability paper, by least squares in time."
    ),
}
_SELECTION = {
    "aicc": msg(
        "Of the laws that the tests do not reject, the one with the lowest AICc is chosen. AICc "
        "rewards a high likelihood and charges for each parameter."
    ),
    "order": msg(
        "The first law that the tests do not reject is chosen, in the handbook's order: "
        "exponential, truncated normal, lognormal, Weibull, gamma."
    ),
}
_FORMULAS = {
    "exponential": "exp(−λt)",
    "normal": "Φ((μ − t) / σ)",
    "truncated_normal": "Φ((μ − t) / σ) / Φ(μ / σ)",
    "lognormal": "Φ((μ − ln t) / σ)",
    "weibull": "exp(−(t / η)^β)",
    "gamma": "Γ(k; t / θ) / Γ(k)",
    "rayleigh": "exp(−t² / (2σ²))",
    "weibull3": "exp(−((t − γ) / η)^β)",
    "loglogistic": "1 / (1 + (t / α)^β)",
    "gumbel_min": "exp(−exp((t − μ) / σ))",
}


def method_section(
    settings: Settings, subjects: Sequence[Subject], notes: Sequence[Note]
) -> Section:
    laws = {law.name: law.fit.law for subject in subjects for law in subject.analysis.fits.values()}
    testing = msg(
        "For the tests of fit, up to {resamples} samples are simulated from each fitted law, "
        "observed as the real one was, and fitted again. p is the share of them that fit no better "
        "than the data; it cannot come out below 1 / (samples + 1). The seed is {seed}.",
        resamples=settings.resamples,
        seed=settings.seed,
    )
    scope = msg(
        "They allow for the size of the sample, but take the law as right. A band holds at each "
        "time separately, not at all times together."
    )
    premise = msg(
        "The lives are taken as independent, and as those of like units in like conditions."
    )
    blocks: list[Block] = [
        Paragraph(sentences(premise, _FITTING[settings.method])),
        Paragraph(testing),
        Paragraph(_SELECTION[settings.select]),
        Paragraph(sentences(bounds_sentence(settings.confidence), scope)),
    ]
    if laws:
        formulas = [
            (law.title, msg("R(t) = {formula}", formula=_FORMULAS[name]))
            for name, law in laws.items()
        ]
        symbols = msg(
            "Φ is the standard normal distribution; Γ(k; x) is the upper incomplete gamma function."
        )
        blocks += [Heading(msg("The laws")), Fields(formulas), Paragraph(symbols, "remark")]
    return Section(msg("Method"), [*blocks, *notes_blocks(notes)])
