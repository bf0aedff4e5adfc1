import os
from pathlib import Path

import pytest
from filelock import FileLock

from harness import Build, Builder


@pytest.fixture(scope="session")
def public_data():
    folder = os.environ.get("EPIMART_PUBLIC_DATA")
    if not folder:
        pytest.skip("EPIMART_PUBLIC_DATA is not set")
    return Path(folder).resolve()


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
