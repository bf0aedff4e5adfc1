"""Spark and DuckDB on one extract, with the claims in Spark's catalog and the other tables in files.

The extract holds random histories and the specifications of tests/spec, since a build on Spark takes minutes.
"""

import random
import sys
from dataclasses import replace
from datetime import date

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import specifications
from claims_by_hand import RULES
from claims_histories import FIRST_YEAR, LAST_YEAR, random_extract, write_extract
from claims_messes import messy_records
from claims_subgroups_by_hand import BREAKDOWNS, add_subgroups
from spark_builds import build_on_spark, run

pytestmark = pytest.mark.slow

VARIABLES = specifications.SETTINGS
SPECIFICATIONS = [one for one in specifications.ALL if one.is_for_spark]
CREATE_CATALOG_TABLE = """
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.ui.enabled", "false").enableHiveSupport().getOrCreate()
spark.sql("create database extracts")
spark.read.parquet(sys.argv[1]).write.saveAsTable("extracts.physician_claims")
"""


def untidy_extract():
    """The random histories, with other spellings, dates as text, bad cells and the optional tables."""
    extract, chance = add_subgroups(random_extract(3, people=900), 4, 0, 3), random.Random(3)
    # Few enough records lie outside the period to be strays, so that it is the specifications' period too.
    first_day, end = date(FIRST_YEAR, 4, 1), date(LAST_YEAR + 1, 4, 1)
    for table, day in specifications.RECORDS.items():
        extract[table] = [row for row in extract[table] if first_day <= row[day] < end or chance.random() < 0.1]
    for row in extract["registry"]:
        row["sex"] = {"F": "Femme", "M": " male", "X": "U"}[row["sex"]]
        row["coverage_end"] = str(row["coverage_end"] or chance.choice(["9999-12-31", "NA", ""]))
    for row in extract["physician_claims"]:
        row["provider_type"] = {"gp": chance.choice(["gp", "GP"])}.get(row["provider_type"], row["provider_type"])
        row["service_date"] = chance.choice([str(row["service_date"])] * 99 + ["2003-02-30", None])
        row["person_id"] = chance.choice([row["person_id"]] * 99 + [None])
    for table in ("physician_claims", "hospital_stays"):
        for row in chance.sample(extract[table], 20):
            row["diagnosis_2"] = chance.choice(["25064002", "E11..", "250 401"])
        extract[table] = messy_records(extract[table], chance)
    for row in chance.sample(extract["registry"], 10):
        row["birth_date"] = chance.choice([date(1900, 1, 1), date(1870, 5, 5)])
    extract["reference_standard"] = [
        {"jurisdiction": "east", "person_id": f"{number:05}", "condition": "diabetes", "has_condition": answer}
        for number, answer in enumerate(chance.choices(["yes", "no", "1", "0"], k=300))
    ]
    extract["missing_measures"] = [{"jurisdiction": "east", "measure": "gp_visits", "last_year": 2003}]
    cell = {"jurisdiction": "l'ouest", "population": 40.0}
    extract["census_population"] = [
        cell | {"year": year, "sex": sex, "age_from": age, "age_to": age if age < 85 else None}
        for year in range(FIRST_YEAR, LAST_YEAR + 1)
        for sex in "FM"
        for age in range(86)
    ]
    return extract


def add_specifications(folder):
    """A column keeps its type in the Parquet file, unless a specification has a value that is not of it."""
    for name, rows in specifications.extract(SPECIFICATIONS).items():
        path = folder / f"{name}.parquet"
        added = pa.Table.from_pandas(rows.astype("str"), preserve_index=False)
        tables = [pq.read_table(path), added] if path.exists() else [added]
        for column in set(tables[0].column_names) & set(added.column_names):
            try:
                values = [table[column].cast(tables[0][column].type) for table in tables]
            except pa.ArrowInvalid:
                values = [table[column].cast(pa.string()) for table in tables]
            tables = [
                table.drop_columns(column).append_column(column, own) for table, own in zip(tables, values, strict=True)
            ]
        pq.write_table(pa.concat_tables(tables, promote_options="default").replace_schema_metadata(), path)


