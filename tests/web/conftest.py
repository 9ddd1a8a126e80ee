import os
import shutil

import pytest

from tests.web.serving import Served

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("served")) as server:
        yield server


def _missing(what):
    if os.environ.get("RELSTATS_REQUIRE_TOOLS"):
        pytest.fail(f"{what} must be installed where RELSTATS_REQUIRE_TOOLS is set")
    pytest.skip(f"{what} is not installed")


# Playwright keeps an event loop running, which other modules should not inherit.
@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, _BROWSERS)), None) or _missing("Chromium")
    try:
        from playwright import sync_api
    except ImportError:
        _missing("Playwright")
    sync_api.expect.set_options(timeout=90_000)
    with sync_api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program)
        yield chromium
        chromium.close()


@pytest.fixture
def expect(browser):
    from playwright import sync_api

    return sync_api.expect


@pytest.fixture
def page(browser, served):
    """No test may meet a script error, a blocked resource, or a request to another host."""
    context = browser.new_context(locale="en-GB", permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(90_000)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    own = (served.address, "data:", "blob:")
    page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
    page.goto(served.address)
    yield page
    context.close()
    assert faults == []
