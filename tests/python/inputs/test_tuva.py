"""Invented rows of 2021 in Tuva's current names, beside its sample of 2018 in the older ones where that is at hand."""

import os
import shutil
from datetime import date
from pathlib import Path

import duckdb
import pytest

from epimart.reader.base.reading import InputSettings, Reading
from epimart.reader.folder import read_inputs
from harness import PROJECT
from input_reading import column, read

PEOPLE = ["admitted", "billed", "by_drg", "nursing", "one_bill", "voided", "visited"]
ELIGIBILITY = (
    "person_id,patient_id,sex,birth_date,death_date,death_flag,enrollment_start_date,enrollment_end_date\n"
    + "".join(f"{name},other,female,1950-03-04,,0,2021-01-01,2021-12-31\n" for name in PEOPLE)
    + "flagged,other,male,1941-05-06,,1,2021-01-01,2021-06-30\n"
)
CLAIMS = """\
person_id,claim_id,claim_type,bill_type_code,drg_code,claim_start_date,claim_end_date,claim_line_start_date,\
admission_date,discharge_date,diagnosis_code_type,diagnosis_code_1,diagnosis_code_2,procedure_code_type,procedure_code_1
admitted,1,institutional,0112,,2021-02-03,2021-02-28,,2021-02-01,,icd-10-cm,I10,E119,,
admitted,2,institutional,0114,,2021-03-01,2021-03-09,,2021-02-01,2021-03-05,icd-10-cm,I10,,icd-9-pcs,8415
billed,3,institutional,111,,2021-04-10,2021-04-14,,,,icd-10-cm,E119,,,
billed,3,institutional,111,,2021-04-10,2021-04-14,,,,icd-10-cm,E119,,,
by_drg,4,institutional,,638,2021-05-01,2021-05-03,,,,icd-10-cm,E119,,,
nursing,5,institutional,211,,2021-06-01,2021-06-30,,2021-06-01,2021-06-30,icd-10-cm,E119,,,
one_bill,6,professional,,,2021-07-01,2021-07-20,2021-07-01,,,icd-10-cm,E119,,,
one_bill,6,professional,,,2021-07-01,2021-07-20,2021-07-20,,,icd-10-cm,E119,,,
voided,7,institutional,111,,2021-08-01,2021-08-09,,,,icd-10-cm,E119,,,
voided,7,institutional,118,,2021-08-01,2021-08-09,,,,icd-10-cm,E119,,,
visited,8,professional,,,,,2021-09-02,2021-09-01,2021-09-05,icd-10-cm,E119,,,
visited,9,institutional,131,,2021-10-01,2021-10-01,,,,icd-10-cm,E119,,,
visited,10,professional,,,,,,,,icd-10-cm,E119,,,
"""
KINDS = """\
person_id,claim_id,claim_type,bill_type_code,hcpcs_code,place_of_service_code,claim_start_date,diagnosis_code_1
admitted,11,institutional,0329,,,2021-11-01,J189
billed,12,institutional,813,,,2021-11-01,J189
by_drg,13,professional,,A0427,41,2021-11-01,J189
by_drg,14,professional,,E1390,12,2021-11-02,J189
by_drg,15,professional,,99213,11,2021-11-03,J189
nursing,16,institutional,214,,,2021-11-01,J189
visited,17,institutional,131,,,2021-11-01,J189
visited,18,professional,,99213,11,2021-11-02,J189
"""
PHARMACY = """\
patient_id,dispensing_date,ndc_code
billed,2021-12-01,2821501
nursing,2021-12-01,00002821601
voided,2021-12-01,
"""


def write_tables(folder):
    for table, text in {"eligibility": ELIGIBILITY, "medical_claim": CLAIMS}.items():
        (folder / table).mkdir(parents=True)
        (folder / table / "invented.csv").write_text(text)
    return folder


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    folder = write_tables(tmp_path_factory.mktemp("tuva"))
    example = (PROJECT / "examples/claims_tuva/settings.yml").read_text()
    own = "last_year: 2021\nmax_unusable_share: 1\nconditions: [diabetes, ccw_pneumonia, insulin]\n"
    (folder / "settings.yml").write_text(example + own)
    (folder / "medical_claim" / "kinds.csv").write_text(KINDS)
    (folder / "pharmacy_claim.csv").write_text(PHARMACY)
    (folder / "case_definitions.csv").write_text(
        "condition,minimum_age,stays_needed,claims_needed,drugs_needed\ninsulin,0,,,1"
    )
    (folder / "code_sets.csv").write_text("code_set,code_system,code_from\ninsulin,ndc,0002-8215-01")
    if public := os.environ.get("EPIMART_PUBLIC_DATA"):
        for path in Path(public, "data/tuva").glob("*.csv"):
            shutil.copyfile(path, folder / path.stem / path.name)
    return build(folder, variables={"input_layout": "tuva"}, select="+claims_counts +claims_cases +int_claims_quality")


