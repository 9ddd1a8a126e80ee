"""Dated lives, stoppages and events by age, on cases worked on paper."""

import numpy as np
import pytest

from tests.readers.seen import codes, lives

DATED = (
    "Asset,Installed,Failed,Removed¶A,2020-01-01,2020-01-11,¶B,2020-01-05,,2020-01-08¶"
    "C,2020-01-03,,¶D,2020-01-02,2020-01-30,"
)
# A: down on days 2-5 (three rows that overlap or touch) and 10-11. B: down on days 6-8.
STOPPAGES = (
    "Asset,Failed,Restored,Cause¶A,2020-01-10,2020-01-11,seal¶A,2020-01-02,2020-01-04,motor¶"
    "B,2020-01-06,2020-01-08,seal¶A,2020-01-03,2020-01-03,fuse¶A,2020-01-04,2020-01-05,belt"
)


def test_dated_lives(read):
    assert lives(read(DATED, unit="d", to="2020-02-02")) == ([10, 28], [3, 30])
    log = read(DATED)
    assert (lives(log), log.unit) == (([240, 672], [72, 648]), "h")
    assert "end_assumed" in codes(log, "warning")


def test_the_period_cuts_dated_lives_on_both_sides(read):
    log = read(DATED, unit="d", since="2020-01-09", to="2020-01-21")
    assert lives(log) == ([10], [18, 19])
    assert log.groups[0].sample.entry.tolist() == [8, 6, 7]
    assert [remark.row for remark in log.reading.left_out] == [3]


@pytest.mark.parametrize(
    "text",
    [
        "Asset,Start,End,Status¶A,2020-01-01,2020-01-03,failed¶B,2020-01-01,,running",
        "Насос;Дата пуска;Дата отказа¶1;01.01.2020;03.01.2020¶2;01.01.2020;в работе",
        "Насос;Установлен;Снят;Причина снятия¶1;1.1.20;3.1.20;отказ¶2;1.1.20;21.1.20;плановая "
        "замена",
        "Виріб;Дата встановлення;Дата відмови¶1;1 січня 2020;3 січня 2020¶2;1 січня 2020;—",
        "Asset,Installed,Failed¶A,43831,43833¶B,43831,",
    ],
)
def test_forms_of_dated_lives(read, text):
    assert lives(read(text, unit="d", to="2020-01-21")) == ([2], [20])


def test_a_named_time_takes_its_status_from_the_failure_dates(tmp_path, read):
    text = "Unit,Installed,Failed,Hours¶A,2020-01-01,2020-02-01,700¶B,2020-01-01,,900"
    assert "column_unused" in codes(read(text), "warning")
    assert lives(read(text, column="time=Hours")) == ([700], [900])


def test_day_and_month(read, refusal):
    text = "Installed,Failed¶01/02/2021,01/03/2021"
    assert "--dates dmy" in refusal(text)
    assert lives(read(text, dates="dmy", unit="d"))[0] == [28]
    assert lives(read(text, dates="mdy", unit="d"))[0] == [1]
    assert lives(read(text + "¶01/02/2021,01/13/2021", unit="d"))[0] == [1, 11]
    assert "“13/02/2021”" in refusal(text + "¶13/02/2021,03/14/2021")
    assert "date_order_assumed" in codes(read(text.replace("/", ".")))


def test_stoppages_within_a_period(read):
    log = read(STOPPAGES, unit="d", since="2020-01-01", to="2020-01-21")
    group = log.groups[0]
    assert lives(log) == ([1, 5, 5], [10, 13])
    assert lives(group.repairs) == ([1, 2, 3], [])
    assert (group.up_time, group.down_time) == (34, 6)
    assert group.sample.mode.tolist() == ["motor", "seal", "seal", "", ""]
    events = group.events
    assert (events.assets, events.end.tolist()) == (("A", "B"), [16, 18])
    assert (events.asset.tolist(), events.age.tolist()) == ([0, 0, 1], [1, 6, 5])
    assert (log.reading.rows_used, log.reading.rows_merged) == (5, 2)


