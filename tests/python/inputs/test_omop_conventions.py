"""The ways in which conversions fill an OMOP CDM. One invented person stands for each, and all share a build."""

from collections import defaultdict
from datetime import date
from hashlib import md5

import duckdb
import pandas as pd
import pytest

SETTINGS = {"input_layout": "omop", "year_start_month": 1, "run_in_years": 1}
STATUS, TYPE = "condition_status_concept_id", "condition_type_concept_id"
# The marks of a visit's I10 and of its E11.9, and whether E11.9 is then first. None is a visit without I10.
MARKS = {
    "unmarked": ({}, {}, True),
    "primary": ({STATUS: "32908.0"}, {STATUS: "32902.0"}, True),
    "all first": ({TYPE: 38000230}, {TYPE: 38000230}, True),
    "beside a secondary": ({STATUS: 32908}, {}, True),
    "primary over first position": ({TYPE: 44786627}, {TYPE: 44786628}, False),
    "in words": (None, {"condition_status_source_value": "Secondary"}, False),
    "marked both ways": (None, {TYPE: 38000230, STATUS: 32908}, False),
    **{f"beside {status}": ({STATUS: status}, {}, False) for status in (32901, "32902.0", 32903)},
    **{f"beside {kind}": ({TYPE: kind}, {}, False) for kind in (38000230, 44786627, 45756835)},
    **{f"status {status}": (None, {STATUS: status}, False) for status in (32907, 32908, 32909)},
    **{f"type {kind}": (None, {TYPE: kind}, False) for kind in (38000216, 38000231, 44786629, 45756836, 45756844)},
}
# A stay's only code: its table, its other columns, and whether it is diabetes.
CODES = {
    "observed": ("observation", "E11.9", {}, True),
    "measured": ("measurement", "250.00", {}, True),
    "ICD-9 by its concept": ("procedure", "25000", {"procedure_source_concept_id": 44836914}, True),
    "named by its concept": ("condition", "sugar", {"condition_source_concept_id": 11}, True),
    "with the standard concept": ("condition", "E11.9", {"condition_source_concept_id": 13}, True),
    "CPT": ("procedure", "25000", {}, False),
    "DRG": ("observation", "250", {}, False),
    "wheelchair": ("observation", "E1130", {}, False),
    "allergen": ("measurement", "e10", {}, False),
    "a relative's": ("observation", "E11.9", {"observation_concept_id": 4167217}, False),
    "Read": ("condition", "E11..", {}, False),
    "Read by its concept": ("condition", "E1120", {"condition_source_concept_id": 12}, False),
}
CONCEPTS = (
    "concept_id\tconcept_name\tvocabulary_id\tconcept_code\n"
    "11\tDiabetes\tICD10CM\tE11.9\n12\tLow mood\tRead\tE1120\n13\tDiabetes\tSNOMED\t44054006\n"
)
PROCEDURES = {
    "CCI": ["1.VC.93.LA"],
    "CCI without dots": ["1VC93LA"],
    "PCS": ["0Y6J0Z1"],
    "outnumbered": ["84.15", "0DB68ZX", "0DB98ZX", "99213"],
    "bypass": ["1IJ76LA"],
    "stent in digits": ["0270346"],
    "open angioplasty": ["02700ZZ"],
    "transplant": ["0TY00Z0"],
    "last of many": [f"0DB{number:02}ZX" for number in range(70)] + ["5A1D70Z"],
}
# The columns of birth, and the day and precision that they give.
BIRTHS = {
    "timed": ({"birth_datetime": "1955-02-10 04:30:00"}, date(1955, 2, 10), None),
    "timed alone": ({"year_of_birth": None, "birth_datetime": "1955-02-10 00:00:00"}, date(1955, 2, 10), None),
    "filled in": ({"birth_datetime": "1955-01-01 00:00:00"}, date(1955, 7, 1), "year"),
    "timed otherwise": ({"month_of_birth": 3, "birth_datetime": "1955-02-10 00:00:00"}, date(1955, 3, 15), "month"),
    "30 February": ({"month_of_birth": 2, "day_of_birth": 30}, date(1955, 2, 15), "month"),
}


