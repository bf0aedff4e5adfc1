import os
from pathlib import Path

import pytest
from filelock import FileLock

from harness import Build, Builder

pytest.register_assert_rewrite("specifications")


def pytest_addoption(parser):
    parser.addoption("--require-public-data", action="store_true", help="fail the tests that would skip without it")


def pytest_itemcollected(item):
    """A test is slow if it needs a build other than the demo's, which all tests share."""
    fixtures = item._fixtureinfo
    users = [found[-1] for name, found in fixtures.name2fixturedefs.items() if name != "demo"]
    if any("build" in user.argnames for user in [fixtures, *users]):
        item.add_marker("slow")


@pytest.fixture(scope="session")
def public_data_if_any():
    folder = os.environ.get("EPIMART_PUBLIC_DATA")
    return Path(folder).resolve() if folder else None


@pytest.fixture(scope="session")
def public_data(public_data_if_any, pytestconfig):
    if not public_data_if_any:
        give_up = pytest.fail if pytestconfig.getoption("require_public_data") else pytest.skip
        give_up("EPIMART_PUBLIC_DATA is not set. docs/contributing.md says where the data come from.")
    return public_data_if_any


@pytest.fixture(scope="session")
def run_directory(tmp_path_factory):
    """A folder that all of pytest-xdist's workers share."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base


@pytest.fixture(scope="session")
def build(tmp_path_factory, run_directory):
    """build(input_folder, select=..., variables=...) runs dbt and returns a harness.Build."""
    return Builder(tmp_path_factory, run_directory / "parsed")


@pytest.fixture(scope="session")
def demo(build, run_directory):
    """The bare `dbt build`, with dbt's unit tests, run once for all tests. Only read from it."""
    folder = run_directory / "demo"
    with FileLock(run_directory / "demo.lock"):
        if not folder.exists():
            build(None, folder=folder, unit_tests=True, check=False)
    return Build.load(folder).checked()
