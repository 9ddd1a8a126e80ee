import errno
import os
from pathlib import Path
from unittest.mock import Mock

import pytest

from relstats.data.result import Result
from relstats.data.sample import Sample
from relstats.life.fitting import fit
from relstats.messages import InputError
from relstats.report import files


def refusal(number):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    return refuse


@pytest.mark.parametrize(
    ("name", "words"),
    [("report.xls", "must end in"), ("report", "must end in"), ("no/a.xlsx", "does not exist")],
)
def test_a_path_that_cannot_take_a_report_is_refused(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        files.check_report_path(tmp_path / name)


def test_what_is_not_a_result_is_told_how_to_become_one(tmp_path):
    sample = Sample.from_times([1, 2])
    for given in (sample, fit(sample, "exponential")):
        with pytest.raises(InputError, match=r"relstats\.analyze"):
            files.write_report(given, tmp_path / "report.xlsx")


def test_a_missing_extra_gives_the_command_that_installs_it(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install typst"):
        files.check_report_path(tmp_path / "report.pdf")


def test_a_report_never_replaces_an_input_under_any_name(tmp_path):
    log = tmp_path / "log.xlsx"
    log.write_bytes(b"the only copy")
    os.link(log, tmp_path / "alias.xlsx")
    (tmp_path / "sub").mkdir()
    result = Mock(Result, input_files=lambda: (log,))
    for name in ("log.xlsx", "alias.xlsx", "sub/../log.xlsx"):
        with pytest.raises(InputError, match="input of the run"):
            files.write_report(result, tmp_path / name)
    assert log.read_bytes() == b"the only copy"


@pytest.mark.parametrize(
    ("owner", "step", "number", "words"),
    [(Path, "replace", errno.EACCES, "open in Excel"), (os, "fsync", errno.ENOSPC, "disk is full")],
)
def test_a_failed_write_leaves_the_old_file_alone(
    tmp_path, monkeypatch, owner, step, number, words
):
    report = tmp_path / "report.xlsx"
    report.write_bytes(b"old")
    monkeypatch.setattr(owner, step, refusal(number))
    with pytest.raises(InputError, match=words):
        files.write_atomically(report, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_a_workbook_open_in_excel_is_found_before_the_work(tmp_path, monkeypatch):
    report = tmp_path / "report.xlsx"
    report.write_bytes(b"old")
    monkeypatch.setattr(Path, "open", refusal(errno.EACCES))
    with pytest.raises(InputError, match="open in Excel"):
        files.check_report_path(report)
