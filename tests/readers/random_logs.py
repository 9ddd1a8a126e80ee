"""Random logs whose right reading is known, written in random spellings."""

import csv
import datetime as dt
import io
from dataclasses import dataclass, field

import xlsxwriter

WORDS = {
    "en": {
        "title": ["Failure log", "Pump life test, 2023", "Plant 2: operating time report"],
        "number": ["No.", "#"],
        "asset": ["Asset", "Equipment", "S/N", "Machine ID", "serial_number"],
        "time": ["Life (h)", "Time to failure, hours", "Operating hours", "TTF [h]", "life_hrs"],
        "age": ["Age (h)", "Hour meter", "Cumulative hours"],
        "status": ["Status", "State", "Event"],
        "outcomes": [("F", "S"), ("failed", "running"), ("Failure", "Censored"), ("1", "0")],
        "interval": ["Interval, h", "Life range (hours)"],
        "count": ["Count", "Number of failures", "Frequency"],
        "start": ["Installed", "Install date", "Date in service", "CommissioningDate"],
        "failed": ["Failed", "Failure date", "Date of failure", "failed_at"],
        "restored": ["Restored", "Repaired at", "Back in service"],
        "remark": ["Remarks", "Notes"],
        "remarks": ["", "", "checked, no leaks", 'see "form 2"; late', "Total overhaul"],
        "total": ["Total", "Sum:"],
        "footer": ["* from the shift log", "Prepared by: the planner"],
        "months": "Jan February Mar April May June Jul August Sept October Nov December",
        "encodings": ["cp1252"],
    },
    "ru": {
        "title": ["Журнал отказов", "Наработка насосов за 2023 год"],
        "number": ["№ п/п", "№"],
        "asset": ["Оборудование", "Зав. № машины", "Агрегат", "Инв. номер"],
        "time": ["Наработка, ч", "Наработка до отказа (час)", "Время работы, ч", "НАРАБОТКА_Ч"],
        "age": ["Показания счётчика, ч", "Наработка с начала эксплуатации, моточас"],
        "status": ["Состояние", "Статус", "Событие"],
        "outcomes": [
            ("отказ", "приостановка"),
            ("Неисправен", "Исправен"),
            ("отказал", "не отказал"),
        ],
        "interval": ["Интервал наработки, ч", "Границы интервалов, ч"],
        "count": ["Число отказов", "Кол-во", "Частота"],
        "start": ["Дата установки", "Дата ввода в эксплуатацию", "Установлен"],
        "failed": ["Дата отказа", "Дата выхода из строя", "Отказ"],
        "restored": ["Дата восстановления", "Окончание ремонта", "Дата устранения отказа"],
        "remark": ["Примечание"],
        "remarks": ["", "", "осмотр, без замечаний", "см. акт; позже", "Средний ремонт"],
        "total": ["Итого", "ВСЕГО:"],
        "footer": ["* по данным сменного журнала", "Составил: механик цеха"],
        "months": "января фев марта апреля мая июня июля авг сентября октября ноября декабря",
        "encodings": ["cp1251", "cp866", "koi8-r"],
    },
    "uk": {
        "title": ["Журнал відмов", "Напрацювання насосів за 2023 рік"],
        "number": ["№ з/п"],
        "asset": ["Обладнання", "Об’єкт", "Серійний номер"],
        "time": ["Напрацювання, год", "Наробіток до відмови (год)", "Час роботи, год."],
        "age": ["Показання лічильника, год", "Сумарне напрацювання, мотогодин"],
        "status": ["Стан", "Подія"],
        "outcomes": [("відмова", "працює"), ("Несправний", "Справний")],
        "interval": ["Інтервал напрацювання, год", "Межі інтервалів, год"],
        "count": ["Кількість відмов", "Кількість"],
        "start": ["Дата встановлення", "Дата введення в експлуатацію"],
        "failed": ["Дата відмови", "Відмова"],
        "restored": ["Дата відновлення", "Закінчення ремонту"],
        "remark": ["Примітка"],
        "remarks": ["", "", "огляд, без зауважень", "див. акт; пізніше"],
        "total": ["Разом", "Усього"],
        "footer": ["* за даними змінного журналу", "Склав: механік цеху"],
        "months": "січня лютого бер квітня травня червня липня серпня вересня жовт листопада "
        "грудня",
        "encodings": ["cp1251"],
    },
}
DATE_FORMS = [
    "{0:%Y-%m-%d %H:%M}",
    "{0:%Y-%m-%dT%H:%M:%S}",
    "{0:%d.%m.%Y %H:%M}",
    "{0:%d.%m.%y} {0.hour}:{0:%M}",
    "{0:%d/%m/%Y %H:%M}",
    "{0.month}/{0.day}/{0.year} {0:%I:%M} {half}",
    "{0.day} {month} {0.year} {0:%H:%M}",
]
# The 28th shows the order of day and month.
START = dt.datetime(2021, 3, 28)
END = START + dt.timedelta(hours=30_000)


@dataclass
class Truth:
    """Columns by role, and the lives in hours that they stand for."""

    layout: str
    columns: dict
    failures: list
    suspensions: list
    options: dict = field(default_factory=dict)


def at(hours):
    return START + dt.timedelta(hours=hours)


