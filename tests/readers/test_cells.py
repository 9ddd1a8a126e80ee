"""Single cells: numbers, lives, dates, units and status words."""

import datetime as dt
import math
import random

import numpy as np
import pytest

from relstats.messages import InputError, Place
from relstats.readers.date_arrays import read_dates
from relstats.readers.dates import parse_date, read_date
from relstats.readers.lives import read_life
from relstats.readers.numbers import parse_number, require_number
from relstats.readers.status_words import status_meaning
from relstats.readers.unit_words import split_header
from relstats.readers.vocabulary import phrases, words_of


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1 241,8", 1241.8),
        ("1\xa0241\u202f000", 1241000),
        ("1,241.8", 1241.8),
        ("1.241,8", 1241.8),
        ("1,241,000", 1241000),
        ("1'241.5", 1241.5),
        ("0,125", 0.125),
        ("1.234", 1.234),
        ("2e-5", 2e-5),
        ("1,5E+03", 1500),
        ("1,5·10^-3", 0.0015),
        ("2×10⁻⁶", 2e-6),
        ("−3", -3),
        ("90%", 0.9),
        ("99,5 %", 0.995),
        *((bad, None) for bad in ["25O", "1,234", "12 34", "1.2.3", "1_000", "nan", "1e999", "."]),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == (None if number is None else pytest.approx(number, rel=1e-15))


def test_a_number_that_reads_two_ways_is_settled_or_refused():
    assert (parse_number("1,234", "comma"), parse_number("1,234", "point")) == (1.234, 1234)
    with pytest.raises(InputError, match=r"row 3.*1234 or 1\.234"):
        require_number("1,234", Place(row=3))


@pytest.mark.parametrize(
    ("text", "limits", "unit"),
    [
        ("1200+", (1200, math.inf), None),
        ("> 900", (900, math.inf), None),
        ("свыше 900 ч", (900, math.inf), "h"),
        ("900 и более", (900, math.inf), None),
        ("понад 900", (900, math.inf), None),
        ("<150", (0, 150), None),
        ("до 150", (0, 150), None),
        ("150–300", (150, 300), None),
        ("150 - 300 km", (150, 300), "km"),
        ("от 1,5 до 3", (1.5, 3), None),
        ("св. 150 до 300", (150, 300), None),
        ("150 to 300", (150, 300), None),
        ("150...300", (150, 300), None),
        ("(150; 300]", (150, 300), None),
        ("1e-3", (0.001, 0.001), None),
        ("26:30:00", (26.5, 26.5), "h"),
        ("2 days 06:00:00", (54, 54), "h"),
        ("2 ч 30 мин", (2.5, 2.5), "h"),
        ("1h30m", (1.5, 1.5), "h"),
    ],
)
def test_lives(text, limits, unit):
    life = read_life(text, "point")
    assert (life[:2], life.scale and life.scale.unit) == (limits, unit)


@pytest.mark.parametrize("text", ["about 5", "5 or so", "1-2-3", "5 km 3 h", "10:75", "5+3", "P-1"])
def test_what_is_no_life(text):
    assert read_life(text, "point") is None


@pytest.mark.parametrize(
    "cell",
    [
        "2023-03-15 14:30",
        "2023-03-15T14:30:00",
        "2023-03-15 14.30",
        "15.03.2023 14:30",
        "15.03.23 г. 14.30",
        "14:30 15.03.2023",
        "3/15/2023 2:30 PM",
        "2023/3/15 14:30",
        "15-Mar-23 14:30",
        "Wednesday, March 15th, 2023 at 2:30 pm",
        "15 марта 2023 г. в 14:30",
        "середа, 15 березня 2023 р. 14:30",
        "202303151430",
        45000 + 14.5 / 24,
    ],
)
def test_dates(cell):
    assert parse_date(cell) == dt.datetime(2023, 3, 15, 14, 30)


@pytest.mark.parametrize(
    "cell", ["31.02.2023", "03/04/2023", "March 2023", 2023.0, "2023-03-15 25:00"]
)
def test_what_is_no_certain_date(cell):
    assert parse_date(cell) is None


@pytest.mark.parametrize(
    ("header", "language", "scale"),
    [
        ("Life (h)", None, ("h", 1)),
        ("life_days", None, ("d", 1)),
        ("Cycles to failure", None, ("cycles", 1)),
        ("Life, 10^3 cycles", None, ("cycles", 1000)),
        ("Life (kcycles)", None, ("cycles", 1000)),
        ("Наработка, тыс. км", "ru", ("km", 1000)),
        ("Наработка, м/час", "ru", ("h", 1)),
        ("Наработка в часах", "ru", ("h", 1)),
        ("Ресурс, год", "ru", ("y", 1)),
        ("Ресурс, год", "uk", ("h", 1)),
        ("Наработка за 2023 год", "ru", (None, 1)),
        ("Час роботи", "uk", (None, 1)),
        ("Наработка с начала эксплуатации", "ru", (None, 1)),
        ("S/N", None, (None, 1)),
        ("F/S", None, (None, 1)),
    ],
)
def test_units_in_headers(header, language, scale):
    assert split_header(header, language)[1] == scale


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("ТЕХНИЧЕСКИЕ НЕПЛАНОВЫЕ", "failed"),
        ("технические плановые", "planned"),
        ("неисправен", "failed"),
        ("исправен", "survived"),
        ("не отказал", "survived"),
        ("нет отказа", "survived"),
        ("oткaз", "failed"),  # with a Latin o and a
        ("Failed (bearing)", "failed"),
        ("No failure found", "survived"),
        ("not yet failed", None),
        ("removed before failure", None),
        ("отказ не подтверждён", None),
        ("F?", None),
        ("K7", None),
        ("2", None),
    ],
)
def test_status_words(text, meaning):
    assert status_meaning(text) == meaning


@pytest.mark.parametrize("section", ["headers", "status", "units", "rows", "months", "bounds"])
def test_every_entry_of_the_word_files_can_match(section):
    for phrase in phrases(section):
        bare = tuple(word.rstrip("*") for word in phrase.words)
        assert words_of(" ".join(bare)) == bare
        assert not any(word.endswith("*") and len(word) < 3 for word in phrase.words)


def test_dates_read_as_an_array_agree_with_those_read_singly():
    chance = random.Random(1)
    forms = [
        "{2}-{1:02}-{0:02}T{3:02}:{4:02}:{4:02}",
        "{0:02}.{1:02}.{2} {3}:{4:02}",
        "{1}/{0}/{5:02}",
    ]
    limits = [(0, 32), (0, 14), (1895, 2105), (0, 25), (0, 61), (0, 99)]
    cells = [
        chance.choice(forms).format(*(chance.randint(*ends) for ends in limits))
        for _ in range(3000)
    ]
    singly = np.array([read_date(cell) or (None, None, None) for cell in cells], float)
    assert 0.5 < np.isfinite(singly[:, 0]).mean() < 0.9
    np.testing.assert_array_equal(read_dates(cells, False), singly)
