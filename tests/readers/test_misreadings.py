"""Tables that parse but invite a wrong reading. Each is read right, refused, or warned of."""

import pytest

from tests.readers.seen import codes, lives


@pytest.mark.parametrize(
    "text",
    [
        "N;Наработка¶1;10¶2;25¶3;30",
        "Number,Hours,Status¶1,10,F¶2,25,F¶3,30,F",
        "Unit,Hours¶1,10¶2,25¶3,30",
        "Serial,Hours,Repair count¶A,10,2¶B,25,1¶C,30,4",
        "Specimen,Frequency (Hz),Cycles to failure¶a,30,10¶b,30,25¶c,30,30",
        "Образец;Частота вращения, об/мин;Наработка¶1;1500;10¶2;1500;25¶3;1500;30",
        "Образец;σ, МПа;N, циклов¶1;300;10¶2;300;25¶3;300;30",
        "Failure no.,Cumulative time,Time between failures¶1,10,10¶2,35,25¶3,65,30",
        "№;Наработка¶1;10¶2;25¶3;30¶;65¶Тср;21,7¶σ;10,4",
    ],
)
def test_other_numbers_are_neither_counts_nor_lives(read, text):
    assert lives(read(text)) == ([10, 25, 30], [])


@pytest.mark.parametrize(
    "header", ["Изделий, шт.", "Кол-во, шт", "Количество изделий", "Отказало изделий", "Pieces"]
)
def test_counts_of_units(read, header):
    log = read(f"Наработка;{header}¶10;2¶25;1¶30;2")
    assert (lives(log), codes(log, "warning")) == (([10, 10, 25, 30, 30], []), set())


@pytest.mark.parametrize(
    "text",
    [
        "Hours;Status¶10;0¶20;1¶30;0¶¶Note: 0 = failed, 1 = still running",
        "Hours;Status¶10;0¶20;1¶30;0¶¶Note: 1 = censored",
        "Состояние: 0 - отказ, 1 - работает¶Наработка;Состояние¶10;0¶20;1¶30;0",
        "Линия 1 - работает¶Наработка;Состояние¶10;1¶20;0¶30;1",
    ],
)
def test_a_legend_in_a_title_or_a_footnote(read, text):
    assert lives(read(text)) == ([10, 30], [20])


@pytest.mark.parametrize(
    ("text", "failures", "unit"),
    [
        ("Time (days)¶10¶25", [10, 25], "d"),
        ("Образец;N·10⁻³, циклов¶а;1,5¶б;2", [1500, 2000], "cycles"),
        ("Unit,Time to failure (mm:ss)¶A,10:30¶B,20:00", [10.5, 20], "min"),
        ("Unit,Time to failure (hh:mm:ss)¶A,10:30¶B,20:00:00", [10.5, 20], "h"),
    ],
)
def test_units_that_the_header_gives(read, text, failures, unit):
    log = read(text)
    assert (lives(log), log.unit) == ((failures, []), unit)


@pytest.mark.parametrize("filler", ["9999-12-31", "31.12.2099", "01.01.0001", "00.00.0000 0:00"])
def test_a_filler_is_no_date(read, filler):
    text = f"Serial,Installed,Failed¶A,2023-01-01,2023-01-21¶B,2023-01-16,{filler}"
    assert lives(read(text, unit="d")) == ([20], [5])


@pytest.mark.parametrize(
    "text",
    [
        "Агрегат;Дата отказа¶Н1;01.01.2023¶-//-;11.01.2023¶То же;16.01.2023",
        "Asset,Date,Failure¶A,2023-01-01,1¶A,2023-01-05,0¶A,2023-01-11,1¶A,2023-01-16,1",
        "Дата;Агрегат;Начало;Конец¶01.01.2023;К;8.00;12.30¶11.01.2023;К;12.30;14.00¶"
        "16.01.2023;К;14.00;15.45",
        "Агрегат;Дата отказа;Дата пуска¶К;01.01.2023;02.01.2023¶К;12.01.2023;13.01.2023¶"
        "К;18.01.2023;",
    ],
)
def test_forms_of_two_lives_between_stoppages(read, text):
    assert lives(read(text, unit="d")) == ([5, 10], [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Hours,Cumulative failures¶100,2¶200,5¶300,9¶400,10", "running total"),
        ("Hours,Cumulative failures¶24,2¶168,5¶500,9", "running total"),
        ("Интервал;Накопленное число отказов¶0-10;2¶10-20;5¶20-30;9", "running total"),
        ("t, ч;P(t)¶100;0,98¶200;0,95¶300;0,9¶400;0,8", "curve"),
        ("Время;Число отказов нарастающим итогом¶10;2¶20;5¶30;9¶40;10", "running total"),
        ("Время;Число работоспособных изделий¶0;100¶100;90¶200;85", "still working"),
        ("Pipe,Installed,Failed¶A,1980,2001¶B,1990,2005¶C,1975,2010", "their differences"),
        ("Asset,Failed¶A,23-01-15¶A,23-02-20¶A,23-03-25", "year first"),
        ("Наработка;Статус¶100;В¶200;О¶300;В", "is not known"),
        ("Образец;lg N, циклов¶а;4,2¶б;4,5", "no column was recognised"),
        (
            "Asset,Status,Actual Start,Actual Finish¶P,CLOSE,2023-01-10,2023-01-11¶"
            "P,COMP,2023-01-20,2023-01-21",
            "If each row is a stoppage",
        ),
    ],
)
def test_refusals(refusal, text, words):
    assert words in refusal(text)


