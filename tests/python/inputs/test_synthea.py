"""The Synthea example on invented rows, beside a real export where that is at hand."""

import os
import shutil
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from harness import PROJECT
from input_reading import read

EXAMPLE = PROJECT / "examples/claims_synthea"
TABLES = {
    "patients": "Id,BIRTHDATE,DEATHDATE,GENDER\nx-late,1990-02-03,,F\nx-stay,1950-04-05,,M\nx-longer,1960-06-07,,M\n",
    "encounters": """\
Id,START,STOP,PATIENT,ENCOUNTERCLASS,REASONCODE
a,2008-03-02T01:30:00Z,2008-03-02T01:45:00Z,x-late,wellness,
b,2021-05-01T10:00:00Z,2021-05-05T09:00:00Z,x-stay,inpatient,22298006
c,2021-06-01T10:00:00Z,2021-06-20T10:00:00Z,x-longer,snf,
""",
    "conditions": """\
START,STOP,PATIENT,ENCOUNTER,SYSTEM,CODE
2008-03-01,,x-late,a,SNOMED-CT,59621000
2021-05-03,,x-stay,b,SNOMED-CT,44054006
1999-07-08,,x-stay,gone,SNOMED-CT,59621000
2021-06-01,,x-longer,c,SNOMED-CT,440540061
""",
}


def write_tables(folder):
    for table, text in TABLES.items():
        (folder / table).mkdir(parents=True)
        (folder / table / "invented.csv").write_text(text)
    return folder


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    folder = shutil.copytree(EXAMPLE, write_tables(tmp_path_factory.mktemp("synthea")), dirs_exist_ok=True)
    if public := os.environ.get("EPIMART_PUBLIC_DATA"):
        for path in Path(public, "data/synthea").glob("*.csv"):
            shutil.copyfile(path, folder / (path.stem if path.stem in TABLES else "") / path.name)
    return build(folder, variables={"input_layout": "synthea"}, select="+claims_counts +claims_cases")


def test_diagnoses_take_their_encounters_day_and_kind_and_match_whole(built):
    cases = "select person_id, condition, case_date, case_source from marts.claims_cases where person_id like 'x-%'"
    assert sorted(built.rows(cases)) == [
        ("x-late", "hypertension", date(2008, 3, 2), "physician"),
        ("x-stay", "diabetes", date(2021, 5, 1), "hospital"),
        ("x-stay", "hypertension", date(1999, 7, 8), "physician"),
        ("x-stay", "ischemic_heart_disease", date(2021, 5, 1), "hospital"),
    ]
    days = (
        "select sum(value) from marts.claims_counts where (condition, measure, year) = ('copd', 'hospital_days', 2021)"
    )
    assert built.rows(days) == [(4,)]


def test_everyone_with_a_listed_condition_in_the_export_is_a_case(public_data, built):
    reasons = pd.read_csv(public_data / "data/synthea/encounters.csv").rename(
        columns={"CODE": "_", "REASONCODE": "CODE"}
    )
    coded = pd.concat([pd.read_csv(public_data / "data/synthea/conditions.csv"), reasons])
    listed = coded.merge(pd.read_csv(EXAMPLE / "code_sets.csv"), left_on="CODE", right_on="code_from")
    expected = {pair for pair in zip(listed["PATIENT"], listed["code_set"], strict=True) if "comorbid" not in pair[1]}
    assert len(expected) == 11
    assert (
        set(built.rows("select person_id, condition from marts.claims_cases where person_id not like 'x-%'"))
        == expected
    )
    assert "Warning" not in built.log


def test_an_export_without_the_setting_is_recognized(tmp_path):
    assert "`input_layout: synthea`" in read(write_tables(tmp_path / "input")).errors[0]
