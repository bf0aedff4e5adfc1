"""Each build runs over a copy of the demo's warehouse, must fail, and must leave its marts alone."""

import re
import shutil

import duckdb
import pandas as pd
import pytest

from claims_submissions import stratum, submission, write_tables
from epimart.operations.check.folder import check_folder
from epimart.operations.export import export_counts

pytestmark = pytest.mark.slow

EXTRACTS = {
    "registry": "person_id,sex,birth_date,coverage_start\n1,F,1950-06-15,1990-01-15",
    "physician_claims": "person_id,service_date,diagnosis_1\n1,2000-06-15,250\n1,2004-06-15,250",
    "hospital_stays": "person_id,admission_date,diagnosis_1",
}
COUNTS = {2005: stratum(20, None, 10, 90, deaths=(1, 2))}


def contents(built):
    tables = built.rows("select table_name from duckdb_tables() where schema_name = 'marts'")
    return {name: built.rows(f"select count(*), sum(hash(mart)) from marts.{name} as mart") for (name,) in tables}


@pytest.fixture(scope="module")
def refused(build, demo, tmp_path_factory):
    before = contents(demo)
    assert len(before) > 10

    def run(tables, variables=None, inputs=None):
        inputs = write_tables(inputs or tmp_path_factory.mktemp("inputs"), tables)
        folder = tmp_path_factory.mktemp("build")
        # A warehouse known to hold the demo is emptied before it takes a user's data.
        with duckdb.connect(shutil.copy(demo.warehouse, folder)) as connection:
            connection.execute("update epimart_inputs.last_build set input_kind = 'your data'")
        built = build(inputs, select="+tag:claims", variables=variables, folder=folder, check=False)
        assert built.returncode != 0
        assert contents(built) == before
        assert "Traceback" not in built.log
        return built.log

    return run


@pytest.fixture(scope="module")
def bad_extracts_and_submissions(refused, demo, tmp_path_factory):
    copd = demo.frame("from marts.claims_counts where jurisdiction = 'cedar' and condition = 'copd'")

    def sent(name, **columns):
        return submission(name, "frailty", COUNTS, **columns)

    files = {
        "good": copd,
        "definition": copd.assign(jurisdiction="oak", definition_hash="md5:other"),
        "codes": copd.assign(jurisdiction="fir", measure_hash=copd["measure_hash"].str.replace("md5:", "md5:0")),
        "cut": copd.assign(jurisdiction="yew")[:-1],
        "blank": copd[:0],
        "january": sent("elm", year_start_month=1),
        "first": sent("ash"),
        "again": sent("ash", value=5),
        "early": sent("pine", year=2004),
        "late": sent("pine"),
        "doubled": pd.concat([sent("lime")] * 2),
        "unnamed": sent("main"),
        "future": sent("teak", format_version=3),
        "washout": sent("lilac", format_version=2, washout_days=365),
        "negative": sent("plum", value=-1),
        "renamed": sent("pear").replace("deaths", "death"),
        "own_a": submission("bay", "gout", COUNTS),
        "own_b": submission("box", "gout", COUNTS, definition_hash="md5:other"),
    }
    claims = "person_id,service_date,diagnosis_1\n1,2003-06-15,250\n1,2004-06-15,250\n01,2004-06-15,250"
    tables = {f"submissions/{name}": frame for name, frame in files.items()}
    tables["missing_measures"] = "jurisdiction,measure\nmain,gp_visit"
    tables["census_population"] = """jurisdiction,year,sex,age_from,age_to,population
        main,2004,F,50,54,10
        main,2004,F,50,50,2
        wide,2004,F,65,,10
        holed,2004,F,30,32,10
        totals,2004,F,30,34,10
        totals,2004,X,30,34,20"""
    folder = write_tables(tmp_path_factory.mktemp("inputs"), EXTRACTS | tables | {"physician_claims": claims})
    for name, kept in {"conditions": "condition < 'diabetes'", "jurisdictions": "jurisdiction == 'birch'"}.items():
        file = folder / f"submissions/between_{name}.csv"
        export_counts(demo.warehouse, file, ["birch", "cedar"] if name == "jurisdictions" else ["alder"])
        pd.read_csv(file, dtype=str).query(kept).to_csv(file, index=False)
    export_counts(demo.warehouse, file := folder / "submissions/good_half.csv", ["cedar"], "larch")
    halves = pd.read_csv(file, dtype=str)
    halves[:1000].to_csv(file, index=False)
    halves[1000:].to_csv(file.with_stem("good_rest"), index=False)
    for packing in ["gz", "zip"]:
        sent(packing).to_csv(folder / f"submissions/good_{packing}.csv.{packing}", index=False)
    return refused({}, inputs=folder)


