"""The release that a bare `dbt build` writes."""

import json
import os
import re
import shutil
import subprocess
import sys

import duckdb
import pytest

from disclosure_steps import connect, model_sql
from epimart.disclosure.years import suppress_years
from harness import BIN, PROJECT
from installing_helpers import SETTINGS, copy_of, run, snapshot, write_extract

KEY = "jurisdiction, condition, year, sex, age_from, age_group, measure, case_status"
LIFE_TABLE_KEY = "jurisdiction, condition, year, sex, age_from, case_status"
CLAIMS_MODELS = [
    "claims_primary_suppression",
    "claims_suppression",
    "released_claims_rates",
    "claims_hidden_age_groups",
    "released_claims_standardized_rates",
    "released_claims_rate_ratios",
]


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
        settings.items() >= {"suppress_below": "6", "run_in_years": "3", "standard_population": "canada_1991"}.items()
    )
    inputs = snapshot(demo.folder / "epimart.duckdb.inputs/demo")
    files = both.sql("select file, fingerprint from input_files").fetchall()
    assert len(files) > 10
    assert all(fingerprint == f"sha256:{inputs[file]}" for file, fingerprint in files)


@pytest.mark.parametrize(
    "rows",
    [
        "claims_rates where numerator between 1 and 5 or denominator between 1 and 5",
        "claims_rates where per > 1 and denominator - numerator between 1 and 5",
        "claims_rates where (numerator is null or denominator is null) <> is_suppressed",
        "claims_rates where is_suppressed and coalesce(estimate, ci_lower, ci_upper) is not null",
        "claims_rates where age_to < 19",
        "claims_rates where is_unreliable <> (numerator < 12)",
        "claims_standardized_rates where numerator between 1 and 5 or denominator between 1 and 5",
        "claims_rate_ratios where measure = 'mortality' and age_to < 20 and estimate is not null",
        "claims_life_tables where deaths between 1 and 5 or population between 1 and 5",
        "claims_life_tables where deaths is null and death_rate is not null",
        "claims_forecasts where prevalent_cases % 100 + incident_cases % 100 + deaths % 100 + ci_upper % 100 <> 0",
        "claims_validation where list_has_any([true_positives, false_positives, false_negatives], [1, 2, 3, 4, 5])",
        "estimates where method = 'claims' and (cases between 1 and 5 or population between 1 and 5)",
        "estimates where is_suppressed and estimate is not null",
        f"""claims_rates as shown join epimart.marts.claims_rates as mart using ({KEY})
        where shown.numerator <> mart.numerator or shown.denominator <> mart.denominator
            or shown.estimate <> mart.estimate or (mart.numerator = 0 and shown.numerator is null)""",
        f"""claims_rate_ratios as ratio join claims_rates as rate using ({KEY.removesuffix(", case_status")})
        where not ratio.is_standardized and rate.is_suppressed and ratio.estimate is not null""",
        f"""claims_rate_ratios as shown join epimart.marts.claims_rate_ratios as mart
            using ({KEY.replace("case_status", "is_standardized")})
        where shown.ci_lower > mart.ci_lower * 1.001
            or (not is_standardized and abs(shown.ci_lower / mart.ci_lower - 1) > 1e-9)""",
        f"""claims_standardized_rates as shown join epimart.marts.claims_standardized_rates as mart using ({KEY})
        where abs(shown.estimate - mart.estimate) > coalesce(rounded_to, 0) / 2
            or (mart.numerator between 1 and 5 and shown.estimate is not null)""",
        f"""claims_life_tables as shown join epimart.marts.claims_life_tables as mart using ({LIFE_TABLE_KEY})
        where abs(shown.life_expectancy - mart.life_expectancy) > coalesce(rounded_to, 0) / 2
            or (mart.deaths between 1 and 5 and shown.life_expectancy = mart.life_expectancy)""",
        """small_area_direct_estimates as shown join epimart.marts.small_area_direct_estimates as mart
            using (study, level, area, measure)
        where respondent_cases between 1 and 5 and shown.estimate is not null""",
    ],
)
def test_no_row_breaks_a_rule(both, rows):
    assert count(both, rows.split()[0]) > 0
    assert count(both, rows) == 0


