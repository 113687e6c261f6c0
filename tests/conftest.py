"""How the tests start, which are slow, and which may be skipped."""

import os
import signal

import pytest
from shared_data import SHARED, shared_folder

# A test that needs one of these runs the workflow or a browser.
SLOW_FIXTURES = {"checkout", "browser"}


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and so would the commands that tests interrupt.
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames) or item.get_closest_marker("downloads"):
            item.add_marker(pytest.mark.slow)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return fail_if_skipped_for_data_that_ci_has((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return fail_if_skipped_for_data_that_ci_has((yield))


def fail_if_skipped_for_data_that_ci_has(report):
    if report.skipped and isinstance(report.longrepr, tuple):
        *_, reason = report.longrepr
        if "shared" in reason and os.environ.get("CI") and SHARED.is_dir():
            report.outcome = "failed"
            report.longrepr = f"{SHARED} exists, so this test has to run. {reason}"
    return report


@pytest.fixture(scope="session")
def openflights_folder():
    return shared_folder("data/openflights")
