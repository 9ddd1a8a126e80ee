"""The log behind a fitted law, and the times in it that the law is fitted to."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from relstats.data.log import Group, Log
from relstats.data.sample import Sample
from relstats.messages import InputError, Note, msg
from relstats.readers.options import ReadOptions, read_options
from relstats.readers.vocabulary import find_phrases, words_of
from relstats.system.fitted import Role


def read_source(source: Any, given: Mapping[str, object], role: Role) -> Log:
    """`given` are the reading options."""
    if isinstance(source, Sample):
        if given:
            raise InputError(msg("Reading options apply to a file or a table, not to a sample."))
        return Log((Group("all", source),), source.unit)
    if not isinstance(source, Path) and not hasattr(source, "columns"):
        raise InputError(msg("“data” needs the path of a log."))
    options = read_options(given)
    try:
        return _read(source, options, role)
    except InputError as error:
        if " --" not in str(error.problem):
            raise
        problem = msg(
            "{problem} In a model, such options are keys beside “data”, as in dates: dmy or "
            "column: {{time: Hours}}.",
            problem=error.problem,
        )
        raise InputError(problem, error.place) from None


def sample_of(log: Log, role: Role) -> Sample:
    if len(log.groups) > 1:
        raise InputError(
            msg("One component needs one sample, but “by” gives several. Use “where” instead.")
        )
    group = log.groups[0]
    if role == "life":
        return group.sample
    if group.repairs is not None:
        return group.repairs
    if log.reading is None or log.reading.layout in ("lives", "intervals"):
        return group.sample
    raise no_repair_times()


def no_repair_times() -> InputError:
    return InputError(
        msg(
            "This log has no repair times. It needs a column with the end or the length of each "
            "stoppage."
        )
    )


def _read(source: Any, options: ReadOptions, role: Role) -> Log:
    from relstats.readers.logs import log_of
    from relstats.readers.table.search import find_table

    table = find_table(source, options)
    log = log_of(table, options)
    if role == "life" or "time" in options.columns or not log.reading:
        return log
    headers = [column.name for column in table.columns if _names_repairs(column.name)]
    if log.reading.layout != "lives" or not headers or log.reading.columns.get("time") in headers:
        return log
    # A list of lives with the repair times beside them. Its main column is not the one wanted.
    options = replace(options, columns={**options.columns, "time": headers[0]})
    log = log_of(find_table(source, options), options)
    text = msg("The times are taken from the column “{header}”.", header=headers[0])
    note = Note("repair_column", "info" if len(headers) == 1 else "warning", text)
    return replace(log, notes=(*log.notes, note))


def _names_repairs(header: str) -> bool:
    hits = find_phrases("headers", words_of(header))
    return any(hit.phrase.meaning == "downtime" for hit in hits)
