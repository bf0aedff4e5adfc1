"""The OMOP layout, on a CDM small enough to work out by hand and on two public ones."""

import shutil
from datetime import date, timedelta
from itertools import pairwise

import pandas as pd
import pytest

from harness import PROJECT
from input_reading import EMPTY_EXTRACT, read, write_files

SETTINGS = {"input_layout": "omop", "year_start_month": 1, "run_in_years": 1}
CDM = {
    "PERSON.csv": "person_id,gender_concept_id,year_of_birth,month_of_birth,day_of_birth\n"
    "1,8532,1950,3,9\n-2,8507,1960,,\n3,0,1970,2,\n",
    "OBSERVATION_PERIOD.csv": "person_id,observation_period_start_date,observation_period_end_date\n"
    "1,2008-01-01,2010-12-31\n-2,2008-01-01,2009-06-30\n",
    "DEATH.csv": "person_id,death_date\n-2,2009-06-30\n",
    "VISIT_OCCURRENCE.csv": "person_id,visit_occurrence_id,visit_concept_id,visit_start_date,visit_end_date\n"
    "1,10,9201,2009-01-05,2009-01-09\n1,11,9202,2009-03-01,2009-03-01\n-2,12,8870,2009-02-01,2009-02-08\n",
    "CONDITION_OCCURRENCE.csv": "person_id,visit_occurrence_id,condition_start_date,condition_source_value,"
    "condition_type_concept_id,condition_status_concept_id\n"
    "1,10,2009-01-05,250.00 ,1,\n1,10,2009-01-06,4280,1,32902\n1,10,2009-01-06,Sinus rhythm,2,\n"
    "1,11,2009-03-01,I10,1,32902\n1,11,2009-03-01,E11.9,1,\n-2,,2009-02-01,250123,1,\n",
    "PROCEDURE_OCCURRENCE.csv": "person_id,visit_occurrence_id,procedure_source_value\n1,10,84.15\n1,10,99213\n",
}


def test_a_cdm_becomes_the_three_extracts(build, tmp_path):
    for name, text in CDM.items():
        (tmp_path / name).write_text(text)
    built = build(tmp_path, variables=SETTINGS, select="+omop_registry +omop_physician_claims +omop_hospital_stays")
    assert built.rows(
        "select person_id, sex, birth_date, death_date, coverage_end, _problem from staging.omop_registry order by 1"
    ) == [
        ("-2", "M", date(1960, 7, 1), date(2009, 6, 30), date(2009, 6, 30), None),
        ("1", "F", date(1950, 3, 9), None, date(2010, 12, 31), None),
        ("3", "X", date(1970, 2, 15), None, None, "no observation period"),
    ]
    assert built.rows(
        "select admission_date, diagnosis_1, diagnosis_2, diagnosis_3, procedure_1, procedure_2, code_system "
        "from staging.omop_hospital_stays"
    ) == [(date(2009, 1, 5), "4280", "250.00", None, "84.15", None, "icd9")]
    assert built.rows(
        "select diagnosis_1, diagnosis_position, diagnosis_text, _problem "
        "from staging.omop_physician_claims order by all"
    ) == [
        ("E11.9", 2, None, None),
        ("I10", 1, None, None),
        (None, 1, "Sinus rhythm", None),
        (None, 1, None, "source value is not an ICD code"),
    ]
    assert "rows of type 2 hold words and no ICD code" in built.log
    assert "visits of concept 8870 last 7.0 days on average" in built.log


def test_a_cdm_without_the_setting_is_recognized(tmp_path):
    folder = write_files(tmp_path / "input", CDM | dict.fromkeys(["registry", "physician_claims", "hospital_stays"]))
    assert "set input_layout to omop" in read(folder).errors[0]


def test_a_standard_table_that_is_not_read_draws_no_advice_but_a_misspelled_one_does(tmp_path):
    others = dict.fromkeys(["condition_era.csv", "OBSERVATION.csv", "observation_periods.csv"], "person_id\n1\n")
    folder = write_files(tmp_path / "input", CDM | others | dict.fromkeys(EMPTY_EXTRACT))
    assert [warning.split()[0] for warning in read(folder, input_layout="omop").warnings] == ["observation_periods.csv"]


def test_a_supplement_that_cannot_be_read_is_left_out_with_a_warning(tmp_path):
    others = {"measurement.csv": "", "CONCEPT.csv": 'concept_id\tconcept_name\n1\t"Low" mood, 5" deep\n'}
    reading = read(write_files(tmp_path / "input", CDM | others | dict.fromkeys(EMPTY_EXTRACT)), input_layout="omop")
    assert reading.errors == []
    assert [warning.split("Until then ")[1] for warning in reading.warnings] == [
        "measurement is not read, and any diagnoses in it are missed.",
        "concept is not read, and codes are judged by their shape.",
    ]


def diabetes_by_hand(folder):
    """One stay, or claims on two days within 730, during an observation period's years."""
    conditions, visits, periods = (
        pd.read_csv(folder / f"{table}.csv", dtype=str)
        for table in ("condition_occurrence", "visit_occurrence", "observation_period")
    )
    stays = set(visits[visits["visit_concept_id"].isin(["9201", "262", "8717"])]["visit_occurrence_id"])
    matches = conditions[conditions["condition_source_value"].str.strip().str.fullmatch(r"250\d{0,2}|E1[0-4]\d*")]
    cases = set()
    for person, rows in matches[matches["person_id"].isin(periods["person_id"])].groupby("person_id"):
        days = sorted(set(map(date.fromisoformat, rows["condition_start_date"])))
        if set(rows["visit_occurrence_id"]) & stays or any(b - a <= timedelta(730) for a, b in pairwise(days)):
            cases.add(person)
    return cases


@pytest.mark.slow
@pytest.mark.parametrize("name", ["omop_synpuf", pytest.param("omop_mimic", marks=pytest.mark.long)])
def test_public_cdms_give_the_cases_found_by_hand(build, public_data, tmp_path, name):
    source = public_data / "data" / name
    shutil.copytree(PROJECT / "examples" / "claims_omop", tmp_path, dirs_exist_ok=True)
    for path in source.iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    built = build(tmp_path, variables=SETTINGS)
    cases = {
        person for (person,) in built.rows("select person_id from marts.claims_cases where condition = 'diabetes'")
    }
    assert cases and cases == diabetes_by_hand(source)
    assert built.rows("select max(estimate) from marts.claims_rates where measure = 'prevalence'")[0][0] > 0
    # SynPUF has every birth and death on the first of its month, and MIMIC has years of birth and days of death.
    assert built.rows(
        "select distinct _birth_date_precision, _death_date_precision from staging.omop_registry "
        "where death_date is not null"
    ) == [("month", "month") if name == "omop_synpuf" else ("year", None)]
