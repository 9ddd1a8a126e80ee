"""Tables of lives and intervals in the forms that people keep them."""

import pandas as pd
import pytest

from relstats.readers import EmptyLogError, ReadOptions, read_log
from relstats.readers.preview import preview_log
from tests.readers.seen import codes, lives

TWO_AND_ONE = [
    "time,status¶10,F¶20,S¶30,F",
    "time status¶10 F¶20 S¶30 F",
    "Time to failure Censored¶10 0¶20 1¶30 0",
    "time    status¶  10    F¶  20    S¶  30    F",
    "| time | status |¶|---|---|¶| 10 | F |¶| 20 | S |¶| 30 | F |",
    "sep=|¶time|status¶10|F¶20|S¶30|F",
    '"time,status"¶"10,F"¶"20,S"¶"30,F"',
    "time,failed¶10,1¶20,0¶30,1",
    "time,Censored¶10,0¶20,1¶30,0",
    "time,Not censored¶10,1¶20,0¶30,1",
    "Наработка;Работоспособен¶10;нет¶20;да¶30;нет",
    "Наработка;Примечание¶10;¶20;снят с испытаний¶30;",
    "Number in State,State F or S,State End Time,Subset ID¶1,F,10,A¶1,S,20,A¶1,F,30,A",
    "time,Censored¶10,¶20,yes¶30,",
    "time,Failed¶10,x¶20,¶30,x",
    "time,failed,censored¶10,1,0¶20,0,1¶30,1,0",
    "time,Status (1=censored)¶10,0¶20,1¶30,0",
    "time,Result¶10,Failed (seal)¶20,No failure¶30,broken",
    "time,mode¶10,wear¶20,¶30,crack",
    "Наработка;Отказ¶10;да¶20;нет¶30;да",
    "Наработка;Причина снятия¶10;неплановая замена¶20;плановая замена¶30;отказ",
    "Tempo,Estado¶10,F¶20,S¶30,F",
    "10,F¶20,S¶30,F",
    "life¶10¶20+¶30",
    "failures,right censored¶10,20¶30,",
    "Time to failure,Suspension time¶10,20¶30,",
    "Отказы;Приостановки¶10;20¶30;",
    "event time,censor code,number of events¶10,F,1¶20,C,1¶30,F,1",
    "X,C,N¶10,0,1¶20,1,1¶30,0,1",
    "failures,number of failures,right censored,number of right censored¶10,1,20,1¶30,1,,",
    "Наработка;10;20;30¶Состояние;отказ;работает;отказ",
    "№;t;Статус;№;t;Статус¶1;10;F;3;30;F¶2;20;S;;;",
    "ID,Age,Status¶1,10,1¶2,20,0¶3,30,1",
    "# exported¶time,status¶10,F¶# checked¶20,S¶time,status¶30,F¶¶Mean,20",
    "Life (h),status¶h,¶10,F¶20,S¶30,F",
    "Наработка;Состояние¶Life;Status¶10;отказ¶20;работает¶30;отказ",
    "Цех;Наработка;Состояние¶Январь;;¶1;10;отказ¶1;20;работает¶Итого по цеху;30;¶2;30;отказ",
    "Cause,time,status¶Total loss of power,10,F¶,20,S¶Max load,30,F",
    ",time,status¶0,10,F¶1,20,S¶2,30,F¶3,,¶4,,",
]


@pytest.mark.parametrize("text", TWO_AND_ONE)
def test_forms_of_one_sample(read, text):
    assert lives(read(text)) == ([10, 30], [20])


@pytest.mark.parametrize(
    "text",
    [
        "lower,upper,count¶0,100,2¶100,200,1¶200,,1",
        "from,to,failures¶,100,2¶100,200,1¶200,inf,1",
        "Интервал, ч;Число отказов;Накопленная частота¶0-100;2;2¶100-200;1;3¶свыше "
        "200;1;4¶Итого;4;",
        "Границы;до 100;100–200;более 200¶Число изделий;2;1;1",
        "Наработка;;Число отказов¶от;до;¶0;100;2¶100;200;1¶200;;1",
        "0,100,2¶100,200,1¶200,,1",
        "0-100;100-200;200+¶2;1;1",
        "Intervalo;Fallos¶0-100;2¶100-200;1¶>200;1",
    ],
)
def test_forms_of_one_interval_table(read, text):
    log = read(text)
    assert (log.reading.layout, lives(log)) == ("intervals", ([(0, 100)] * 2 + [(100, 200)], [200]))


