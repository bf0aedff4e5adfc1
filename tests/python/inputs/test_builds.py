"""The forms through dbt. One build holds them all, each as a jurisdiction and a survey of its own."""

import shutil
from collections import Counter

import pytest

from harness import PROJECT
from input_forms import Form, save_column_map, save_tables
from input_reading import CLAIMS, write_files
from input_samples import sample_tables, write_study

ODD = "l'Île \"A\" {{ 1 / 0 }} {% if %}'); drop table x; --"
FORMS = {
    "clean": Form(),
    ODD: Form("parquet", in_parts=True),
    "french": Form(
        encoding="cp1252",
        delimiter=";",
        titles=True,
        dates="day_first",
        decimal=",",
        thousands="\u00a0",
        sexes=("Femme", "Homme"),
        yes_no=("Oui", "Non"),
    ),
    "sas_export": Form("csv.gz", headers="upper", dates="sas_date9", missing=".", open_end=True, yes_no=("Y", "N")),
    "sql_server": Form("txt", "utf-16", "|", "\r\n", padded=True, footer=True, dates="sql_server", missing="NULL"),
    "mapped": Form("zip", dates="packed", missing="NA", mapped=True, thousands=",", yes_no=("TRUE", "FALSE")),
    "excel": Form("xlsx", titles=True, blank_rows=True, headers="spaced", lost_zeros=True, yes_no=("Yes", "No")),
    "sas": Form("xpt", open_end=True),
    "stata": Form("dta", sexes=("Female", "Male")),
    "spss": Form("sav", headers="camel"),
}
SURVEYS = [f"survey_{number}" for number in range(len(FORMS))]
TABLES = sample_tables(3, 30)


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms") / 'l\'été "2006" {{ 1 % 0 }}'
    column_map = save_tables(folder, {"area_population": TABLES["area_population"]}, Form(age_labels="as_dates"))
    for survey, (name, form) in zip(SURVEYS, FORMS.items(), strict=True):
        tables = sample_tables(3, 30, jurisdiction=name)
        tables[f"surveys/{survey}"] = tables.pop("surveys/health")
        del tables["area_population"]
        column_map += save_tables(folder, tables, form, stem=f"{survey} {{{{ x }}}} d'été")
    save_column_map(folder, column_map)
    write_study(folder, SURVEYS)
    return build(folder, select="+claims_counts +int_survey_values +stg_area_population")


def test_every_form_gives_the_clean_files_counts(built):
    counts = built.frame("select * exclude (site_rows) from marts.claims_counts order by all")
    sites = {
        name: rows.drop(columns="jurisdiction").reset_index(drop=True) for name, rows in counts.groupby("jurisdiction")
    }
    assert set(sites) == set(FORMS)
    assert sites["clean"].query("condition == 'diabetes' and case_status != 'non_case'")["value"].sum() > 0
    assert [name for name, rows in sites.items() if not rows.equals(sites["clean"])] == []


def test_every_form_gives_the_saved_survey(built):
    saved = Counter(
        (row["area"], row["age"], row["sex"], row["weight"], row["diabetes"], row["smoking"])
        for row in TABLES["surveys/health"]
    )
    for survey in SURVEYS:
        found = built.rows(
            """
            select area, age, sex, weight,
                max(number = 1) filter (variable = 'diabetes'), max(value) filter (variable = 'smoking')
            from intermediate.int_survey_sample left join intermediate.int_survey_values using (survey, respondent)
            where survey = ? group by respondent, area, age, sex, weight
            """,
            survey,
        )
        assert Counter(found) == saved, survey


def test_what_was_mended_is_recorded(built):
    remarks = set(built.rows("select input_table, check_name from epimart_inputs.remarks"))
    assert remarks >= {
        ("area_population", "age groups restored from dates"),
        ("physician_claims", "person_id given back its leading zeros"),
        ("registry", "birth_date read day first"),
    }


@pytest.mark.slow
def test_an_ambiguous_file_stops_the_build_with_its_message(build, tmp_path):
    write_files(tmp_path, {"physician_claims/{{ 7 * 7 }}.csv": CLAIMS + "1,01/02/2003,250\n"})
    failed = build(tmp_path, select="+input_files", check=False)
    assert failed.returncode == 1
    assert "physician_claims/{{ 7 * 7 }}.csv, column service_date: '01/02/2003' could be" in failed.log
    assert "Traceback" not in failed.log


@pytest.mark.slow
def test_a_broken_join_stops_the_build(build, tmp_path):
    tables = {name: TABLES[name] for name in ("registry", "hospital_stays")}
    tables["physician_claims"] = [
        row | {"person_id": "QC" * (number % 2) + row["person_id"]}
        for number, row in enumerate(TABLES["physician_claims"])
    ]
    save_tables(tmp_path, tables, Form())
    failed = build(tmp_path, select="+claims_counts", check=False)
    assert failed.returncode == 1
    assert "more than max_unusable_share" in failed.log and "unknown person" in failed.log


@pytest.mark.slow
def test_the_synpuf_example_adds_its_condition(build, public_data, tmp_path):
    shutil.copytree(PROJECT / "examples" / "claims_synpuf", tmp_path, dirs_exist_ok=True)
    for path in (public_data / "data" / "cms_synpuf").iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    settings = {"input_layout": "cms_synpuf", "year_start_month": 1, "run_in_years": 1}
    built = build(tmp_path, variables=settings, select="+claims_cases")
    cases = dict(built.rows("select condition, count(*) from marts.claims_cases group by condition"))
    assert cases["diabetes"] == 114 and cases["chronic_kidney_disease"] > 0
