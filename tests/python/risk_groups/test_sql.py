"""Staging and the marts on a small input, built once. Faults are then put into copies of its warehouse."""

import shutil

import duckdb
import pandas as pd
import pytest

from epimart.dbt_models import read_settings
from epimart.errors import EpimartError
from epimart.inputs.survey_answers import read_answers
from epimart.risk_groups.warehouse import run_studies

MARTS = "+path:models/marts/risk_groups"
# It would do harm if it were ever run as SQL or rendered as Jinja.
ODD = "it's {{ 1 / 0 }}; --"
FILES = {
    "surveys/joined/people.csv": """\
ID,Years,Gender,WT,State,Place
1,30,1,1,1,u1
2,30,1,3,1,u5
3,30,1,1,1,u6
4,30,2,,1,nowhere
5,80,9,1,1,u10
6,999,1,1,1,u1
7,50,1,-1,1,u1
8,50,1,1,72,u1
""",
    "surveys/joined/health.csv": f"""\
ID,angina,attack,measured,pounds,inches,remark
8,2,2,,,,
3,2,9,,200,80,
2,9,1,30,200,80,
1,2,2,21,160,80,{ODD}
4,5,2,,160,80,
5,1,,31,7777,80,
""",
    "survey_options.csv": "survey,respondent_id\njoined,ID\n",
    # The multipliers are round numbers, so that a reported BMI is pounds / 8.
    "survey_recodes.csv": """\
survey,variable,rule,source,answers,at_least,at_most,below,value,multiplier
joined,age,1,Years,,,,,(answer),
joined,weight,1,WT,,,,,(answer),
joined,sex,1,Gender,1,,,,male,
joined,sex,2,Gender,2,,,,female,
joined,sex,3,Gender,9,,,,,
joined,include,1,State,,,,60,1,
joined,include,2,State,,,,,0,
joined,chd,1,angina,1,,,,1,
joined,chd,2,attack,1,,,,1,
joined,chd,3,angina,2,,,,0,
joined,chd,3,attack,2,,,,0,
joined,chd,4,attack,7;9;(empty),,,,,
joined,kilograms,1,pounds,7777,,,,,
joined,kilograms,2,pounds,,,,,(answer),0.5
joined,meters,1,inches,,,,,(answer),0.025
""",
    "survey_bmi_corrections.csv": """\
survey,variable,measured_bmi,reported_weight,reported_height,age_bands
joined,bmi,measured,kilograms,meters,18;65
""",
    "survey_deprivation.csv": """\
survey,variable,deprivation_index,place,place_level
joined,unit_fifth,index,place,unit
iph_slan_2007,area_fifth,index,area,area
""",
    "deprivation_scores.csv": "deprivation_index,unit,score,area,population\n"
    + "".join(f"index,u{n},{n},{'a' if n in (1, 10) else 'b'},{90 if n == 10 else 10}\n" for n in range(1, 11)),
    "small_area_studies.csv": """\
study,survey,geography,year,outcome,age_bands,class_variables
staged,joined,land,2010,chd,18,bmi;unit_fifth;remark
placed,iph_slan_2007,land,2010,diabetes,18,area_fifth
""",
    "risk_group_studies.csv": f"""\
study,survey,geography,outcome,age_bands,candidates,variance
{ODD},iph_slan_2007,land,Diabetes,18;65,Age;sex,model
""",
    "areas.csv": "geography,area,name,region\nland,a,Alpha,east\nland,b,,west\n",
    "area_population.csv": """\
geography,area,year,sex,age_from,age_to,population,source
land,a,2010,F,0,14,500,census
land,a,2010,F,15,24,1000,census
land,a,2010,F,25,64,3300,census
land,a,2010,F,65,,1000,census
land,b,2010,F,25,64,600,census
land,b,2010,F,25,64,400,estimate
""",
    "region_population.csv": """\
geography,region,scenario,year,sex,age_from,age_to,population
land,east,main,2010,F,0,64,10000
land,east,main,2010,F,65,79,1500
land,east,main,2010,F,80,,500
land,east,high,2020,F,0,64,11000
land,east,high,2020,F,65,79,2000
land,east,high,2020,F,80,,1200
land,west,main,2010,F,0,64,100
land,west,high,2020,F,0,64,50
""",
}


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("input")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    # Two files to stack, under a shipped recoding's name, with risks of 10% under 65 and 30% from then on.
    (folder / "surveys" / "iph_slan_2007").mkdir()
    for area, age, cases in [("a", 40, 20), ("b", 70, 60)]:
        people = pd.DataFrame({"age": age, "sex": ["F", "M"] * 100, "diabetes": [1] * cases + [0] * (200 - cases)})
        people.assign(area=area).to_csv(folder / "surveys" / "iph_slan_2007" / f"{area}.csv", index=False)
    return build(folder, select=MARTS, variables={"risk_group_split_ages": True, "max_unusable_share": 0.3})


