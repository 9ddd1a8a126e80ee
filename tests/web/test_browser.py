"""The main paths of the page, in Chromium."""

import json
import math
import re

import openpyxl
import pytest

from tests.web.serving import LOG

DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  const init = { dataTransfer, bubbles: true, cancelable: true };
  document.querySelector("main").dispatchEvent(new DragEvent("drop", init));
}"""


def shown(page, selector):
    return page.locator(f"section:visible {selector}")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def field(page, label):
    return page.locator("section:visible").get_by_label(label)


def upload(page, files):
    with page.expect_file_chooser() as chooser:
        shown(page, "[data-do=choose]").click()
    chooser.value.set_files(
        [{"name": name, "mimeType": "", "buffer": content} for name, content in files.items()]
    )


def download(page, name):
    with page.expect_download() as started:
        button(page, name).click()
    return started.value


def result(page):
    return json.loads(download(page, "JSON").path().read_bytes())


def report(page):
    return page.frame_locator("section:visible iframe").locator("main")


def run_exponential(page):
    shown(page, "summary").filter(has_text="More settings").click()
    shown(page, "[name=law][value=exponential]").check()
    button(page, "Analyse the log").click()


def test_a_dropped_log_is_corrected_analysed_and_downloaded(page, expect, tmp_path):
    log = "Hours,Reading,Outcome\n10,100,P\n25,300,P\n31,500,P\n47,700,Q\n"
    page.evaluate(DROP, ["pumps.csv", log])
    expect(field(page, "Role of the column Hours")).to_have_value("time")
    field(page, "Role of the column Reading").select_option(label="operating time")
    expect(field(page, "Role of the column Hours")).to_have_value("")
    field(page, "Role of the column Outcome").select_option(label="failure or suspension")
    expect(shown(page, ".table")).not_to_have_attribute("aria-busy", "true")
    shown(page, "[name=failure][value=P]").check()
    expect(shown(page, ".counts")).to_have_text("4 rows used · 3 failures · 1 suspension")
    run_exponential(page)
    expect(report(page)).to_contain_text("exponential")
    expect(shown(page, ".command code")).to_have_text(
        "relstats analyze pumps.csv --column time=Reading --column status=Outcome --failure P "
        "--law exponential -o pumps_report.xlsx"
    )
    fit = result(page)["groups"][0]["fits"]["exponential"]
    assert fit["mean_life"]["value"] == pytest.approx(1600 / 3)
    workbook = download(page, "Excel")
    workbook.save_as(tmp_path / workbook.suggested_filename)
    assert "Summary" in openpyxl.load_workbook(tmp_path / "pumps_report.xlsx").sheetnames

    field(page, "Confidence level").fill("0.8")
    expect(shown(page, ".stale")).to_be_visible()
    upload(page, {"other.csv": LOG})
    expect(shown(page, ".counts")).to_have_text("6 rows used · 5 failures · 1 suspension")
    expect(field(page, "Confidence level")).to_have_value("0.8")


def test_cells_pasted_from_excel_keep_their_decimal_commas(page, expect):
    page.evaluate("text => navigator.clipboard.writeText(text)", "12,5\r\n30,25\r\n47,75\r\n")
    page.keyboard.press("ControlOrMeta+V")
    expect(shown(page, "tbody td")).to_have_text(["12,5", "30,25", "47,75"])
    run_exponential(page)
    assert result(page)["groups"][0]["sample"]["total_time"] == 90.5


def test_a_bad_row_is_marked_and_its_error_leads_to_the_setting(page, expect):
    upload(page, {"a.csv": LOG + b"oops,failed\n"})
    expect(shown(page, "tr.bad")).to_contain_text("oops")
    button(page, "Analyse the log").click()
    expect(shown(page, ".problem")).to_be_focused()
    button(page, "Leave bad rows out, and list them").click()
    page.keyboard.press("Space")
    expect(shown(page, "tr.left-out")).to_contain_text("oops")
    expect(shown(page, ".problem")).to_have_count(0)


def test_a_note_that_names_an_option_leads_to_its_field(page, expect):
    log = b"Asset,Failed at\nA,2025-03-06\nA,2025-03-19\nA,2025-04-23\n"
    upload(page, {"a.csv": log})
    shown(page, ".notes [data-do=visit][value=to]").click()
    expect(shown(page, "input[name=to]")).to_be_focused()


def test_rows_are_selected_by_a_value_that_is_too_rare_to_be_listed(page, expect):
    rows = "".join(f"site {row % 40},{100 + row * 37 % 900}\n" for row in range(120))
    upload(page, {"a.csv": f"Site,Hours\n{rows}".encode()})
    shown(page, "summary").filter(has_text="Use only some rows").click()
    field(page, "Another condition").fill("Site=site 7")
    page.keyboard.press("Tab")
    expect(shown(page, ".counts")).to_contain_text("3 rows used")
    field(page, "site 7").click()
    expect(shown(page, ".counts")).to_contain_text("120 rows used")


def test_users_text_stays_text(page, expect):
    text = "<img src=x onerror=alert(1)>"
    rows = "".join(f"{hours},failed,{text}\n" for hours in (10, 25, 31))
    upload(page, {f"{text}.csv": f"Hours,Status,Failure mode\n{rows}".encode()})
    expect(shown(page, "tbody tr:first-child")).to_contain_text(text)
    expect(shown(page, ".files .name")).to_have_text(f"{text}.csv")
    run_exponential(page)
    expect(report(page)).to_contain_text(text)
    expect(shown(page, ".command code")).to_contain_text(text)
    assert page.locator("main img").count() == report(page).locator("img[src=x]").count() == 0


def test_an_example_model_is_edited_and_its_error_shown_at_its_line(page, expect):
    page.get_by_role("link", name="System").click()
    button(page, "Examples and blank workbooks").click()
    shown(page, "[value=bridge]").click()
    editor = field(page, "Text of the main file")
    expect(editor).to_have_value(re.compile("network"))
    expect(field(page, "Give the figures at these times")).to_have_value("100")
    model = "components:\n  pump: {life: {rate: 0.001}}\nstructure: series(2 * pomp)\n"
    editor.fill(model)
    editor.press("Control+Enter")
    expect(shown(page, ".editor + div .problem")).to_contain_text("pomp")
    expect(shown(page, ".gutter .bad")).to_have_text("3")
    editor.fill(model.replace("pomp", "pump"))
    editor.press("Control+Enter")
    assert result(page)["points"][0]["reliability"]["value"] == pytest.approx(math.exp(-0.2))
    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    button(page, "Remove: bridge.yaml").click()
    assert questions == ["Your changes to the text are not saved. Discard them?"]
    saved = download(page, "Save a copy: bridge.yaml").path().read_text()
    assert saved == model.replace("pomp", "pump")


def test_a_test_is_judged_once_its_log_is_uploaded_too(page, expect):
    page.get_by_role("link", name="Test verdict").click()
    test = b"plan: {type: NRT, units: 10, duration: 1000}\ndata: log.csv\n"
    upload(page, {"test.yaml": test + b"requirement: {mtbf: 1000, confidence: 0.9}\n"})
    expect(field(page, "Text of the main file")).to_be_visible()
    button(page, "Judge the test").click()
    expect(shown(page, ".problem")).to_contain_text("“log.csv” is not among the uploaded files")
    upload(page, {"log.csv": b"Time\n120\n450\n"})
    expect(field(page, "main file: test.yaml")).to_be_checked()
    button(page, "Judge the test").click()
    assert result(page)["verdict"] == "accept"


def test_a_plan_is_made_from_the_keyboard_alone(page, expect):
    def tab_to(selector):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    for link in ("#plan-mtbf", "#plan-demonstration"):
        tab_to(f"[href='{link}']")
        page.keyboard.press("Enter")
        expect(page.locator(f"[data-task={link[1:]}]")).to_be_visible()
    tab_to("[name=reliability]")
    page.keyboard.type("90\n")
    expect(shown(page, "[data-field=reliability] .problem")).to_contain_text("between 0 and 1")
    expect(shown(page, "[name=reliability]")).to_have_attribute("aria-invalid", "true")
    page.keyboard.type("%\n")
    expect(shown(page, ".result h2")).to_be_focused()
    tab_to("[data-name$='.json']")
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert json.loads(started.value.path().read_bytes())["size"] == 22
    tab_to("[data-do=copy]")
    page.keyboard.press("Enter")
    expect(shown(page, ".result .status")).to_have_text("The command is copied.")
    assert "--reliability 0.9 " in page.evaluate("navigator.clipboard.readText()")


def test_another_language_keeps_the_work_and_fits_a_narrow_window(page, expect):
    page.set_viewport_size({"width": 360, "height": 700})
    upload(page, {"a.csv": LOG})
    field(page, "Role of the column Status").select_option(label="not used")
    expect(shown(page, ".counts")).to_contain_text("6 failures")
    run_exponential(page)
    expect(report(page)).to_contain_text("Summary")
    for lang, words in [("ru", "6 отказов"), ("uk", "6 відмов")]:
        page.locator("#language").select_option(lang)
        expect(shown(page, ".counts")).to_contain_text(words)
        expect(report(page)).to_contain_text(words)
        expect(shown(page, ".command code")).to_contain_text(f"--law exponential --lang {lang}")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_stop_ends_the_process_that_runs_the_job(page, expect, served):
    button(page, "Examples and blank workbooks").click()
    shown(page, "[value=generator_fans]").click()
    expect(shown(page, ".counts")).to_contain_text("12 failures")
    shown(page, "summary").filter(has_text="More settings").click()
    field(page, "Samples behind each p-value").fill("99999")
    button(page, "Analyse the log").click()
    expect(shown(page, "progress[value]")).to_be_visible()
    folders = set(served.scratch.iterdir())
    button(page, "Stop the calculation").click()
    expect(shown(page, "form .status")).to_have_text("The calculation was stopped.")
    # A worker's folder is removed only once its process has ended.
    for _ in range(300):
        if folders <= set(served.scratch.iterdir()):
            page.wait_for_timeout(100)
    assert folders - set(served.scratch.iterdir())


def test_a_blank_workbook_is_downloaded(page):
    button(page, "Examples and blank workbooks").click()
    blank = download(page, "Blank workbook: the life of each unit")
    assert blank.suggested_filename == "lives.xlsx"
    assert blank.path().read_bytes().startswith(b"PK")


def test_a_file_too_large_and_a_lost_server_are_explained(page, expect):
    page.evaluate("document.body.dataset.uploadBytes = 10")
    upload(page, {"a.csv": LOG})
    expect(shown(page, ".problem")).to_contain_text("--upload-limit")
    page.context.set_offline(True)
    button(page, "Analyse the log").click()
    expect(shown(page, ".problem")).to_contain_text("The server does not answer")


def test_every_control_has_a_name_and_every_id_is_unique(page, expect):
    upload(page, {"a.csv": LOG})
    expect(shown(page, ".grid")).to_be_visible()
    nameless = page.locator("input:not([type=hidden], [type=file]), select, textarea").evaluate_all(
        "all => all.filter(each => !each.labels.length && !each.ariaLabel).map(each => each.name)"
    )
    ids = page.locator("[id]").evaluate_all("all => all.map(each => each.id)")
    assert nameless == []
    assert len(ids) == len(set(ids))
