import datetime as dt
import gettext
import io
import subprocess
import sys

import pytest
from babel.messages.plurals import get_plural

from relstats.messages import InputError, counted, msg
from relstats.report.document import Column, Paragraph, Table
from relstats.report.language import wording_for
from relstats.report.terminal import print_blocks
from relstats.report.translations import catalogues, upkeep


@pytest.mark.parametrize("language", catalogues.TRANSLATED)
@pytest.mark.parametrize("area", catalogues.AREAS)
def test_every_message_is_translated_with_its_fields(area, language):
    known = catalogues.translations(language)
    faults = {key[0]: upkeep.fault_in(key, known.get(key)) for key in upkeep.messages_of(area)}
    faults = {template: fault for template, fault in faults.items() if fault}
    assert not faults, f"run: python -m relstats.report.translations {area}"


@pytest.mark.parametrize(
    ("key", "forms"),
    [
        (("row {row}", None), None),
        (("row {row}", None), ("строка",)),
        (("row {row}", None), ("строка {line}",)),
        (("row {row}", None), ("строка {row",)),
        (("at {level:%}", None), ("при {level}",)),
        (("{count} row", "{count} rows"), ("{count} строка", "{count} строк")),
    ],
)
def test_a_faulty_translation_is_found(key, forms):
    assert upkeep.fault_in(key, forms)


def test_a_template_that_cannot_be_extracted_is_refused(tmp_path):
    source = tmp_path / "module.py"
    source.write_text('from relstats.messages import msg\nmsg(f"row {row}")')
    with pytest.raises(ValueError, match="literal"):
        list(upkeep.messages_in(source))


def test_messages_are_found_by_what_was_imported(tmp_path):
    source = tmp_path / "module.py"
    source.write_text('from relstats.messages import msg as say\nsay("Date")\ncounted(items)')
    assert list(upkeep.messages_in(source)) == [("Date", None)]


@pytest.mark.parametrize("language", catalogues.TRANSLATED)
def test_plural_forms_follow_the_rule_of_the_language(language):
    key = ("{count} failure", "{count} failures")
    forms = catalogues.translations(language)[key]
    form_of = gettext.c2py(get_plural(language).plural_expr)
    for count in range(125):
        said = wording_for(language).say(counted(*key, count))
        assert said == forms[form_of(count)].format(count=count)


def test_numbers_and_dates_follow_the_language_and_users_text_does_not():
    message = msg("{a} {b:%} {c} {d}", a=[0.5, 2e-5], b=0.995, c=dt.date(2025, 3, 1), d="v1.5")
    assert wording_for("en").say(message) == "0.5, 2e-5 99.5% 2025-03-01 v1.5"
    assert wording_for("uk").say(message) == "0,5; 2e-5 99,5% 01.03.2025 v1.5"
    assert wording_for("ru", typeset=True).say([-2.5e-5, 123456.0]) == "−2,5·10⁻⁵; 123\u00a0456"


def test_an_unknown_language_gets_a_hint():
    with pytest.raises(InputError, match="Did you mean “uk”"):
        wording_for("ua")


def test_english_reads_no_catalogue():
    script = (
        "import sys; from relstats.messages import msg; import relstats.report.files as files;"
        "files.wording_for('en').say(msg('Date')); print({'babel', 'numpy'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.strip() == "set()"


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("cp866", 'lambda <= 2, "вiдмова"'), ("cp1251", "lambda <= 2, «відмова»"), ("ascii", "?")],
)
def test_a_legacy_console_gets_spelled_out_signs(encoding, expected):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    blocks = [Paragraph("λ ≤ 2, «відмова»"), Table([Column("χ²")], [[None], [float("inf")]])]
    print_blocks(blocks, wording_for("uk"), stream)
    stream.seek(0)
    printed = stream.read()
    assert expected in printed
    assert "chi^2" in printed


def test_a_crowded_table_wraps_its_headers_and_keeps_words_and_numbers_whole():
    columns = [Column("law", "text"), *[Column("a rather long header")] * 7]
    stream = io.StringIO()
    table = Table(columns, [["експоненційний (відхилено)", *[123456.5] * 7]])
    print_blocks([table], wording_for("en"), stream)
    assert stream.getvalue().splitlines()[-1].split() == [
        "експоненційний",
        "(відхилено)",
        *["123456.5"] * 7,
    ]


def test_the_terminal_obeys_neither_markup_nor_escape_codes():
    stream = io.StringIO()
    print_blocks([Paragraph("[bold]a[/x] :smile: \x1b[2J")], wording_for("en"), stream)
    assert stream.getvalue() == "[bold]a[/x] :smile:  [2J\n"