def test_a_standardized_rate_would_read_the_same_with_one_hidden_event_more(both):
    weights = """(
        select age_from, population / sum(population) over () as weight from epimart.seeds.standard_populations
        where standard_population = 'canada_1991' and age_from >= 20
    )"""
    changed = f"""(
        select shown.estimate, shown.rounded_to, mart.estimate + mart.per * weight / cell.denominator as with_one_more
        from claims_standardized_rates as shown
        join epimart.marts.claims_standardized_rates as mart using ({KEY})
        join claims_rates as cell using (jurisdiction, condition, year, sex, measure, case_status)
        join {weights} as weights on weights.age_from = cell.age_from
        where shown.age_from = 20 and not shown.is_suppressed and not cell.is_pooled_age
            and cell.numerator is null and cell.denominator > 0 and cell.age_to is not null
    )"""
    assert count(both, changed) > 1000
    assert count(both, f"{changed} where abs(with_one_more - estimate) > coalesce(rounded_to, 0) / 2") == 0


def test_totals_are_hidden_last(both):
    shares = both.sql(
        f"""select
            (jurisdiction = 'all')::int + (sex = 'all')::int + (age_from = 1 and shown.age_to is null)::int as totals,
            avg((shown.numerator is not null)::int)
        from claims_rates as shown join epimart.marts.claims_rates as mart using ({KEY})
        where mart.numerator >= 6
        group by all order by totals"""
    ).fetchall()
    shown = [share for _, share in shares]
    assert len(shown) == 4
    assert 0.5 < shown[0] < shown[1] < min(shown[2:])


def test_the_release_shows_no_less_than_the_docs_say(both):
    large = f"claims_rates as shown join epimart.marts.claims_rates as mart using ({KEY}) where mart.numerator >= 6"
    assert count(both, f"{large} and shown.numerator is not null") > 0.65 * count(both, large)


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


def test_random_rounding_shows_only_tens_and_rates_made_from_them(demo):
    settings = {"release_policy": "random_rounding", "suppress_below": 10, "rounding_base": 10}
    with connect(settings) as connection:
        connection.execute(f"attach '{demo.warehouse}' as epimart (read_only)")
        connection.execute("set search_path = 'memory.main,epimart.marts,epimart.intermediate,epimart.staging'")
        connection.execute("create table claims_rates as from epimart.marts.claims_rates where year = 2005")
        for name in CLAIMS_MODELS:
            connection.execute(f"create table {name} as {model_sql(name)}")
            if name == "claims_primary_suppression":
                chosen = connection.sql("from disclosure_settings").df().iloc[0]
                connection.register("claims_secondary_suppression", suppress_years(connection.table(name), chosen))
        pairs = f"released_claims_rates as shown join claims_rates as mart using ({KEY})"
        assert count(connection, f"{pairs} where shown.numerator <> mart.numerator") > 1000
        for fault in [
            "shown.numerator % 10 <> 0 or shown.denominator % 10 <> 0",
            "abs(shown.numerator - mart.numerator) >= 10 or abs(shown.denominator - mart.denominator) >= 10",
            "mart.numerator between 1 and 9 and shown.numerator is not null",
            "abs(shown.estimate - shown.per * shown.numerator / nullif(shown.denominator, 0)) > 1e-9",
            "shown.numerator > 0 and shown.ci_lower = mart.ci_lower",
        ]:
            assert count(connection, f"{pairs} where {fault}") == 0, fault
        assert count(connection, "released_claims_standardized_rates where estimate > 0 and rounded_to is null") == 0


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


@pytest.mark.slow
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
