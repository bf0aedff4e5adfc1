"""Spark and DuckDB on one extract, with the claims in Spark's catalog and the other tables in files."""

import json
import random
import subprocess
import sys
from datetime import date

import pandas as pd
import pyarrow.parquet as pq
import pytest

from claims_by_hand import RULES
from claims_histories import FIRST_YEAR, LAST_YEAR, random_extract, write_extract
from claims_messes import messy_records
from harness import BIN, PROJECT, clean_environment

pytestmark = pytest.mark.slow

VARIABLES = {"first_year": FIRST_YEAR, "last_year": LAST_YEAR, "max_unusable_share": 1}
CONFIGURATION = ["case_definitions", "code_sets"]
CREATE_CATALOG_TABLE = """
import sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.config("spark.ui.enabled", "false").enableHiveSupport().getOrCreate()
spark.sql("create database extracts")
spark.read.parquet(sys.argv[1]).write.saveAsTable("extracts.physician_claims")
"""


def run(command, folder, **variables):
    # Tables this small spend their time in the JVM's optimizing compiler and in empty partitions.
    java = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC"
    environment = clean_environment(
        SPARK_LOCAL_IP="127.0.0.1", JAVA_TOOL_OPTIONS=java, EPIMART_SPARK_PARTITIONS=2, **variables
    )
    return subprocess.run(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def build_on_spark(folder, input_folder, *options):
    command = [BIN / "dbt", "build", "--target", "spark", "--project-dir", PROJECT, "--profiles-dir", PROJECT]
    command += ["--target-path", folder / "target", "--log-path", folder / "logs"]
    return run([*command, "--vars", json.dumps(VARIABLES), *options], folder, EPIMART_INPUT=input_folder)


def untidy_extract():
    """The random histories, with other spellings, dates as text, bad cells and the optional tables."""
    extract, chance = random_extract(3, people=900), random.Random(3)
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


def test_spark_hands_duckdb_the_counts_that_duckdb_makes(build, tmp_path):
    folder, hub = write_extract(untidy_extract(), tmp_path / "l'extrait 1", "parquet"), tmp_path / "hub"
    hub.mkdir()
    for name in CONFIGURATION:
        for place in (folder, hub):
            pd.read_parquet(folder / f"{name}.parquet").to_csv(place / f"{name}.csv", index=False)
        (folder / f"{name}.parquet").unlink()
    on_duckdb = build(folder, select="+claims_counts", variables=VARIABLES)

    for name in ("registry", "hospital_stays"):
        table = pq.read_table(folder / f"{name}.parquet")
        pq.write_to_dataset(table, folder / name, partition_cols=["jurisdiction"])
        (folder / f"{name}.parquet").unlink()
    claims = (folder / "physician_claims.parquet").rename(tmp_path / "claims.parquet")
    (folder / "settings.yml").write_text("input_schema: extracts\n")
    for done in (
        run([sys.executable, "-c", CREATE_CATALOG_TABLE, claims], tmp_path),
        build_on_spark(tmp_path, folder),
    ):
        assert done.returncode == 0, done.stdout[-6000:]
    for private in ("spark-warehouse", "metastore_db", "hub/submissions/spark_counts"):
        assert (tmp_path / private).stat().st_mode & 0o077 == 0, private
    from_spark = build(hub, select="+claims_counts", variables=VARIABLES)

    expected = on_duckdb.frame("from marts.claims_counts order by all")
    assert set(expected.query("measure == 'incident_cases' and value > 0").condition) == RULES.keys()
    assert expected.uses_census.any() and expected.measure.eq("reference_positive").any()
    pd.testing.assert_frame_equal(from_spark.frame("from marts.claims_counts order by all"), expected)


def test_codes_stored_as_numbers_are_refused(tmp_path):
    extract = random_extract(4, people=20)
    for row in extract["physician_claims"]:
        row["diagnosis_1"] = 250.10
    done = build_on_spark(tmp_path, write_extract(extract, tmp_path / "in", "parquet"), "--select", "spark_inputs")
    assert done.returncode == 1
    assert "physician_claims.parquet: diagnosis_1 is stored as double" in done.stdout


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
