"""The whole analysis of one sample: its description, the laws, and the choice among them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from relstats.data.estimate import Estimate
from relstats.data.sample import Sample
from relstats.life.cautions import cautions
from relstats.life.choice import Choice, choose, fit_all
from relstats.life.intervals import Interval, interval_table
from relstats.life.law_analysis import LawAnalysis, with_figures
from relstats.life.series import Series, variation_series
from relstats.life.settings import Settings
from relstats.life.summary import Summary, student_mean, summarise
from relstats.messages import Message, Note, msg


@dataclass(frozen=True, eq=False)
class SampleAnalysis:
    sample: Sample
    summary: Summary
    series: Series
    intervals: tuple[Interval, ...]
    student: Estimate | None
    fits: Mapping[str, LawAnalysis]
    skipped: Mapping[str, Message]
    choice: Choice
    notes: tuple[Note, ...]

    @property
    def best(self) -> LawAnalysis | None:
        return None if self.choice.best is None else self.fits[self.choice.best]

    def content(self) -> dict[str, object]:
        return {
            "best": self.choice.best,
            "choice": self.choice,
            "skipped": self.skipped,
            "sample": self.summary,
            "series": self.series,
            "intervals": self.intervals,
            "student": self.student,
            "fits": self.fits,
        }


def analyze_sample(sample: Sample, settings: Settings | None = None) -> SampleAnalysis:
    settings = settings or Settings()
    summary, series = summarise(sample), variation_series(sample)
    intervals, table_notes = interval_table(sample, series, settings.edges)
    tested, skipped = fit_all(sample, settings)
    choice = choose(tested, settings)
    fits = {each.name: with_figures(each, settings) for each in tested}
    rivals = [fits[name] for name in choice.rivals]
    doubts = cautions(fits[choice.best], rivals, settings) if choice.best else _unfitted(skipped)
    student = student_mean(sample, summary, settings.confidence)
    fit_notes = dict.fromkeys(note for each in tested for note in each.fit.notes)
    notes = (*choice.notes, *fit_notes, *doubts, *table_notes)
    return SampleAnalysis(sample, summary, series, intervals, student, fits, skipped, choice, notes)


def _unfitted(skipped: Mapping[str, Message]) -> Iterator[Note]:
    reason = next(iter(skipped.values()))
    yield Note("no_law_fitted", "warning", msg("No law could be fitted. {reason}", reason=reason))
