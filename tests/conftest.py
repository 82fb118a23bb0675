"""Chooses and orders the tests, lets several processes share them, and names those skipped."""

import os
import shutil
import tempfile
from collections import Counter

import pytest

# The tests run side by side, so a run gets more threads only if they are what it tests.
os.environ["OMP_NUM_THREADS"] = "1"


def pytest_configure(config):
    """Launchers of Open MPI that share a temporary directory can remove each other's files."""
    if hasattr(config, "workerinput"):
        os.environ["TMPDIR"] = own = tempfile.mkdtemp(prefix="hyperweyl-tests.")
        config.add_cleanup(lambda: shutil.rmtree(own, ignore_errors=True))
        os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if "calibration" not in config.option.markexpr:
        for item in items:
            if item.get_closest_marker("calibration"):
                item.add_marker(pytest.mark.skip("`scripts/ensemble plans` runs these"))
    # A process takes a whole file, whose tests share runs. The files with long runs go first, so
    # that no process is left alone with one at the end.
    long_runs = Counter(item.path for item in items if item.get_closest_marker("long"))
    items.sort(key=lambda item: -long_runs[item.path])


def pytest_terminal_summary(terminalreporter):
    by_reason = {}
    for report in terminalreporter.stats.get("skipped", []):
        reason = report.longrepr[-1].removeprefix("Skipped: ")
        tests = by_reason.setdefault(reason, {})
        tests.setdefault(report.nodeid.split("[")[0], []).append(report.nodeid)
    if by_reason:
        terminalreporter.section("skipped")
    for reason, tests in sorted(by_reason.items()):
        terminalreporter.line(f"{reason}:")
        for name, cases in sorted(tests.items()):
            terminalreporter.line(f"    {name} ({len(cases)} cases)" if cases[1:]
                                  else f"    {cases[0]}")