def test_suspensions_counted_by_interval_run_to_its_middle(read):
    log = read("from,to,failed,suspended¶0,100,1,2¶100,200,0,1")
    assert lives(log) == ([(0, 100)], [50, 50, 150])
    assert "suspended_at_midpoint" in codes(log)


@pytest.mark.parametrize(
    "text",
    [
        "115 232 328 368¶404 421 457",
        "Наработка до отказа, ч¶115 232 328 368¶404 421 457",
        "Bearing life test data¶115 232 328 368¶404 421 457",
        "115,232,328,368¶404,421,457",
        "115, 232, 328, 368, 404, 421, 457",
        "Life;;;¶115;328;404;457¶232;368;421;",
        "1;115¶2;232¶3;328¶4;368¶5;404¶6;421¶7;457",
        "time¶115¶232¶328¶368¶404¶421¶457¶2325",
    ],
)
def test_bare_numbers(read, text):
    assert lives(read(text)) == ([115, 232, 328, 368, 404, 421, 457], [])


@pytest.mark.parametrize(
    ("text", "failures", "unit"),
    [
        ("Наработка, ч¶364¶1241,8", [364, 1241.8], "h"),
        ("364,5¶1241,8", [364.5, 1241.8], None),
        ("Пробег, км¶93 404¶115 232", [93404, 115232], "km"),
        ("Наработка, тыс. км¶12,5¶22,6", [12500, 22600], "km"),
        ("Distance (1000 km)¶5", [5000], "km"),
        ("Kilocycles¶5", [5000], "cycles"),
        ("time,unit¶90,min¶2,h¶3,h", [1.5, 2, 3], "h"),
        ("Режим;Наработка¶Средняя;1¶Малая;2¶Средняя;3", [1, 2, 3], None),
        ("Level,time¶Min,1¶Average,2¶Max,4", [1, 2, 4], None),
        ("Asset,time¶A,1¶B,3¶Mean,2", [1, 3], None),
        ("Lab,time¶A,1¶B,3¶Total,4¶Mean,2", [1, 3], None),
        ("Time (days)¶5", [5], "d"),
        ("Time, days¶5¶7", [5, 7], "d"),
        ("Repair time (h)¶1¶3.5", [1, 3.5], "h"),
        ("Duration¶1:15:00¶26:30:00", [1.25, 26.5], "h"),
        ("life¶12 h¶2 days¶90 min", [1.5, 12, 48], "h"),
        ("time,unit¶12,h¶2,d", [12, 48], "h"),
        ('time,status¶850,F¶"1,241",F', [850, 1241], None),
        ("time;status¶850,5;F¶1.241;F", [850.5, 1241], None),
        ("time;status¶1,241;F¶2,85;F", [1.241, 2.85], None),
        ("Ресурс, год;Состояние¶10;отказ", [10], "y"),
        ("Ресурс, год;Стан¶10;відмова", [10], "h"),
    ],
)
def test_numbers_and_their_unit(read, text, failures, unit):
    log = read(text)
    assert (lives(log)[0], log.unit) == (failures, unit)


def test_units_are_converted_and_overridden(read):
    assert lives(read("Life (days)¶2", unit="h"))[0] == [48]
    assert lives(read("time¶7200", input_unit="s", unit="часы"))[0] == [2]
    assert lives(read("from,to (days),count¶1,2,1", unit="h"))[0] == [(24, 48)]
    assert "unit_overridden" in codes(read("Life (days)¶2", input_unit="h"), "warning")
    assert "unit_assumed" in codes(read("time¶2", unit="d"), "warning")