def random_truth(random):
    size = random.randint(4, 25)
    failed = [True] + [random.random() < 0.7 for _ in range(size - 1)]
    layout = random.choice(["lives", "intervals", "dated_lives", "stoppages", "events_by_age"])
    names = [random.choice(["P-{}", "{:04}"]).format(n + 11) for n in range(size)]
    if layout == "intervals":
        counts = [random.randint(1, 9) for _ in range(size)]
        limits = [(150 * n, 150 * n + 150) for n in range(size)]
        failures = [pair for pair, count in zip(limits, counts, strict=True) for _ in range(count)]
        return Truth(layout, {"interval": limits, "count": counts}, failures, [])
    if layout in ("stoppages", "events_by_age"):
        return _random_history(random, layout, names[: random.randint(1, 4)])
    if layout == "lives":
        times = [random.randint(1, 99_999) + random.choice([0.5, 0.25]) for _ in range(size)]
        columns, options = {"time": times, "status": failed}, {}
        columns |= {"asset": names} if random.random() < 0.5 else {}
    else:
        starts = [0] + [random.randint(0, 9000) for _ in range(size - 1)]
        ends = [
            s + random.randint(1, 9000) if f else None for s, f in zip(starts, failed, strict=True)
        ]
        times = [(end or 30_000) - start for start, end in zip(starts, ends, strict=True)]
        columns = {
            "asset": names,
            "start": list(map(at, starts)),
            "failed": [e and at(e) for e in ends],
        }
        options = {"until": END}
    outcomes = list(zip(times, failed, strict=True))
    return Truth(
        layout, columns, [t for t, f in outcomes if f], [t for t, f in outcomes if not f], options
    )


def _random_history(random, layout, names):
    rows, failures, suspensions = [], [], []
    for name in names:
        clock = 0
        for life in [1, *(random.randint(1, 4000) for _ in range(random.randint(1, 5)))]:
            repair = random.randint(1, 60) / 4 if layout == "stoppages" else 0
            rows.append((name, clock + life, clock + life + repair, True))
            failures.append(life)
            clock += life + repair
        suspensions.append(30_000 - clock)
        rows += [(name, 30_000, None, False)] * (layout == "events_by_age")
    random.shuffle(rows)
    assets, starts, ends, failed = map(list, zip(*rows, strict=True))
    if layout == "events_by_age":
        columns = {"asset": assets, "age": [float(age) for age in starts], "status": failed}
        return Truth(layout, columns, failures, suspensions)
    columns = {"asset": assets, "failed": list(map(at, starts)), "restored": list(map(at, ends))}
    return Truth(layout, columns, failures, suspensions, {"since": START, "until": END})


class Scribe:
    """One person's habits in keeping a log."""

    def __init__(self, random):
        self.random = random
        self.words = WORDS[random.choice(list(WORDS))]
        self.is_workbook = random.random() < 0.25
        self.share_typed = random.choice([0, 0, 0.3, 1]) if self.is_workbook else 1
        self.marks = random.choice([("", "."), ("", ","), (" ", ","), ("\xa0", ","), (",", ".")])
        self.outcomes, self.date_form = self.pick("outcomes"), random.choice(DATE_FORMS)

    def pick(self, key):
        return self.random.choice(self.words[key])

    def write(self, truth, path):
        rows = self._sheet(truth)
        if self.is_workbook:
            with xlsxwriter.Workbook(path, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
                book.add_worksheet("Cover").write(1, 1, self.pick("title"))
                sheet = book.add_worksheet()
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
            return
        text = io.StringIO()
        separator, ending = self.random.choice(";\t,|"), self.random.choice(["\n", "\r\n"])
        text.write(f"sep={separator}{ending}" * (self.random.random() < 0.1))
        quoting = self.random.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
        csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(
            rows
        )
        encoding = self.random.choice(
            ["utf-8", "utf-8-sig", "utf-16", *self.words["encodings"] * 2]
        )
        try:
            path.write_bytes(text.getvalue().encode(encoding))
        except UnicodeError:
            path.write_bytes(text.getvalue().encode())

    def _sheet(self, truth):
        random = self.random
        size = len(next(iter(truth.columns.values())))
        columns = [
            [self.pick(role), *map(self._cell, cells)] for role, cells in truth.columns.items()
        ]
        if random.random() < 0.4:
            columns.append([self.pick("remark"), *(self.pick("remarks") for _ in range(size))])
        random.shuffle(columns)
        is_numbered = random.random() < 0.4
        columns[:0] = [[self.pick("number"), *range(1, size + 1)]] * is_numbered
        rows = [list(row) for row in zip(*columns, strict=True)]
        blank = [""] * len(columns)
        if random.random() < 0.3:
            rows.insert(random.randint(2, size), blank)
        if is_numbered and random.random() < 0.5:
            rows.append([self.pick("total"), size, *blank[2:]])
        if random.random() < 0.3:
            rows += [blank] * random.randint(0, 1) + [[self.pick("footer"), *blank[1:]]]
        if random.random() < 0.5:
            rows[:0] = [[self.pick("title"), *blank[1:]]] + [blank] * random.randint(0, 2)
        margin = [""] * (random.random() < 0.2)
        return [margin + row for row in rows]

    def _cell(self, value):
        if isinstance(value, bool):
            return self.outcomes[not value]
        if isinstance(value, tuple):
            return self.random.choice(["{}-{}", "{}–{}", "{} - {}", "{}...{}"]).format(*value)
        if value is None or isinstance(value, str) or self.random.random() >= self.share_typed:
            return "" if value is None else value
        if isinstance(value, dt.datetime):
            if self.share_typed < 1:
                return DATE_FORMS[0].format(value)
            month = self.words["months"].split()[value.month - 1]
            return self.date_form.format(value, month=month, half="PM" if value.hour > 11 else "AM")
        if isinstance(value, int):
            return str(value)
        return f"{value:,}".translate(str.maketrans(dict(zip(",.", self.marks, strict=True))))