def values(built, variable, column="value"):
    query = (
        f"select respondent % 100, {column} from intermediate.int_survey_values "
        "where survey = 'joined' and variable = ?"
    )
    ids = dict(enumerate([8, 3, 2, 1, 4, 5], 1))
    return {ids[record]: value for record, value in built.rows(f"{query} and respondent < 100", variable)}


def test_an_outcome_from_two_questions_of_a_joined_file(built):
    assert values(built, "chd", "number") == {1: 0, 2: 1, 5: 1, 8: 0}
    assert values(built, "remark") == {1: ODD}


def test_respondents_are_recoded_filtered_and_accounted_for(built):
    respondents = (
        "select age, sex, weight from intermediate.int_survey_respondents where survey = 'joined' order by all"
    )
    assert built.rows(respondents) == [(30, "F", 0), (30, "M", 1), (30, "M", 1), (30, "M", 3), (80, "X", 1)]
    quality = built.frame("from intermediate.int_survey_data_quality where input_table = 'surveys/joined'").set_index(
        "check_name"
    )
    assert quality["row_count"].to_dict() == {
        "rows read": 8,
        "rows used": 5,
        "left out by the variable include": 1,
        "age is missing or not from 0 to 125": 1,
        "weight is negative or not a number": 1,
        "weight is 0 or missing": 1,
        "sex is neither F nor M": 1,
        "chd is missing, as no recode covers angina = 5, attack = 2": 1,
        "unit_fifth is missing, as deprivation_scores lacks the place": 1,
        "bmi is missing, as nobody of that age and sex has both BMIs": 1,
    }
    assert quality["example_location"]["weight is negative or not a number"] == "surveys/joined/people.csv, record 7"
    assert "no recode covers angina = 5, attack = 2 (1 respondents" in built.log


def test_reported_bmi_is_corrected_by_the_weighted_age_sex_factor(built):
    assert values(built, "bmi", "number") == pytest.approx({1: 21, 2: 30, 3: 25 * (21 + 90) / (20 + 75), 5: 31})
    assert values(built, "bmi") == {1: "under 25", 2: "30 or more", 3: "25 to under 30", 5: "30 or more"}


def test_deprivation_fifths(built):
    assert values(built, "unit_fifth") == {1: "1", 2: "3", 3: "3", 5: "5", 8: "1"}
    by_area = (
        "select distinct place, score, fifth from intermediate.int_survey_deprivation_fifths "
        "where variable = 'area_fifth'"
    )
    assert sorted(built.rows(by_area)) == [("a", 9.1, 5), ("b", 5.5, 3)]


def test_a_shipped_recoding_is_not_applied_by_its_name(built):
    assert built.rows("select distinct survey from staging.stg_survey_recodes") == [("joined",)]


def test_split_ages_regional_growth_and_change(built):
    estimates = built.frame("from marts.risk_group_estimates where sex = 'all' and is_all_ages")
    assert set(estimates["study"]) == {ODD}
    cases = estimates.query("level != 'region'").set_index(["scenario", "year", "area_name"])["cases"].to_dict()
    later = {("high", 2020, "Alpha"): 440 + 480, ("high", 2020, "b"): 50, ("high", 2020, "all"): 970}
    assert cases == pytest.approx(
        {("main", 2010, "Alpha"): 700, ("main", 2010, "b"): 100, ("main", 2010, "all"): 800} | later
    )
    columns = "base_year, change, change_from_growth, change_from_aging, change_se"
    change = built.rows(f"select {columns} from marts.risk_group_changes where area = 'a' and sex = 'all'")
    error = (400**2 * 0.09 / 200 + 600**2 * 0.21 / 200) ** 0.5
    assert change == [pytest.approx((2010, 220, 140, 80, error))]


