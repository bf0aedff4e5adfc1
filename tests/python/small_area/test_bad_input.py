"""Checks run in three rounds. Each test has one study per fault of its round, and the build must name them all."""

import pytest

from small_area_helpers import MARTS, STUDY_COLUMNS, population_rows, write_input

POPULATION_COLUMNS = "geography,area,year,sex,age_from,age_to,population"
PEOPLE = "area,age,sex,race,diabetes,age_told\na,30,F,white,1,30\na,50,M,white,0,\nb,70,F,white,0,\n"


def assert_refused(build, folder, files, faults):
    studies = "".join(f"{study},{row}\n" for study, (row, _) in faults.items())
    files = {"surveys/good.csv": PEOPLE, "small_area_studies.csv": f"{STUDY_COLUMNS}\n{studies}"} | files
    built = build(write_input(folder, files), select=MARTS, check=False)
    assert built.returncode == 1
    for study, (_, message) in faults.items():
        assert f"Study {study}: {message}" in built.log, built.log[-4000:]
    assert built.rows("from information_schema.tables where table_name = 'small_area_estimates'") == []


def test_respondents_that_do_not_fit_the_population(build, tmp_path):
    files = {
        "areas.csv": "geography,area\nland,a\nland,b\nland,unpeopled\n",
        "area_population.csv": f"{POPULATION_COLUMNS},race\n" + population_rows("land", "ab", people="9,white"),
        "surveys/strays.csv": PEOPLE + "1001,30,F,white,0,\nunpeopled,30,F,white,0,\n",
        "surveys/races.csv": PEOPLE + "a,30,F,other,0,\n",
        "surveys/healthy.csv": PEOPLE.replace("1,30", "0,"),
        "surveys/long_ago.csv": PEOPLE.replace("1,30", "1,28"),
        "surveys/silent.csv": PEOPLE + "a,30,F,white,,\n",
        "surveys/children.csv": "area,age,sex,diabetes\na,5,F,1\n",
    }
    faults = {
        "strays": (
            "strays,land,2009,diabetes,20,sex,,",
            "2 areas of the survey have no population (1001, unpeopled). Add them to area_population",
        ),
        "races": (
            "races,land,2009,diabetes,20,sex;race,,",
            "race has categories in the survey that area_population lacks (other)",
        ),
        "healthy": ("healthy,land,2009,diabetes,20,,,", "diabetes is the same for every respondent"),
        "long_ago": ("long_ago,land,2009,diabetes,20,,age_told,", "by age_told, no case began in the past year"),
        "silent": (
            "silent,land,2009,diabetes,20,,,",
            "1 respondents (25.0%) are set aside, most often because outcome is unknown. Correct the survey",
        ),
        "children": ("children,land,2009,diabetes,20,,,", "no respondent has an area, an outcome and a class"),
    }
    assert_refused(build, tmp_path, files, faults)


@pytest.mark.slow
def test_studies_that_make_no_sense(build, tmp_path):
    files = {
        "areas.csv": "geography,area,region\nland,a,\nland,b,\npatchy,a,north\npatchy,b,\n",
        "area_population.csv": f"{POPULATION_COLUMNS}\n"
        + population_rows("land", "ab")
        + population_rows("patchy", "ab"),
    }
    faults = {
        "bands": ("good,land,2009,diabetes,45;20,sex,,", "age_bands must be rising whole numbers"),
        "model": ("good,land,2009,diabetes,20,sex,,basic;laplace", "models cannot be [basic, laplace]"),
        "geography": ("good,sea,2009,diabetes,20,sex,,", "the table areas has no geography sea"),
        "year": ("good,land,2019,diabetes,20,sex,,", "area_population has no rows for land in 2019"),
        "regions": ("good,patchy,2009,diabetes,20,sex,,", "the area b has no region"),
    }
    assert_refused(build, tmp_path, files, faults)


@pytest.mark.slow
def test_populations_that_do_not_fit_the_study(build, tmp_path):
    files = {
        "areas.csv": "geography,area,region\nland,a,\nland,b,\nsplit,a,north\nsplit,b,south\n",
        "area_population.csv": f"{POPULATION_COLUMNS}\n"
        + population_rows("land", "ab")
        + population_rows("split", "ab"),
        "region_neighbors.csv": "geography,region,neighbor\nsplit,north,east\n",
    }
    faults = {
        "nesting": ("good,land,2009,diabetes,20;50,sex,,", "area_population has the ages 45 to 64, which do not nest"),
        "young": ("good,land,2009,diabetes,18;45,sex,,", "area_population has no rows for age 18"),
        "race": ("good,land,2009,diabetes,20,race,,", "area_population is not broken down by race"),
        "space": ("good,land,2009,diabetes,20,sex,,spatial", "the spatial model needs regions"),
        "border": (
            "good,split,2009,diabetes,20,,,spatial",
            "region_neighbors has regions that the table areas lacks (east)",
        ),
    }
    assert_refused(build, tmp_path, files, faults)
