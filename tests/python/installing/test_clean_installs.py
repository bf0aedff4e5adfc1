"""Installs into empty environments with pip as it is configured, and builds everything."""

import subprocess
import sys

import duckdb
import pytest

from epimart.sql import literal
from harness import PROJECT
from installing_helpers import host_project, query, run, snapshot

pytestmark = pytest.mark.long


class Environment:
    def __init__(self, folder, requirement):
        self.folder = folder
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
        install = [sys.executable, "-m", "pip", "--python", folder / "bin" / "python", "install", "--no-compile"]
        run([*install, "--constraint", PROJECT / "constraints.txt", requirement], folder, PYTHONPATH="").checked()
        self.package = next(folder.glob("lib/*/site-packages/epimart"))

    def run(self, program, *words, folder):
        variables = {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": "", "XDG_CACHE_HOME": self.folder.parent / "cache"}
        return run([self.folder / "bin" / program, *words], folder, **variables).checked()


@pytest.fixture(scope="module")
def repository(distributions, tmp_path_factory):
    """The URL of a git repository with the checkout's files, committed or not."""
    parent = tmp_path_factory.mktemp("repository")
    # tarfile warns without a filter from Python 3.12, and has none before 3.11.4.
    run(["tar", "-xzf", distributions[0]], parent).checked()
    (folder,) = parent.iterdir()
    (folder / "PKG-INFO").unlink()
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for words in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "Test"], ["tag", "tested"]):
        run([*git, *words], folder).checked()
    return folder.as_uri()


@pytest.fixture(scope="module")
def from_git(repository, tmp_path_factory):
    return Environment(tmp_path_factory.mktemp("git") / "venv", f"git+{repository}@tested")


def differences(first, second, schemas):
    """The tables whose rows are not the same to the last bit, with the number of rows that differ."""
    with duckdb.connect() as connection:
        for name, built in {"one": first, "other": second}.items():
            connection.execute(f"attach {literal(built.warehouse)} as {name} (read_only)")
        listing = "select schema_name || '.' || table_name from duckdb_tables() where schema_name in ? "
        tables = connection.execute(listing + "and database_name = 'one'", [schemas]).fetchall()
        assert ("marts.small_area_estimates",) in tables
        counts = {
            table: connection.sql(
                f"select count(*) from ((from one.{table} except all from other.{table}) "
                f"union all (from other.{table} except all from one.{table}))"
            ).fetchall()[0][0]
            for (table,) in tables
        }
    return {table: count for table, count in counts.items() if count}


def check_demo(environment, folder, demo):
    before = snapshot(environment.package)
    built = environment.run("epimart", "build", folder=folder)
    assert snapshot(environment.package) == before
    assert built.log.splitlines()[-2:] == [f"Release:  {built.release}", f"Report:   {built.release / 'report.html'}"]
    assert snapshot(built.release).keys() == snapshot(demo.release).keys() >= {"report.html", "claims_rates.csv"}
    assert differences(built, demo, ["marts", "release"]) == {}


def test_the_wheel_installs_and_builds_the_same_demo(distributions, demo, tmp_path):
    check_demo(Environment(tmp_path / "venv", distributions[1]), tmp_path / "work", demo)


def test_a_git_url_installs_and_builds_the_same_demo(from_git, demo, tmp_path):
    check_demo(from_git, tmp_path / "work", demo)


def test_a_host_project_takes_the_package_from_git_and_builds_everything(from_git, repository, tmp_path):
    host = host_project(tmp_path / "agency", {"git": repository, "revision": "tested"})
    from_git.run("dbt", "deps", folder=host)
    built = from_git.run("dbt", "build", folder=host)
    assert "PASS diabetes_is_as_counted_by_hand" in built.log
    # Two cases among five people are too few to release.
    shown = "select distinct numerator, is_suppressed from claims_rates where measure = 'prevalence' and year = 2014 "
    shown += "and sex = 'all' and age_from = 20 and age_to is null"
    assert query(built.release / "release.duckdb", shown) == [(None, True)]