def test_without_a_period_the_clock_starts_at_the_first_restoration(read):
    group = read(STOPPAGES, unit="d").groups[0]
    assert lives(group.sample) == ([5], [3])
    assert lives(group.repairs) == ([1, 2, 3], [])
    assert (group.up_time, group.down_time) == (8, 1)
    assert group.events.ends_at_failure.tolist() == [True, False]


def test_stoppages_that_straddle_the_period(read):
    group = read(STOPPAGES, unit="d", since="2020-01-03", to="2020-01-07").groups[0]
    assert lives(group.sample) == ([3], [2])
    assert lives(group.repairs) == ([], [1])
    assert (group.up_time, group.down_time) == (5, 3)


def test_an_asset_with_no_stoppage_in_the_period_still_runs(read):
    assert lives(read(STOPPAGES, unit="d", since="2020-01-09", to="2020-01-12")) == ([1], [1, 3])


def test_only_the_last_stoppage_may_be_open(read, refusal):
    group = read(STOPPAGES + "¶B,2020-01-18,,", unit="d", to="2020-01-21").groups[0]
    assert (lives(group.sample), lives(group.repairs)) == (([5, 10], [10]), ([1, 2, 3], [3]))
    assert "row 7, column “Restored”" in refusal(STOPPAGES + "¶B,2020-01-01,,")


@pytest.mark.parametrize(
    "text",
    [
        "Машина;Дата отказа;Время отказа;Дата восстановления;Время восстановления¶"
        "А;01.02.2023;08:00;01.02.2023;10:30¶А;02.02.2023;23:00;03.02.2023;01:00",
        "Машина;Отказ;;Восстановление;¶;дата;время;дата;время¶"
        "А;01.02.2023;8:00;01.02.2023;10:30¶А;02.02.2023;23:00;03.02.2023;1:00",
        "Дата;Станок;Начало простоя;Окончание "
        "простоя¶01.02.2023;А;08:00;10:30¶02.02.2023;А;23:00;01:00",
        "Date,Start time,End time¶2023-02-01,8:00 AM,10:30 AM¶2023-02-02,11:00 PM,1:00 AM",
        "Дата отказа;Время отказа;Простой, мин¶01.02.2023;08-00;150¶02.02.2023;23-00;120",
        "Machine,Date,Time,Downtime (min)¶A,2023-02-01,08:00,150¶A,2023-02-02,23:00,120",
        "Дата;Время;Длительность простоя¶01.02.2023;08:00;2:30¶02.02.2023;23:00;2:00",
        "Дата отказа;Время восстановления, ч¶01.02.2023 08:00;2,5¶02.02.2023 23:00;2",
        "Насос;Остановка;Пуск¶1;01.02.23 08:00;01.02.23 10:30¶1;02.02.23 23:00;03.02.23 01:00",
        "Failed,Restored¶2023-02-01T08:00+03:00,2023-02-01T07:30Z¶2023-02-02T20:00Z,2023-02-02T22:00Z",
        "Failed,Restored,Duração¶2023-02-01 08:00,2023-02-01 10:30,2:30¶"
        "2023-02-02 23:00,2023-02-03 01:00,2:00",
    ],
)
def test_forms_of_one_stoppage_log(read, text):
    group = read(text).groups[0]
    assert (lives(group.sample), lives(group.repairs)) == (([36.5], []), ([2, 2.5], []))


def test_planned_stops(read):
    text = "Агрегат;Дата отказа;Вид¶А;01.02.2023;неплановый¶А;03.02.2023;плановый¶А;05.02.2023;"
    assert lives(read(text + "аварийный", unit="d"))[0] == [4]
    assert "doubtful_failures" in codes(read(text + "прочее"), "warning")
    log = read(text + "аварийный¶Б;02.02.2023;плановый", unit="d", since="2023-01-31")
    assert lives(log) == ([1, 4], [5])


