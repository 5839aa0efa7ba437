"""Settings for all tests: those in tests/, the doctests and the lessons."""

import os
import re
import weakref
from pathlib import Path

import ipywidgets
import pytest
from hypothesis import settings

# Seeded and quick. No deadline, since a first call may compile.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=120, database=None
)
settings.load_profile("seeded")


def pytest_configure(config):
    # nbval would look for a relative path in whichever folder pytest is started from.
    config.option.nbval_sanitize_with = str(config.rootpath / "tests/support/timings.cfg")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"lab", "browser"} & set(getattr(item, "fixturenames", ())):
            item.add_marker("browser")
        if "benchmarks" in getattr(item, "fixturenames", ()):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def _close_widgets():
    """ipywidgets keeps every open widget, and with it the explorer and its picture."""
    made = weakref.WeakSet()
    ipywidgets.Widget.on_widget_constructed(made.add)
    yield
    ipywidgets.Widget.on_widget_constructed(None)
    for widget in list(made):
        ipywidgets.Widget.close(widget)


@pytest.fixture(scope="session", autouse=True)
def _only_names_that_windows_allows(tmp_path_factory):
    yield
    forbidden = re.compile(r'[<>:"|?*\\\x00-\x1f]|[ .]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.I)
    made = tmp_path_factory.getbasetemp().rglob("*")
    assert not [path for path in made if forbidden.search(path.name)]


@pytest.fixture(scope="session")
def benchmarks():
    folder = os.environ.get("WTSP_BENCHMARKS")
    if not folder:
        pytest.skip("WTSP_BENCHMARKS is not set; the public benchmark files may not be shipped")
    return Path(folder)