def test_an_area_that_lacks_rows_is_reported(built):
    assert "lacks rows that other areas have, such as b, F from age 15 in 2010 (1 such areas)" in built.log


def test_every_study_that_cannot_be_fitted_is_named(built, tmp_path):
    with duckdb.connect(shutil.copy(built.warehouse, tmp_path)) as connection:

        def copies(table, changes=""):
            names = "(values ('healthy'), ('separated')) as copies (name)"
            return connection.sql(f"select own.* replace (name as study {changes}) from {table} as own, {names}")

        names = ["categories", "respondents", "population"]
        tables = {name: copies(f"intermediate.int_risk_group_{name}") for name in names}
        tables["strata"] = connection.table("intermediate.int_risk_group_strata")
        cases = ", if(name = 'healthy' or cell % 2 = 0, 0, cases) as cases"
        tables["cells"] = copies("intermediate.int_risk_group_cells", cases)
        settings = read_settings(*map(connection.table, ["staging.settings", "staging.risk_group_settings"]))
        with pytest.raises(EpimartError) as raised:
            run_studies(connection, settings, copies("staging.stg_risk_group_studies"), **tables)
    assert "Study healthy: the outcome diabetes has no cases" in str(raised.value)
    assert "Study separated: age cannot be fitted: separation, since age = 18 to 64 has no cases" in str(raised.value)


# The models that lead to the checks, in order.
STAGING = """stg_area_population geography_checks stg_areas stg_risk_group_studies stg_survey_recodes
    stg_survey_variables survey_configuration_checks""".split()  # noqa: SIM905
SURVEYS = ["int_survey_recoded_answers", "int_survey_sample", "int_survey_data_quality", "int_survey_checks"]
STUDIES = ["int_risk_group_definition_checks", "int_risk_group_categories", "int_risk_group_study_checks"]
POPULATION = ["int_risk_group_area_cells", "int_risk_group_population", "int_risk_group_population_checks"]


def errors_after(built, tmp_path, table, change, models):
    """Changes one table in a copy of the warehouse, and runs the compiled models until one reports an error."""
    with duckdb.connect(shutil.copy(built.warehouse, tmp_path)) as connection:
        connection.execute("set search_path = 'staging,intermediate,epimart_inputs'")
        name = table if "settings" in table else f"epimart_inputs.{table}"
        connection.execute(f"create temp table t as from {name}; {change}")
        connection.execute(f"drop {'table' if 'settings' in table else 'view'} {name}; create table {name} as from t")
        for model in [*STAGING, *models]:
            if model == "int_survey_answers":
                tables = connection.table("stg_survey_variables"), connection.table("stg_survey_options")
                try:
                    query = read_answers(connection, *tables).sql_query()
                except EpimartError as error:
                    return str(error)
            else:
                query = next((built.folder / "target" / "compiled").rglob(f"{model}.sql")).read_text()
            connection.execute(f"create temp table fresh as {query}")
            connection.execute(f"delete from {model}; insert into {model} from fresh; drop table fresh")
            if model.endswith("checks"):
                found = connection.sql(f"select message from {model} where severity = 'error'").fetchall()
                if found:
                    return " ".join(message for (message,) in found)
    return None