def test_a_name_written_once_holds_for_the_rows_below(read, refusal):
    text = "Asset,Date¶A,2020-01-01¶,2020-01-03¶B,2020-01-02¶,2020-01-07"
    assert lives(read(text, unit="d")) == ([2, 5], [4])
    assert "row 3, column “Asset”" in refusal(text + "¶A,2020-01-09")


def test_odd_dates(read, refusal):
    days = "".join(f"¶A,2021-0{month}-01" for month in range(1, 7))
    log = read("Asset,Failure date" + days + "¶A,2012-04-01¶A,2021-03-01")
    assert [remark.row for remark in log.reading.suspicious] == [8, 9]
    assert "row 7: the end, 2020-01-12, is before" in refusal(
        STOPPAGES + "¶A,2020-01-15,2020-01-12,"
    )
    assert "“31.02.2020” is not a date" in refusal(STOPPAGES + "¶A,31.02.2020,2020-03-01,")
    assert "--from must be earlier" in refusal(STOPPAGES, since="2021-01-01", to="2020-01-01")
    assert "needs a status column" in refusal(DATED, failure="F")
    assert "apply to a log of dates" in refusal("time¶5", to="2020-01-01")
    assert "failed=Start" in refusal("Asset,Start,End¶A,2023-02-01,2023-03-01")


def test_events_by_age(read):
    log = read("asset,age,status¶07,30,1¶07,10,1¶07,30,1¶07,45,0¶7,20,0¶8,5,1")
    assert (log.reading.layout, lives(log)) == ("events_by_age", ([5, 10, 20], [15, 20]))
    events = log.groups[0].events
    assert (events.assets, events.end.tolist()) == (("07", "7", "8"), [45, 20, 5])
    assert (events.asset.tolist(), events.age.tolist()) == ([0, 0, 0, 2], [10, 30, 30, 5])
    assert events.ends_at_failure.tolist() == [False, False, True]
    assert {"zero_lives", "no_end_of_observation"} <= codes(log)


def test_a_meter_is_not_taken_for_lives_in_silence(read, refusal):
    rows = "".join(f"¶{asset},2023-0{n}-01,{100 * n}" for asset in "AB" for n in (1, 2, 3))
    text = "Машина,Дата отказа,Наработка" + rows
    assert "age=Наработка" in refusal(text)
    assert lives(read(text, column="age=Наработка"))[0] == [100] * 6


@pytest.mark.parametrize("seed", range(15))
def test_stoppages_agree_with_a_walk_through_every_hour(read, seed):
    random = np.random.default_rng(seed)
    since, until = 40, 260
    assets, starts = random.integers(3, size=30), random.integers(300, size=30)
    ends = starts + random.integers(1, 15, size=30)
    failures, suspensions, hours_down = [], [], 0
    for asset in set(assets.tolist()):
        own = assets == asset
        age = 0
        for hour in range(since, until + 1):
            is_down = ((starts[own] <= hour) & (hour < ends[own])).any()
            if age and (is_down or hour == until):
                (failures if is_down else suspensions).append(age)
            age = 0 if is_down else age + 1
            hours_down += is_down and hour < until

    def at(hour):
        return str(np.datetime64("2020-01-01T00:00") + np.timedelta64(int(hour), "h"))

    rows = (f"¶M{a},{at(s)},{at(e)}" for a, s, e in zip(assets, starts, ends, strict=True))
    group = read("asset,failed,restored" + "".join(rows), since=at(since), to=at(until)).groups[0]
    assert lives(group.sample) == (sorted(failures), sorted(suspensions))
    assert group.down_time == hours_down
    assert group.events.end.sum() == group.up_time == 3 * (until - since) - hours_down


def test_a_doubtful_asset_column_is_made_known(read):
    log = read("ID,Failure date¶71,2020-01-01¶75,2020-01-03¶78,2020-01-07", unit="d")
    assert (lives(log), "one_asset" in codes(log)) == (([2, 4], []), True)
    rows = "¶A,1,2020-01-01¶A,2,2020-01-02¶A,1,2020-01-05"
    assert "role_assumed" in codes(read("Machine,Serial number,Failure date" + rows), "warning")