@pytest.mark.parametrize(
    ("text", "words", "option", "expected"),
    [
        ("time;status¶1.241;F¶850;S", "--decimal", {"decimal": "comma"}, ([1241], [850])),
        ("120,1¶250,0", "--separator", {"separator": "comma"}, ([120], [250])),
        ("Ресурс, год¶10", "--input-unit", {"input_unit": "y"}, ([10], [])),
        ("time,status¶1,K7¶2,S", "--failure", {"failure": "k7"}, ([1], [2])),
        ("time,status¶1,F¶2,", "--failure", {"failure": "F"}, ([1], [2])),
        ("time,status¶1,C¶2,S", "--failure", {"failure": "C"}, ([1], [2])),
        ("time,status¶1,2¶2,1", "--failure", {"failure": 2}, ([1], [2])),
        ("time,Falha¶5,1¶7,0¶9,1", "status=Falha", {"column": "status=Falha"}, ([5, 9], [7])),
        ("time,Lab¶5,1¶7,0¶9,1", "status=", {"column": "status="}, ([5, 7, 9], [])),
        ("Life A,Life B¶1,4¶3,2", "time=Life A", {"column": "time=Life B"}, ([2, 4], [])),
        ("1001;50¶1002;20¶1005;70", "--column", {"column": "time=B"}, ([20, 50, 70], [])),
        ("life¶10¶20¶5 days", "--input-unit", {"input_unit": "h"}, ([10, 20, 120], [])),
        (
            "start,stop,event¶0,5,1¶2,9,0",
            "entry=",
            {"column": ["entry=start", "time=stop"]},
            ([5], [9]),
        ),
        (
            "Machine,Operating hours,Number of failures¶A,10,2¶B,20,1",
            "count=",
            {"column": "count=Number of failures"},
            ([10, 10, 20], []),
        ),
    ],
)
def test_an_ambiguous_table_is_refused_with_the_option_that_settles_it(
    read, refusal, text, words, option, expected
):
    assert words in refusal(text)
    assert lives(read(text, **option)) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time¶120¶340¶-15", "row 4, column “time”: “-15”"),
        ("time,status¶abc,F¶100,F¶120,S", "row 2, column “time”: “abc”"),
        ("time,status¶100,F¶¶25O,F", "row 4, column “time”: “25O”"),
        ("time,status¶100,F¶,F", "row 3, column “time”: the cell is empty"),
        ("time¶100¶200¶n/a", "“n/a”"),
        ("25O¶100¶200", "row 1"),
        ("time,status¶100+,F¶5,F", "Correct one"),
        ("time,count¶100,1.5", "“1.5” is not a count"),
        ("time,entry¶100,150", "observation begins after"),
        ("lower,upper,count¶200,100,1", "before its start"),
        ("Life (h)¶10¶5 km", "“5 km”"),
        ("time,status¶1241,1,0¶5,1", "more cells than the header"),
        ("time,status¶100,F¶200,S¶¶hours,state¶300,F", "another table begins in row 5"),
        ('time,status,notes¶100,F,"stray¶200,S,x¶300,F,y', "row 2: a quotation mark"),
        ("№;Наработка¶Отказавшие;¶1;10¶Работающие;¶2;20", "looks like a heading"),
        ("time,number at risk¶10,50¶20,41¶30,28", "still working"),
        ("Наработка;Число изделий;Из них отказало¶100;10;2¶200;8;3", "“Из них отказало”"),
        ("time,Notes¶10,crack¶20,still running¶30,wear", "“Notes” may tell"),
        ("Year,Failures¶2019,3¶2020,5¶2021,2", "no column was recognised"),
        ("Month,Failures¶Jan,3¶Feb,5", "no column was recognised"),
        ("Date,Failures¶2020-01-01,3¶2020-01-05,0", "counts failures by date"),
        ("Наработка, ч: 115; 232; 328; 368", "a title and a number"),
        ("Interval,Count¶0-100,3¶¶Did not fail at all,12", "row 4"),
        ("System,Time,Event¶1,1,1¶1,3,1¶1,5,0¶2,2,1¶2,4,1¶2,6,0", "age=Time"),
        ("time,count¶10,0", "every count is 0"),
    ],
)
def test_bad_rows_stop_the_run(refusal, text, words):
    assert words in refusal(text)