class Cdm:
    def __init__(self):
        self.tables = defaultdict(list)

    def add(self, table, person, **columns):
        self.tables[table].append({"person_id": person, **columns})

    def person(self, person, start="2016-01-01", end="2018-12-31", **columns):
        self.add("person", person, **{"gender_concept_id": 8507, "year_of_birth": 1955, **columns})
        self.add("observation_period", person, observation_period_start_date=start, observation_period_end_date=end)

    def visit(self, person, start="2017-05-01", end=None):
        number = len(self.tables["visit_occurrence"]) + 1
        dates = {"visit_start_date": start, "visit_end_date": end or start}
        self.add(
            "visit_occurrence", person, visit_occurrence_id=number, visit_concept_id=9201 if end else 9202, **dates
        )
        return number

    def stay(self, person):
        return self.visit(person, end="2017-05-03")

    def code(self, kind, person, visit, code, day="2017-05-01", **columns):
        table = f"{kind}_occurrence" if kind in ("condition", "procedure") else kind
        dated = "condition_start_date" if kind == "condition" else f"{kind}_date"
        self.add(table, person, visit_occurrence_id=visit, **{f"{kind}_source_value": code, dated: day}, **columns)

    def write(self, folder):
        for table, rows in self.tables.items():
            pd.DataFrame(rows, dtype=object).to_csv(folder / f"{table}.csv", index=False)
        for table, concept in (("person", "gender_concept_id"), ("visit_occurrence", "visit_concept_id")):
            path = folder / f"{table}.csv"
            rows = duckdb.sql(f"select * replace ({concept}::decimal(38, 10) as {concept}) from read_csv('{path}')")
            rows.write_parquet(str(path.with_suffix(".parquet")))
            path.unlink()


def add_diagnoses(cdm):
    for person, (other, own, _) in MARKS.items():
        cdm.person(person)
        for day in ("2017-03-01", "2017-04-01"):
            visit = cdm.visit(person, day)
            cdm.code("condition", person, visit, "E11.9", day, **own)
            if other is not None:
                cdm.code("condition", person, visit, "I10", day, **other)
    for person, (kind, code, columns, _) in CODES.items():
        cdm.person(person)
        cdm.code(kind, person, cdm.stay(person), code, **columns)
    for person, marks in (("gout unmarked", {}), ("gout secondary", {STATUS: 32909})):
        cdm.person(person)
        stay = cdm.stay(person)
        cdm.code("condition", person, stay, "A09")
        cdm.code("condition", person, stay, "M10.0", **marks)
    cdm.person("mother", gender_concept_id=8532, year_of_birth=1990)
    cdm.code("observation", "mother", cdm.stay("mother"), "Z37.0")
    for day in ("2017-03-01", "2017-04-01"):
        cdm.code("condition", "mother", None, "E11.9", None, condition_start_datetime=f"{day} 09:00:00")


def add_procedures(cdm):
    for person, codes in PROCEDURES.items():
        cdm.person(person)
        stay = cdm.stay(person)
        for code in codes:
            cdm.code("procedure", person, stay, code)
    for person, day in (("during a stay", "2017-05-02"), ("after a stay", "2017-05-04")):
        cdm.person(person)
        cdm.stay(person)
        cdm.code("procedure", person, None, "0Y6J0Z1", day)


def add_lives(cdm):
    for person, (columns, _, _) in BIRTHS.items():
        cdm.person(person, **columns)
    cdm.person("newborn", "2017-02-10", "2017-03-15", year_of_birth=2017)
    cdm.add("death", "newborn", death_date="2017-03-15")
    cdm.person("death timed")
    cdm.add("death", "death timed", death_date=None, death_datetime="2017-08-09 23:10:00")
    cdm.person("death undated")
    cdm.add("death", "death undated", death_date=None)
    cdm.person("repeated")
    cdm.stay("repeated")
    for table in ("person", "visit_occurrence"):
        cdm.tables[table].append(cdm.tables[table][-1])
    for day in ("2017-09-02", "2017-09-02", "2017-09-04"):
        cdm.add("death", "repeated", death_date=day)
    cdm.person("sets the period")
    for day in (f"{year}-{month:02}-20" for year in (2016, 2017, 2018) for month in range(1, 13)):
        cdm.code("condition", "sets the period", cdm.visit("sets the period", day), "J06.9", day)


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    folder, cdm = tmp_path_factory.mktemp("cdm"), Cdm()
    for add in (add_diagnoses, add_procedures, add_lives):
        add(cdm)
    cdm.write(folder)
    (folder / "CONCEPT.csv").write_text(CONCEPTS)
    (folder / "case_definitions.csv").write_text(
        "condition,minimum_age,stays_needed,claims_needed,window_days,stay_fields\ngout,18,1,,,first\n"
    )
    (folder / "code_sets.csv").write_text("code_set,code_system,code_from\ngout,icd10,M10\ngout,icd10pcs,0SB\n")
    return build(folder, variables=SETTINGS, select="+claims_counts +claims_cases +data_quality")