@pytest.fixture(scope="module")
def engines(build, tmp_path_factory):
    """DuckDB's build, a hub's build from Spark's counts with Spark's log, and the folder in which Spark ran."""
    tmp_path = tmp_path_factory.mktemp("spark")
    folder, hub = write_extract(untidy_extract(), tmp_path / "l'extrait 1", "parquet"), tmp_path / "hub"
    add_specifications(folder)
    hub.mkdir()
    for name in specifications.SHARED_TABLES:
        for place in (folder, hub):
            pd.read_parquet(folder / f"{name}.parquet").to_csv(place / f"{name}.csv", index=False)
        (folder / f"{name}.parquet").unlink()
    on_duckdb = build(
        folder, select="+claims_counts +claims_subgroup_counts", variables=VARIABLES | {"breakdowns": BREAKDOWNS}
    )

    for name in ("registry", "hospital_stays"):
        table = pq.read_table(folder / f"{name}.parquet")
        pq.write_to_dataset(table, folder / name, partition_cols=["jurisdiction"])
        (folder / f"{name}.parquet").unlink()
    claims = (folder / "physician_claims.parquet").rename(tmp_path / "claims.parquet")
    (folder / "settings.yml").write_text(f"input_schema: extracts\nbreakdowns: {BREAKDOWNS}\n")
    for done in (
        run([sys.executable, "-c", CREATE_CATALOG_TABLE, claims], tmp_path),
        build_on_spark(tmp_path, folder),
    ):
        assert done.returncode == 0, done.stdout[-6000:]
    from_spark = build(hub, select=specifications.RATES, variables=VARIABLES)
    return on_duckdb, replace(from_spark, log=done.stdout), tmp_path


@pytest.mark.parametrize("specification", SPECIFICATIONS, ids=repr)
def test_specification(engines, specification):
    _, from_spark, folder = engines
    specifications.check(specification, from_spark, f"'{folder}/spark-warehouse/marts.db/claims_cases/*.parquet'")


def test_what_spark_writes_is_private(engines):
    *_, folder = engines
    for private in ("spark-warehouse", "metastore_db", "hub/submissions/spark_counts"):
        assert (folder / private).stat().st_mode & 0o077 == 0, private


def test_spark_hands_duckdb_the_counts_that_duckdb_makes(engines):
    on_duckdb, from_spark, _ = engines
    expected = on_duckdb.frame("from marts.claims_counts order by all")
    assert set(expected.query("measure == 'incident_cases' and value > 0").condition) >= RULES.keys()
    assert expected.uses_census.any() and expected.measure.eq("reference_positive").any()
    pd.testing.assert_frame_equal(from_spark.frame("from marts.claims_counts order by all"), expected)


def test_and_those_of_the_subgroups(engines):
    expected, found = (built.frame("from marts.claims_subgroup_counts order by all") for built in engines[:2])
    assert set(expected.breakdown) == set(BREAKDOWNS)
    pd.testing.assert_frame_equal(found, expected)


@pytest.mark.long
def test_codes_stored_as_numbers_are_refused(tmp_path):
    extract = random_extract(4, people=20)
    for row in extract["physician_claims"]:
        row["diagnosis_1"] = 250.10
    done = build_on_spark(tmp_path, write_extract(extract, tmp_path / "in", "parquet"), "--select", "spark_inputs")
    assert done.returncode == 1
    assert "physician_claims.parquet: diagnosis_1 is stored as double" in done.stdout


@pytest.mark.long
def test_a_delta_folder_is_refused(tmp_path):
    folder = write_extract(random_extract(4, people=20), tmp_path / "in", "parquet")
    log = folder / "hospital_stays" / "2003" / "_delta_log"
    log.mkdir(parents=True)
    (log / "00000000000000000000.json").write_text("{}")
    (folder / "hospital_stays.parquet").rename(log.with_name("part-0.parquet"))
    pq.write_to_dataset(pq.read_table(folder / "registry.parquet"), folder / "registry", ["jurisdiction"])
    (folder / "registry.parquet").unlink()
    done = build_on_spark(tmp_path, folder, "--select", "spark_inputs")
    assert done.returncode == 1
    assert "hospital_stays is a Delta table" in done.stdout