def test_skipped_rows_are_counted_and_listed(read, refusal):
    text = "time,status¶10,F¶" + "x,F¶" * 7 + "20,S¶30,K7¶" + "40,F¶" * 7 + "Total,100"
    assert "8 rows cannot be used" in refusal(text)
    log = read(text, skip_bad_rows=True)
    assert [remark.row for remark in log.reading.left_out] == [*range(3, 10), 11, 19]
    assert (log.reading.rows_used, log.reading.rows_left_out) == (9, 9)
    assert log.reading.left_out[-2].cells == "30 | K7"
    assert "8 bad rows" in next(n.text for n in log.notes if n.code == "bad_rows_skipped")


def test_a_form_with_everything_around_its_table(read):
    log = read(
        "Отчёт о наработке;;¶Цех:;№ 5;¶Дата:;01.02.2024;¶;;¶№;Наработка;Состояние¶;ч;¶1;2;3¶"
        "1;100;отказ¶2;200;работает¶3;300;отказ¶Всего;600;¶;;¶Составил: механик;;12.03.2024¶"
        "* по данным журнала;;"
    )
    assert (lives(log), log.unit) == (([100, 300], [200]), "h")
    assert log.groups[0].rows.tolist() == [8, 9, 10]
    assert [remark.row for remark in log.reading.left_out] == [7, 11, 13, 14]


def test_filters_groups_and_modes(read, refusal):
    text = "Site,Model,time,event¶N,b,1,DBE¶N,A,2,OTB¶N,a ,3,¶S,A,oops,DBE¶N,A,5,DBE"
    log = read(text, where="site=n", by="Model", failure=["DBE", "OTB"])
    assert [(group.name, lives(group.sample)) for group in log.groups] == [
        ("A", ([2, 5], [3])),
        ("b", ([1], [])),
    ]
    assert log.groups[0].sample.mode.tolist() == ["OTB", "", "DBE"]
    assert log.reading.rows_filtered == 1
    assert "Did you mean “Model”" in refusal(text, by="Modle", where="Site=N", failure="DBE")
    assert "no row has the value “W”" in refusal(text, where="Site=W")
    assert "Did you mean “DBE”" in refusal(text, failure="DBF")


def test_a_filter_matches_whole_values(read):
    log = read("Наработка;Вид¶1;плановые¶2;неплановые", where="Вид=плановые", column="status=")
    assert lives(log) == ([1], [])


def test_duplicates_are_flagged_but_ties_are_not(read):
    assert not read("time,status¶5,F¶5,F").reading.suspicious
    log = read("№,S/N,Life¶1,007,5¶2,7,5¶3,007,5")
    assert [(r.row, str(r.reason)) for r in log.reading.suspicious] == [
        (4, "The row repeats row 2.")
    ]


def test_a_header_alone_is_an_empty_log(read):
    with pytest.raises(EmptyLogError):
        read("time,status")


def test_data_frames():
    frame = pd.DataFrame(
        {"Life": pd.to_timedelta(["10h", "20h", "30h"]), "Failed": [True, False, True]}
    )
    assert lives(read_log(frame)) == ([10, 30], [20])
    assert lives(read_log(pd.Series([3, 1.5]))) == ([1.5, 3], [])
    dated = pd.DataFrame(
        {
            "installed": pd.to_datetime(["2020-01-01"] * 2),
            "failed": pd.to_datetime(["2020-01-03", None]),
        }
    )
    assert lives(read_log(dated, ReadOptions(until="2020-01-11", unit="d"))) == ([2], [10])


def test_the_preview_shows_a_table_that_cannot_be_read(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("Report\n\nTag,Hours,State\nA,10,K7\nB,20,S\n")
    preview = preview_log(path)
    assert (preview.header_rows, preview.layout, preview.log) == ((3,), "lives", None)
    assert [column.role for column in preview.columns] == ["asset", "time", "status"]
    assert preview.columns[2].values == ("K7", "S")
    assert preview.rows[0] == (4, ("A", "10", "K7"))
    assert "K7" in str(preview.problem)
    assert lives(preview_log(path, ReadOptions(failure=["K7"])).log) == ([10], [20])
    assert "no such file" in str(preview_log(tmp_path / "none.csv").problem)
