"""The server's safety rules, tried on a server and files of our own."""

import io
import socket
import subprocess
import sys

import openpyxl
import pytest

from relstats.examples.catalogue import all_examples, copy_example
from relstats.messages import InputError
from relstats.web import jobs, server
from tests.web.serving import LOG, Served, form_body

PLAN = {"reliability": "0.9"}
MODEL = "components:\n  pump: {{life: {{data: '{}', law: exponential}}}}\nstructure: pump\n"
TEST = "plan: {{type: NUT, units: 9, duration: 550}}\nrequirement: {{mtbf: 9, confidence: 0.9}}\n"
SEQUENTIAL = (
    "plan: {{type: sequential, units: 9, boundaries: '{}'}}\nfailures: []\nelapsed: 5\n"
    "requirement: {{acceptable: 2000, rejectable: 1000}}\n"
)


def test_it_listens_on_loopback_only():
    with server._listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_is_refused_if_named_and_passed_over_if_not(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match="--port"):
            server._listen(port)
        monkeypatch.setattr(server, "_USUAL_PORT", port)
        with server._listen(None) as listener:
            assert listener.getsockname()[1] != port


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("127.0.0.1:{port}", 200),
        ("localhost:{port}", 200),
        ("other.invalid:{port}", 403),
        ("localhost.other.invalid:{port}", 403),
        ("127.0.0.1:1", 403),
        ("127.0.0.1", 403),
        ("", 403),
    ],
)
def test_only_its_own_host_name_is_answered(served, host, status):
    assert served.get("/", {"Host": host.format(port=served.port)}).status == status


@pytest.mark.parametrize(
    "origin", [None, "null", "http://other.invalid", "http://127.0.0.1:1", "https://127.0.0.1:{}"]
)
def test_only_its_own_page_may_start_a_job(served, origin):
    headers = {"Origin": origin and origin.format(served.port)}
    assert served.post("/run/plan-demonstration", fields=PLAN, headers=headers).status == 403


def test_another_site_may_link_to_the_page_but_load_nothing_from_it(served):
    foreign = {"Sec-Fetch-Site": "cross-site"}
    page = served.get("/", foreign)
    assert page.status == 200
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    assert served.get("/examples/plant", foreign).status == 403
    assert served.get("/examples/plant", {"Origin": "http://other.invalid"}).status == 403


def test_a_report_can_run_no_script_and_is_not_cached(served):
    report = served.get(served.post("/run/plan-demonstration", fields=PLAN).address("html"))
    assert report.headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert "script" not in report.headers["Content-Security-Policy"]
    assert report.headers["Cache-Control"] == "no-store"


@pytest.mark.parametrize("path", ["/static/../app.py", "/static/..%2fapp.py", "/examples/.."])
def test_only_the_pages_own_assets_are_served(served, path):
    assert served.get(path).status == 404


@pytest.mark.parametrize("name", ["../a.csv", "/a.csv", "..", "a/b.csv"])
def test_an_upload_cannot_name_a_folder(served, name):
    assert "Rename the file" in served.post("/preview", {name: LOG}).problems[0][2]


def test_two_uploads_cannot_share_a_name(served):
    reply = served.post("/run/system", [("a.csv", LOG), ("a.csv", LOG)])
    assert "two files have this name" in reply.problems[0][2]


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def model_workbook(path):
    return workbook(
        ("Model", [("key", "value"), ("structure", "pump")]),
        ("Components", [("Component", "Log", "Law"), ("pump", path, "exponential")]),
    )


def acceptance_workbook(path):
    keys = {"plan.type": "NUT", "plan.units": 9, "plan.duration": 550, "data": path}
    keys |= {"requirement.mtbf": 9, "requirement.confidence": 0.9}
    return workbook(("Test", [("key", "value"), *keys.items()]))


DESCRIPTIONS = {
    "model": ("system", "a.yaml", lambda path: MODEL.format(path).encode()),
    "model to allocate": ("allocate", "a.yaml", lambda path: MODEL.format(path).encode()),
    "model workbook": ("system", "a.xlsx", model_workbook),
    "test": ("accept", "a.yaml", lambda path: (TEST + "data: '{}'").format(path).encode()),
    "test, long form": (
        "accept",
        "a.yaml",
        lambda path: (TEST + "data: {{file: '{}'}}").format(path).encode(),
    ),
    "test workbook": ("accept", "a.xlsx", acceptance_workbook),
    "boundaries": ("accept", "a.yaml", lambda path: SEQUENTIAL.format(path).encode()),
}


