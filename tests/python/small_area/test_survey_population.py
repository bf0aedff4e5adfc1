"""Studies that take their population from the survey: an invented one, and King County's where that is at hand."""

import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

from harness import PROJECT
from input_reading import column, follow_suggestions, read

EXAMPLE = PROJECT / "examples/small_area_king_county"
NOTE = "The population is the survey’s summed weights"
# In each area and age band, over two years: 40 women who weigh 30, 20 men who weigh 20, and one of unknown sex, 400.
PEOPLE = "area,age,sex,weight,diabetes\n" + "".join(
    f"{area},{age},{sex},{weight},{'' if number == 1 else int(number % every == 0)}\n"
    for area in "abc"
    for age, every in [(30, 10), (70, 4)]
    for sex, weight, count in [("F", 30, 40), ("M", 20, 20), ("", 400, 1)]
    for number in range(count)
)
RISK_GROUPS = "study,survey,geography,outcome,age_bands,candidates,year,population_from,survey_years\n"


def write_input(folder, with_example=False):
    shutil.copytree(EXAMPLE, folder, dirs_exist_ok=True)
    rows = {
        "areas.csv": "land,a\nland,b\nland,c\nland,unsampled\n",
        "small_area_studies.csv": "own,own,land,2020,diabetes,diabetes,20;65,sex,survey,2,\n",
        "column_map.csv": "",
        "survey_recodes.csv": "",
    }
    for name, own in rows.items():
        lines = (folder / name).read_text().splitlines(keepends=True)
        (folder / name).write_text("".join(lines if with_example else lines[:1]) + own)
    (folder / "risk_group_studies.csv").write_text(
        f"{RISK_GROUPS}risks,own,land,diabetes,20;65,age;sex,2020,survey,2\n"
    )
    (folder / "surveys").mkdir()
    (folder / "surveys/own.csv").write_text(PEOPLE)
    return folder


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    public = os.environ.get("EPIMART_PUBLIC_DATA")
    folder = write_input(tmp_path_factory.mktemp("input"), with_example=bool(public))
    if public:
        for path in Path(public, "data/king_county").iterdir():
            # With two geographies, outlines go by the name of theirs.
            name = path.name.replace("areas.", "boundaries/health_reporting_areas.")
            (folder / name).parent.mkdir(exist_ok=True)
            shutil.copyfile(path, folder / name)
    return build(folder, select="+released_small_area_estimates +released_risk_group_estimates")


def test_each_cell_is_its_share_of_a_years_weights(built):
    cells = "select class_name, population from intermediate.int_small_area_cells where (study, area) = ('own', 'a')"
    expected = {f"{ages}, sex {sex}": n for ages in ("20 to 64", "65+") for sex, n in [("f", 750), ("m", 250)]}
    assert dict(built.rows(cells)) == pytest.approx(expected)
    total = "select population from marts.risk_group_estimates where (area, sex) = ('all', 'all') and is_all_ages"
    assert built.rows(total) == [(pytest.approx(6000),)]
    assert "Study own: nobody in 1 areas was surveyed, such as unsampled" in built.log


@pytest.mark.parametrize("table", ["small_area_estimates", "risk_group_estimates"])
def test_every_released_row_says_where_its_population_is_from(built, table):
    rows = built.frame(f"from release.{table}")
    assert rows["note"].str.contains(NOTE, na=False).all()
    assert not rows["is_unreliable"].all()


def test_king_county_is_near_its_weighted_prevalence(public_data, built):
    people = pd.read_csv(public_data / "data/king_county/brfss.csv.gz").dropna(subset="hracode").query("age >= 20")
    known = people.dropna(subset="diab2")
    rows = built.frame(
        "from marts.small_area_estimates where study = 'king_county' and not is_standardized and age_group = '20+'"
    ).set_index("area")
    assert len(rows) == 48 + 1
    assert (rows["model"] == "neighbors").all() and rows["is_converged"].all()
    pairs = built.rows("select area, neighbor from intermediate.int_small_area_borders")
    assert ("Auburn-North", "Auburn-South") in pairs and ("Auburn-North", "Ballard") not in pairs
    assert rows.loc["all", "population"] == pytest.approx(people["rwt_llcp"].sum() / 5, rel=1e-3)
    direct = 100 * (known["diab2"] * known["rwt_llcp"]).sum() / known["rwt_llcp"].sum()
    assert rows.loc["all", "estimate"] == pytest.approx(direct, abs=0.5)


def test_a_study_that_does_not_ask_is_told_that_it_can(tmp_path):
    folder = write_input(tmp_path / "input")
    assert read(folder).errors == []
    (folder / "risk_group_studies.csv").write_text(f"{RISK_GROUPS}risks,own,land,diabetes,20;65,age;sex,,,\n")
    (error,) = read(folder).errors
    assert "needs the table area_population" in error and "population_from with the value survey" in error


def test_king_county_is_read_from_what_check_suggests(public_data, tmp_path):
    (tmp_path / "input").mkdir()
    shutil.copy(public_data / "data/king_county/brfss.csv.gz", tmp_path / "input")
    reading, runs = follow_suggestions(tmp_path / "input")
    assert runs == 2 and len(column(reading, "areas", "area")) == 48
    assert column(reading, "small_area_studies", "(year, outcome, survey_years)") == [(2011, "diab2", 5)]


STUDY = "staging.stg_small_area_studies"
RESPONDENTS = "intermediate.int_survey_respondents"
REFUSALS = {
    "population_from cannot be census": (STUDY, "replace ('census' as population_from)"),
    "needs the column year": (STUDY, "replace (null::integer as year)"),
    "survey_years must be 1 or more": (STUDY, "replace (0 as survey_years)"),
    "nobody in surveys/own has an area and a weight": (RESPONDENTS, "replace (null::text as area)"),
    "the weights of surveys/own average 1.50": (RESPONDENTS, "replace (1.5 as weight)"),
    "has areas that the table areas lacks under land (b)": ("staging.stg_areas", "replace (nullif(area, 'b') as area)"),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_population_that_the_survey_cannot_give_is_refused(built, message):
    """The build's own compiled check, on one of its tables with a column spoiled."""
    sql = next(built.folder.glob("target/compiled/**/int_survey_population_checks.sql")).read_text(encoding="utf-8")
    table, change = REFUSALS[message]
    relation = ".".join(f'"{name}"' for name in ["epimart", *table.split(".")])
    errors = "select message from ({}) where severity = 'error' and message like 'Study own:%'"
    assert built.rows(errors.format(sql)) == []
    ((found,),) = built.rows(errors.format(sql.replace(relation, f"(select * {change} from {relation})")))
    assert message in found