def test_the_named_option_settles_a_refusal(read):
    curve = "Hours,Wear¶10,2¶20,5¶30,9¶40,10"
    assert lives(read(curve, column={"time": "Hours"})) == ([10, 20, 30, 40], [])
    dated = "Asset,Failed¶A,23-01-15¶A,23-01-20¶A,23-01-25"
    assert lives(read(dated, dates="dmy", unit="d")) == ([1826, 1827], [])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("N;Наработка¶1;10¶2;25¶4;30¶7;12", "count_assumed"),
        ("Unit,Weight,Hours¶A,12,10¶B,14,25¶C,12,30", "count_assumed"),
        ("Serial,Hours,Repair count¶A,10,2¶B,25,1¶C,30,4", "column_unused"),
        ("Hours,Number of failures¶100,2¶200,5¶300,3¶400,1", "times_on_a_grid"),
        ("Pump,Start,End¶A,100,600¶B,2000,2300", "readings_or_lives"),
        ("На испытание поставлено 20 изделий¶Наработка¶10¶25¶30", "survivors_outside_table"),
        ("Unit;Hours¶A;10¶B;25¶¶The other 16 ran for 1000 h", "survivors_outside_table"),
        ("№;Наработка;Состояние¶1;10;отказ¶2;25;отказ¶3-20;30;работает", "suspicious_rows"),
        ("Hours¶100¶9999999¶300¶250¶120", "suspicious_rows"),
        ("Serial,Installed,Failed¶A,2023-01-01,2203-01-21", "suspicious_rows"),
        ("Unit,Life (min)¶A,10:30¶B,20:00", "clock_assumed"),
        ("Hours,Reason for removal¶10,worn¶25,convenience¶30,crack", "status_overlooked"),
        ("Serial,Hours,Status¶A,10,¶B,25,", "status_empty"),
        ("Asset,Failed¶P-101,2023-01-01¶P101,2023-01-11", "names_alike"),
        ("Asset;Failed¶A;2023-01-01¶B;2023-01-02¶A, B;2023-01-11", "names_listed"),
        ("Asset,Date,State¶A,2023-01-01,down¶A,2023-01-02,up", "doubtful_failures"),
        ("Asset,Date,Planned¶A,2023-01-01,no¶A,2023-01-02,yes", "doubtful_failures"),
        ("Asset,Failed,Status¶A,2023-01-01,Closed¶A,2023-01-02,Cancelled", "doubtful_failures"),
        (
            "Насос;Дата пуска;Дата остановки;Причина¶1;1.1.23;21.1.23;ГТМ¶2;1.1.23;15.1.23;клин",
            "doubtful_failures",
        ),
    ],
)
def test_warnings(read, text, code):
    assert code in codes(read(text), "warning")


@pytest.mark.parametrize(
    "text",
    [
        "3 units tested¶Hours¶10¶25¶30",
        "Tested 12.03.2023 at 85 C¶Hours¶10¶25¶30",
        "Hours,Number of failures¶50,2¶150,5¶250,3¶350,1",
        "Hours,Operator code¶10,101¶20,102¶30,103¶40,104",
        "Hours,Cumulative failures¶24,1¶168,2¶500,3",
        "From,To,Failures,Cumulative failures¶0,10,2,2¶10,20,5,7¶20,30,3,10",
        "Left,Right,Serial¶100,600,A¶200,300,B",
    ],
)
def test_sound_tables_get_no_warning(read, text):
    assert codes(read(text), "warning") == set()