@pytest.mark.parametrize("kind", DESCRIPTIONS)
def test_a_description_reads_no_file_that_was_not_uploaded(served, kind):
    task, name, content = DESCRIPTIONS[kind]
    for folder in (served.folder, served.folder.parent):
        (folder / "private.csv").write_bytes(LOG)
    paths = ["private.csv", "../private.csv", "..\\private.csv", "log.csv/../private.csv", "."]
    for path in [*paths, str(served.folder / "private.csv"), "../log.csv", "/log.csv"]:
        reply = served.post(f"/run/{task}", {name: content(path), "log.csv": LOG})
        assert "is not among the uploaded files" in reply.problems[0][2], path


@pytest.mark.parametrize("kind", ["model", "model workbook", "test", "test workbook"])
def test_a_description_reads_the_upload_and_not_its_namesake_on_disk(served, kind):
    task, name, content = DESCRIPTIONS[kind]
    (served.folder / "log.csv").write_bytes(b"Hours\nspoiled\n")
    reply = served.post(f"/run/{task}", {name: content("./log.csv"), "log.csv": LOG})
    result = served.result(reply)
    # The test's three units that are not in the log ran for all of its 550 hours.
    mean, expected = (result["mttf"], 400) if task == "system" else (result["mtbf"], 3650 / 5)
    assert mean["value"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("kind", DESCRIPTIONS)
def test_a_refused_path_is_not_even_looked_for(kind, tmp_path, monkeypatch):
    task, name, content = DESCRIPTIONS[kind]
    files, asked = {name: content(str(tmp_path / "private.csv"))}, []

    def watched(function):
        return lambda *given, **named: asked.append(str(given)) or function(*given, **named)

    for module, function in [("os", "stat"), ("os", "lstat"), ("os", "listdir"), ("io", "open")]:
        real = getattr(sys.modules[module], function)
        monkeypatch.setattr(f"{module}.{function}", watched(real))
    with pytest.raises(InputError, match="not among the uploaded"):
        jobs.run(task, files, name, {}, "en")
    assert not [each for each in asked if tmp_path.name in each]


def test_an_xml_model_cannot_pull_in_a_file(served):
    private = served.folder / "private.txt"
    private.write_text("private-words")
    model = f"""<!DOCTYPE opsa-mef [<!ENTITY x SYSTEM "{private.as_uri()}">]>
    <opsa-mef><label>&x;</label></opsa-mef>"""
    reply = served.post("/run/system", {"a.xml": model.encode()})
    assert "entit" in reply.problems[0][2].lower()
    assert b"private-words" not in reply.content


def slow_job(folder):
    """Minutes of refitting."""
    (log,) = copy_example(all_examples()["generator_fans"], folder)
    return {log.name: log.read_bytes()}, {"resamples": "99999"}


def test_the_limits_on_size_and_time_hold(tmp_path):
    with Served(tmp_path, "--upload-limit", "1", "--time-limit", "1") as served:
        _, kind = form_body({"a.csv": LOG})
        announced = kind | {"Content-Length": str(3 * 2**20)}
        assert served.request("POST", "/preview", None, announced).status == 413
        reply = served.post("/run/analyze", *slow_job(tmp_path))
        assert "stopped at the limit of 1 s" in reply.problems[0][2]


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_nothing_is_left_when_the_server_is_stopped_in_the_middle_of_a_job(tmp_path, ending):
    with Served(tmp_path) as served:
        with served.begin("POST", "/run/analyze", *form_body(*slow_job(tmp_path))) as response:
            assert any(b'"share": 0' in line for line in response)
            assert list(served.scratch.iterdir())
            getattr(served.process, ending)()
            # Workers share the server's output, so it ends only when the last of them has.
            served.process.communicate(timeout=60)
        assert [*served.scratch.iterdir(), *served.folder.iterdir()] == []


def test_a_bad_language_stops_the_command_with_one_message():
    command = [sys.executable, "-m", "relstats", "serve", "--no-browser", "--lang", "ua"]
    ended = subprocess.run(command, capture_output=True, timeout=120)
    assert ended.returncode == 2
    assert b"uk" in ended.stderr
    assert b"Traceback" not in ended.stderr