@pytest.mark.parametrize(
    "message",
    [
        "main is 2003 to 2004, so a run-in of 3 years leaves no year to report. Lower run_in_years",
        "physician_claims: 1 of 3 rows are unusable, more than max_unusable_share (0.2): unknown person (1, such as",
        "missing_measures.csv: gp_visit is not allowed",
        "census_population.csv: main, 2004, F, age 50 is negative, runs backward or overlaps",
        "census_population.csv: wide, 2004, F, age 65+ spans more than one of the groups",
        "census_population.csv: holed, 2004, F, age 30 to 32 leaves some ages of its group without a row",
        "census_population.csv: in totals, rows that are neither F nor M hold over a third",
        "oak (submissions/definition.csv) uses another definition of copd than the hub",
        "fir (submissions/codes.csv) uses another definition of hospitalized_acute_myocardial_infarction",
        "box (submissions/own_b.csv) uses another definition of gout than another site",
        "elm (submissions/january.csv) has years that start in month 1, and the hub’s year_start_month is 4",
        "ash was sent twice: by submissions/again.csv and submissions/first.csv",
        "pine was sent twice: by submissions/early.csv and submissions/late.csv",
        "main was sent twice: by submissions/unnamed.csv and the hub’s own registry",
        "lime (submissions/doubled.csv) holds the same counts twice",
        "yew (submissions/cut.csv) is incomplete",
        "alder (submissions/between_conditions.csv) is incomplete",
        "birch (submissions/between_jurisdictions.csv) is incomplete",
        "submissions/blank.csv has no rows",
        "teak (submissions/future.csv) is in format 3",
        "lilac (submissions/washout.csv) has washout_days 365, and the hub’s is 0",
        "plum (submissions/negative.csv) has a value that no export holds",
        "pear (submissions/renamed.csv) has a value that no export holds",
    ],
)
def test_a_refusal_names_the_place_and_the_cause(bad_extracts_and_submissions, message):
    assert message in bad_extracts_and_submissions


def test_a_sound_submission_is_not_blamed(bad_extracts_and_submissions):
    assert not re.search(r"submissions/good\S*(\) | has no)", bad_extracts_and_submissions)


@pytest.fixture(scope="module")
def bad_configuration(refused):
    tables = {
        "case_definitions": """
            condition,code_set,minimum_age,stays_needed,claims_needed,claim_fields,pregnancy_code_set
            twice,asthma,1,1,1,,
            twice,asthma,1,1,2,,
            no_codes,,1,1,1,,
            no_rule,asthma,1,,,,
            zero,asthma,1,0,1,,
            too_old,asthma,90,1,1,,
            fields,asthma,1,1,1,any,
            no_days,asthma,1,1,1,,pregnancy
            """,
        "code_sets": """
            code_set,code_system,code_from,code_to
            a,read,123,
            b,icd10,E10–E14,
            c,icd9,250.x,
            d,icd10,E11.x,
            e,icd10,E14,E10
            f,icd9,I50,
            g,icd10,428,
            sound,icd9,E83,
            sound,icd9,V27.0,
            sound,icd10,T36.0X,
            sound,icd10,C7A,
            sound,cci,1.IJ.50,
            sound,text,"sugar, high",
            """,
        "standard_populations": "standard_population,age_from,age_to,population\nown,0,20,1\nown,20,,1",
    }
    variables = {"conditions": ["diabetis"], "standard_population": "canada", "first_year": 2005, "last_year": 2001}
    return refused(EXTRACTS | tables, variables)