def hospital_days(built, year):
    return built.rows(
        "select sum(value) from marts.claims_counts where condition = 'diabetes' "
        "and measure = 'hospital_days' and year = ?",
        year,
    )


def cases(built, condition):
    sql = "select person_id, case_date, case_source from marts.claims_cases where case_year = 2021 and condition = ?"
    return sorted(built.rows(sql, condition))


def test_bill_types_tell_the_kinds_of_claim_that_medicare_counts(built):
    assert cases(built, "ccw_pneumonia") == [
        ("admitted", date(2021, 11, 1), "hospital"),
        ("nursing", date(2021, 11, 1), "hospital"),
        ("visited", date(2021, 11, 2), "physician"),
    ]


def test_pharmacy_claims_are_the_drug_claims(built):
    assert cases(built, "insulin") == [("billed", date(2021, 12, 1), "drug")]
    assert dict(
        built.rows(
            "select check_name, row_count from intermediate.int_claims_quality where input_table = 'drug_claims'"
        )
    ) == {"read": 3, "used": 2, "missing ndc_code": 1, "drug code given back its leading zeros": 1}


def test_the_samples_86_lines_are_52_days(public_data, built):
    assert hospital_days(built, 2018) == [(52,)]


def test_stays_are_hospitals_inpatient_bills_and_all_else_is_a_claim(built):
    assert cases(built, "diabetes") == [
        ("admitted", date(2021, 2, 1), "hospital"),
        ("billed", date(2021, 4, 10), "hospital"),
        ("by_drg", date(2021, 5, 1), "hospital"),
        ("visited", date(2021, 10, 1), "physician"),
    ]
    assert hospital_days(built, 2021) == [(32 + 4 + 2,)]


def test_what_cannot_count_is_accounted_for(built):
    counted = dict(built.rows("select check_name, row_count from intermediate.int_claims_quality"))
    assert counted["missing claim_start_date"] == counted["reversal"] == counted["cancelled by a reversal"] == 1
    assert counted["death_flag without a death date: counted in no rate"] == 1


def test_the_tables_can_be_a_hosts_models(tmp_path):
    connection = duckdb.connect()
    for table in ("eligibility", "medical_claim"):
        files = write_tables(tmp_path / table) / table / "invented.csv"
        connection.read_csv(str(files)).to_table(table)
    models = {"eligibility": "eligibility", "medical_claim": "medical_claim"}
    reading = Reading(connection, None, tmp_path, InputSettings(input_layout="tuva", input_models=models))
    read_inputs(reading)
    assert column(reading, "tuva_eligibility", "person_id") == [*PEOPLE, "flagged"]
    assert column(reading, "tuva_medical_claim", "discharge_date")[:2] == [None, date(2021, 3, 5)]


def test_the_layout_is_told_by_its_columns_and_not_by_a_files_name(tmp_path):
    assert "`input_layout: tuva`" in read(write_tables(tmp_path / "tuva")).errors[0]
    (tmp_path / "own").mkdir()
    for name in ("eligibility", "patients"):
        (tmp_path / "own" / f"{name}.csv").write_text("member,from,to\n1,2020-01-01,2020-12-31\n")
    assert "input_layout" not in " ".join(read(tmp_path / "own").errors)


def test_a_file_that_has_to_be_converted_keeps_a_column_under_its_older_name(tmp_path):
    (tmp_path / "input").mkdir()
    files = {
        "eligibility": "patient_id,gender,birth_date,enrollment_start_date,enrollment_end_date\n"
        "7,male,1950-01-20,2016-01-01,2018-12-31\n",
        "medical_claim": "claim_id,claim_type,patient_id,claim_start_date,bill_type_code,diagnosis_code_1\n",
    }
    for name, text in files.items():
        (tmp_path / "input" / f"{name}.csv").write_text(text, encoding="utf-16")
    assert column(read(tmp_path / "input", input_layout="tuva"), "tuva_eligibility", "person_id") == ["7"]