def test_no_error_without_a_fault(built, tmp_path):
    assert (
        errors_after(built, tmp_path, "areas", "select 1", ["int_survey_answers", *SURVEYS, *STUDIES, *POPULATION])
        is None
    )


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("areas", "insert into t from t", "lists the area a 2 times"),
        ("areas", "update t set region = 'all'", "named all"),
        ("areas", "delete from t where area = 'b'", "areas that the table areas lacks (b)"),
        ("areas", "insert into t (geography, area) values ('land', 'c')", f"{ODD}: the area c has no pop"),
        (
            "areas",
            "update t set region = null where area = 'b'",
            "has regions that no area of the table areas is in (west)",
        ),
        ("area_population", "update t set population = -1", "a population below 0"),
        ("area_population", "update t set age_to = 25 where age_to = 24", "ages that another row covers too"),
        ("area_population", "insert into t select * replace ('X' as sex) from t", "neither F nor M"),
        ("area_population", "delete from t where age_from = 15", "no row for age 18"),
        ("region_population", "update t set year = year + 1", "no base year"),
        ("region_population", "update t set age_to = 60 where year = 2020 and age_to = 64", "same age groups"),
        ("risk_group_settings", "update t set risk_group_split_ages = false", "ages 15 to 24 do not fit"),
        ("risk_group_studies", "update t set age_bands = '18;75'", f"{ODD}: the population's ages 65+ do not fit"),
        ("risk_group_studies", "update t set geography = 'sea'", "the geography sea is not in"),
    ],
)
def test_faults_in_the_population(built, tmp_path, table, change, message):
    assert message in errors_after(built, tmp_path, table, change, POPULATION)


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("risk_group_studies", "insert into t from t", "has it twice"),
        ("risk_group_studies", "update t set age_bands = '65;18'", f"Study {ODD}: age_bands must be rising"),
        ("risk_group_studies", "update t set age_bands = '18-44;45'", "age_bands must be rising"),
        ("risk_group_studies", "update t set variance = 'robust'", "Use design, model or gee"),
        ("risk_group_studies", "update t set variance = 'gee'", "gee needs a household_id"),
        ("risk_group_studies", "update t set candidates = 'age;age'", "listed twice"),
        ("risk_group_studies", "update t set candidates = 'diabetes'", "is also a candidate"),
        ("risk_group_studies", "update t set final_variables = 'bmi'", "bmi, which is not a candidate"),
        ("risk_group_studies", "update t set hba1c = 'age'", "from age 45, where no band starts"),
        ("risk_group_studies", "update t set survey = 'slan'", "there is no survey slan in surveys/"),
        ("risk_group_studies", "update t set outcome = 'diabetis'", f"{ODD}: the survey iph_slan_2007 has no"),
        ("risk_group_studies", "update t set outcome = 'diabetis'", "Did you mean diabetes?"),
        ("small_area_studies", "update t set outcome = 'angina' where study = 'staged'", "but is also 2, 5, 9"),
        ("survey_options", "update t set respondent_id = null", "cannot be stacked"),
        ("survey_options", "update t set respondent_id = 'years'", "health.csv has no column years"),
        ("survey_options", "insert into t (survey, respondent_id) values ('iph_slan_2007', 'area')", "area repeats in"),
        ("survey_options", "update t set recoding = 'slan'", "unknown recoding slan"),
        ("survey_recodes", "update t set source = 'wgt' where source = 'WT'", "derives weight from the column wgt"),
        ("survey_recodes", "update t set rule = 1 where variable = 'sex'", "looks at one column twice"),
        ("survey_recodes", "update t set rule = 1 where variable = 'chd' and rule = 2; "
         "update t set value = '0' where source = 'attack' and rule = 1", "gives two values"),
        ("survey_recodes", "update t set at_least = 60 where below = 60", "holds no number"),
        ("survey_recodes", "update t set value = '0' where variable = 'include'", "include is 1 for nobody"),
        ("survey_recodes", "update t set value = '(answer)' where variable = 'sex'", "have the sex X"),
        ("survey_recodes", "update t set source = 'place' where variable = 'meters'", "for the variable meters"),
        ("survey_bmi_corrections", "update t set reported_height = null", "needs reported_bmi"),
        ("survey_deprivation", "update t set deprivation_index = 'other'", "deprivation_scores lacks"),
        ("deprivation_scores", "update t set population = null", "needs an area and a population"),
        ("settings", "update t set max_unusable_share = 0.2", "2 respondents (28.6%) are set aside"),
    ],
)  # fmt: skip
def test_faults_in_the_configuration(built, tmp_path, table, change, message):
    assert message in errors_after(built, tmp_path, table, change, ["int_survey_answers", *SURVEYS, *STUDIES])
