"""The release that a bare `dbt build` writes."""

import json
import os
import re
import shutil
import subprocess
import sys

import duckdb
import pytest

from harness import BIN, PROJECT
from installing_helpers import SETTINGS, copy_of, run, snapshot, write_extract


@pytest.fixture(scope="module")
def both(demo):
    """The release's tables by name, and the warehouse's under `epimart`."""
    with duckdb.connect() as connection:
        connection.execute(f"attach '{demo.warehouse}' as epimart (read_only)")
        connection.execute(f"attach '{demo.release / 'release.duckdb'}' as published (read_only); use published")
        yield connection


def count(connection, sql):
    return connection.sql(f"select count(*) from {sql}").fetchall()[0][0]


def tables(connection):
    return [name for (name,) in connection.sql("show tables").fetchall()]


def test_no_person_id_is_anywhere_in_the_folder(demo, both):
    registry = demo.folder / "epimart.duckdb.inputs/demo/registry/*.parquet"
    people = {person.encode() for (person,) in both.sql(f"select person_id from '{registry}'").fetchall()}
    assert {len(person) for person in people} == {9}

    def found_in(content):
        # Not the decimals of a number.
        return people.intersection(re.findall(rb"(?<![\d.])\d{9}(?!\d)", content))

    assert found_in(both.sql("from epimart.marts.claims_cases limit 1").df().to_csv().encode())
    # The database is compressed, so the next test shows that it holds what the CSV files do.
    for path in demo.release.rglob("*"):
        assert not found_in(path.read_bytes()), path.name
    columns = "duckdb_columns() where database_name = 'published'"
    assert count(both, f"{columns} and regexp_matches(column_name, 'person|respondent|location|_date')") == 0


def test_each_table_has_a_csv_file_with_the_same_values(demo, both):
    names = tables(both)
    assert {path.name for path in demo.release.glob("[!.]*")} == {
        "release.duckdb",
        "report.html",
        "tables.xlsx",
        *(f"{name}.csv" for name in names),
    }
    for name in names:
        table = both.table(name)
        types = dict(zip(table.columns, map(str, table.types), strict=True))
        path = str(demo.release / f"{name}.csv")
        digest = "count(*), bit_xor(hash(*columns(*)))"
        read = both.read_csv(path, header=True, columns=types, allow_quoted_nulls=False, auto_detect=False)
        assert read.aggregate(digest).fetchall() == table.aggregate(digest).fetchall(), name


def test_every_table_and_column_is_described(both):
    for listing in ["duckdb_tables()", "duckdb_columns()"]:
        assert count(both, f"{listing} where database_name = 'published' and coalesce(comment, '') = ''") == 0


def test_the_release_says_what_is_behind_it(demo, both):
    assert both.sql("select is_synthetic from about").fetchall() == [(True,)]
    settings = dict(both.sql("from settings").fetchall())
    assert (
        settings.items() >= {"suppress_below": "8", "run_in_years": "3", "standard_population": "canada_1991"}.items()
    )
    inputs = snapshot(demo.folder / "epimart.duckdb.inputs/demo")
    files = both.sql("select file, fingerprint from input_files").fetchall()
    assert len(files) > 10
    assert all(fingerprint == f"sha256:{inputs[file]}" for file, fingerprint in files)


@pytest.mark.parametrize("schema", ["published.main", "epimart.marts"])
def test_estimates_holds_each_methods_rows_once(both, schema):
    key = "method, condition, study, level, area, scenario, year, sex, age_group, measure, case_status, is_standardized"
    assert count(both, f"(from {schema}.estimates qualify count(*) over (partition by {key}) > 1)") == 0
    for rows, source in [
        ("method = 'claims' and not is_standardized and not is_forecast", "claims_rates"),
        ("method = 'claims' and is_standardized", "claims_standardized_rates"),
        ("method = 'risk_groups'", "risk_group_estimates"),
        ("method = 'small_area'", "small_area_estimates where is_selected"),
    ]:
        digest = "select count(*), bit_xor(hash(condition, year, age_from, estimate, ci_lower, ci_upper)) from"
        expected = both.sql(f"{digest} {schema}.{source}").fetchall()
        assert both.sql(f"{digest} {schema}.estimates where {rows}").fetchall() == expected != [(0, None)]


def test_publishing_waits_for_every_model_and_so_for_their_tests(demo):
    parents = json.loads((demo.folder / "target/manifest.json").read_text())["parent_map"]
    upstream, waiting = set(), ["model.epimart.publication"]
    while waiting:
        upstream.add(node := waiting.pop())
        waiting += set(parents[node]) - upstream
    assert {node for node in parents if node.startswith("model.")} - upstream == set()


def test_a_partial_build_leaves_the_release_and_says_so(build, demo, tmp_path):
    built = build(None, select="released_about+", folder=copy_of(demo, tmp_path / "work"))
    assert "was left as it is, since this run left out" in built.log
    assert (built.release / "release.duckdb").stat().st_mtime == (demo.release / "release.duckdb").stat().st_mtime
    assert snapshot(built.release) == snapshot(demo.release)


@pytest.mark.long
def test_a_failed_test_leaves_the_release_and_the_next_build_replaces_it(demo, tmp_path):
    project = tmp_path / "project"
    for name in ["macros", "models", "seeds", "tests/dbt"]:
        shutil.copytree(PROJECT / name, project / name)
    for name in ["dbt_project.yml", "profiles.yml"]:
        shutil.copy(PROJECT / name, project)
    (project / "tests/dbt/nobody_is_a_case.sql").write_text("select * from {{ ref('claims_cases') }}")
    shutil.copytree(demo.release, project / "release")
    command = [BIN / "dbt", "build", "--vars", json.dumps(SETTINGS), "--exclude-resource-type", "unit_test"]
    extract = write_extract(tmp_path / "extract", cases="ab")

    failed = run(command, project, EPIMART_INPUT=extract)
    assert failed.returncode != 0
    assert "Nothing was published, since nobody_is_a_case failed" in failed.log
    assert snapshot(failed.release) == snapshot(demo.release)

    (project / "tests/dbt/nobody_is_a_case.sql").unlink()
    with duckdb.connect(failed.release / "release.duckdb", read_only=True):
        run(command, project, EPIMART_INPUT=extract).checked()
    with duckdb.connect(failed.release / "release.duckdb", read_only=True) as release:
        assert release.sql("select is_synthetic from about").fetchall() == [(False,)]
        assert release.sql("select max(numerator), max(denominator) from claims_rates").fetchall() == [(0, 0)]


@pytest.mark.slow
def test_a_duckdb_1_1_client_reads_every_table(demo, both, tmp_path):
    install = ["install", "--quiet", "--no-deps", "--only-binary", ":all:", "--target", tmp_path, "duckdb==1.1.3"]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    script = """if True:
        import duckdb, json, sys
        release = duckdb.connect(sys.argv[1], read_only=True)
        described = release.sql("select table_name from duckdb_tables() where comment is not null").fetchall()
        sizes = {name: len(release.table(name).fetchall()) for name, in described}
        print(json.dumps([duckdb.__version__, sizes]))
    """
    command = [sys.executable, "-S", "-c", script, demo.release / "release.duckdb"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert json.loads(printed) == ["1.1.3", {name: count(both, name) for name in tables(both)}]
