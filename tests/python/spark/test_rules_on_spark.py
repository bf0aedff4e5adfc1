"""The random definitions and the specifications of the wider rules on Spark, as far as the cases."""

import duckdb
import pytest
import yaml

import specifications
from harness import Build
from rules_by_hand import work_out
from rules_histories import random_tables, with_specifications
from spark_builds import build_on_spark

pytestmark = pytest.mark.long

TABLES = random_tables()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """With Spark's cases copied to DuckDB."""
    folder, inputs = tmp_path_factory.mktemp("spark"), tmp_path_factory.mktemp("rules")
    frames, settings = with_specifications(TABLES)
    for name, frame in frames.items():
        frame.astype("str").to_parquet(inputs / f"{name}.parquet")
    (inputs / "settings.yml").write_text(yaml.safe_dump(settings))
    select = ["+int_cases", "+int_rule_checks", "+int_extract_checks", "+int_code_checks", "+int_definition_hashes"]
    done = build_on_spark(folder, inputs, "--exclude-resource-type", "unit_test", "--select", *select)
    assert done.returncode == 0, done.stdout[-6000:]
    spells, people = (folder / f"spark-warehouse/intermediate.db/int_{name}/*.parquet" for name in ["spells", "people"])
    built = Build(folder, done.returncode, done.stdout)
    with duckdb.connect(built.warehouse) as connection:
        connection.execute(f"""
            create table spells as
            from '{spells}' as spell join '{people}' using (person_key) where spell.problem is null;
            create table cases as
            from spells qualify case_date = min(case_date) over (partition by person_key, condition)""")
    return built


@pytest.mark.parametrize("one", [one for one in specifications.OF_RULES if "claims_cases" in one.then], ids=repr)
def test_specification(built, one):
    specifications.check_cases(built, [one.placed(row) for row in one.then["claims_cases"]], "cases")


def test_random_definitions_find_the_spells_that_brute_force_does(built):
    found = built.rows("""select jurisdiction, condition, person_id, case_date, last_year, case_source from spells
        where condition like 'random%'""")
    assert sorted(found) == work_out(TABLES)[0]