def cases(built, condition):
    return {
        person for (person,) in built.rows("select person_id from marts.claims_cases where condition = ?", condition)
    }


def total(built, measure):
    counts = "select sum(value) from marts.claims_counts where condition = 'diabetes' and year = 2017 and measure = ?"
    return built.rows(counts, measure)[0][0]


def test_a_secondary_diagnosis_is_never_first_but_counts_where_all_fields_do(built):
    assert cases(built, "diabetes") & set(MARKS) == {person for person, (*_, is_first) in MARKS.items() if is_first}
    assert cases(built, "diabetes_2024") >= set(MARKS)
    assert cases(built, "gout") == {"gout unmarked"}


def test_a_code_counts_in_any_table_but_only_as_icd(built):
    assert cases(built, "diabetes") & set(CODES) == {person for person, (*_, counts) in CODES.items() if counts}


def test_a_delivery_in_observation_rules_out_gestational_diabetes(built):
    assert "mother" in cases(built, "diabetes") - cases(built, "diabetes_2024")


def test_procedures_count_in_every_system(built):
    assert total(built, "hospitalized_lower_limb_amputation") == 5
    assert total(built, "hospitalized_chronic_kidney_disease") == 2
    assert cases(built, "ischemic_heart_disease") == {"bypass", "stent in digits"}


def test_a_birthday_is_assumed_only_where_no_field_gives_it(built):
    rows = built.rows("select person_id, birth_date, _birth_date_precision from staging.omop_registry")
    assert {row[0]: row[1:] for row in rows if row[0] in BIRTHS} == {name: row[1:] for name, row in BIRTHS.items()}


def test_each_dated_death_and_each_stay_counts_once(built):
    assert built.rows(
        "select person_id, death_date from intermediate.int_people where death_date is not null and problem is null "
        "order by person_id"
    ) == [("death timed", date(2017, 8, 9)), ("newborn", date(2017, 3, 15)), ("repeated", date(2017, 9, 4))]
    stays = len(CODES) + len(PROCEDURES) + 6
    assert total(built, "hospital_days") == 2 * stays
    assert built.rows("select count(*) from staging.omop_registry where person_id = 'repeated'") == [(1,)]
    assert built.rows("select _problem from staging.omop_registry where person_id = 'death undated' order by 1") == [
        ("missing death_date",),
        (None,),
    ]


def test_concept_ids_with_a_decimal_part_give_the_sexes(built):
    assert built.rows("select distinct sex from intermediate.int_people order by 1") == [("F",), ("M",)]


def test_what_is_left_out_is_counted(built):
    left_out = """
        select input_table, "check", rows from marts.data_quality
        where action = 'set aside' and input_table not in ('registry', 'physician_claims', 'hospital_stays')
    """
    assert set(built.rows(left_out)) == {
        ("person", "repeated row", 1),
        ("death", "several death dates: took the latest", 2),
        ("visit_occurrence", "repeated row", 1),
        ("procedure_occurrence", "not in a stay", 1),
        ("procedure_occurrence", "not in ICD-9-CM, ICD-10-PCS or CCI", 2),
        ("observation", "family history, or not surely an ICD code", 3),
    }
    assert "procedure_occurrence: 1 set aside (not in a stay)" in built.log


def test_a_users_own_pcs_rows_stay_in_the_hash(built):
    content = b"icd10:M10:M10, icd10pcs:0SB:0SB||18|1|||first|first|all||||"
    assert built.rows("select definition_hash from intermediate.int_definition_hashes where name = 'gout'") == [
        (f"md5:{md5(content).hexdigest()}",)
    ]