@pytest.mark.parametrize(
    "message",
    [
        "case_definitions has more than one row for twice",
        "case_definitions names the code set no_codes, which has no rows",
        "no_rule: give stays_needed, claims_needed, drugs_needed or several of them",
        "zero: stays_needed, claims_needed and window_days must be 1 or more",
        "too_old: minimum_age must be from 0 to 85",
        "fields: stay_fields and claim_fields must be first or all",
        "no_days: a pregnancy exclusion needs",
        "a, 123: code_system must be",
        "b, E10–E14: give one code a row",
        "c, 250X: give one code a row",
        "d, E11X: give one code a row",
        "e, E14: the range runs backward",
        "f, I50: icd9 has no such code",
        "g, 428: icd10 has no such code",
        "standard_populations, own: the group from age 20",
        "conditions cannot be diabetis. It must be among acute_myocardial_infarction, asthma, autism, ccdss, ccw,",
        "standard_population cannot be canada. It must be among canada_1991, canada_2011, europe_2013, own,",
        "first_year is after last_year",
    ],
)
def test_bad_configuration_is_named(bad_configuration, message):
    assert message in bad_configuration


def test_sound_codes_are_not_blamed(bad_configuration):
    assert "code_sets, sound" not in bad_configuration


def test_a_missing_file_a_missing_column_and_a_cut_parquet_file_are_named(refused, tmp_path):
    (tmp_path / "submissions").mkdir()
    (tmp_path / "submissions/oak.parquet").write_bytes(submission("oak", "frailty", COUNTS).to_parquet()[:-100])
    registry = "person_id,sex,coverage_start\n1,F,1990-01-15"
    log = refused({"registry": registry, "physician_claims": EXTRACTS["physician_claims"]}, inputs=tmp_path)
    assert "submissions/oak.parquet" in log
    assert "needs the table hospital_stays, which is missing" in log
    assert re.search("registry.csv.*birth_date", log)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"interval_method": "fay"}, "It must be one of anderson_rosenberg, fay_feuer, tiwari"),
        ({"year_start_month": 13}, "year_start_month cannot be '13'. It must be a whole number from 1 to 12"),
        ({"confidence_level": 95}, "confidence_level cannot be '95'. It must be a number above 0 and below 1"),
        ({"supress_below": 10}, "no setting supress_below. Did you mean suppress_below?"),
    ],
)
def test_a_bad_setting_lists_what_is_allowed(refused, variables, message):
    assert message in refused(EXTRACTS, variables)


def test_a_hub_refuses_settings_that_it_cannot_apply(refused):
    rows = stratum(20, None, 10, 90, hospitalized_stroke=(1, 2))
    sent = pd.concat([submission("oak", "frailty", {2005: rows}), submission("elm", "frailty", {2004: rows})])
    log = refused({"submissions": sent}, {"comorbidity_icd10_only": True, "last_year": 2004})
    assert "oak (submissions.csv) has no year to report" in log
    assert "elm (submissions.csv) has comorbidities, and comorbidity_icd10_only is set" in log


@pytest.fixture(scope="module")
def bad_subgroups(tmp_path_factory):
    def sent(name, rank=1, label="North", lost=0):
        whole = submission(name, "frailty", COUNTS, format_version=2, counted_conditions=f"frailty, {name}")
        labels = {"breakdown": "region", "subgroup": name[0], "subgroup_name": label, "subgroup_rank": rank}
        return pd.concat([whole, whole.assign(**labels, value=whole["value"] - lost)]).astype(
            {"subgroup_rank": "Int64"}
        )

    sites = {"ash": {}, "alder": {"label": "South"}, "box": {"lost": 1}, "cork": {"rank": None}}
    tables = {f"submissions/{name}": sent(name, **options) for name, options in sites.items()}
    return check_folder(write_tables(tmp_path_factory.mktemp("inputs"), tables), "{}", all_rows=False)


@pytest.mark.parametrize(
    "message",
    [
        "box (submissions/box.csv) has subgroups of region that do not add up",
        "The sites give different names or ranks to a of region",
        "The subgroups a, b of region have the rank 1",
        "region has ranks, but none for c",
        "counted different conditions, so claims_multimorbidity has no total",
    ],
)
def test_subgroups_that_do_not_fit_are_named(bad_subgroups, message):
    report, is_sound = bad_subgroups
    assert message in " ".join(report.split())
    assert not is_sound
