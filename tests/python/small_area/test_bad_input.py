"""Checks run in three rounds. Each test has one study per fault of its round, and the build must name them all."""

import pytest

from small_area_helpers import MARTS, STUDY_COLUMNS, population_rows, write_input

POPULATION_COLUMNS = "geography,area,year,sex,age_from,age_to,population"
PEOPLE = "area,age,sex,race,diabetes,age_told\na,30,F,white,1,30\na,50,M,white,0,\nb,70,F,white,0,\n"


def assert_refused(build, folder, files, faults, messages=()):
    columns = f"{STUDY_COLUMNS},covariates,prior,counts,select_by"
    studies = "".join(f"{study},{row}{',' * (11 - row.count(','))}\n" for study, (row, _) in faults.items())
    files = {"surveys/good.csv": PEOPLE, "small_area_studies.csv": f"{columns}\n{studies}"} | files
    built = build(write_input(folder, files), select=MARTS, check=False)
    assert built.returncode == 1
    for study, (_, message) in faults.items():
        assert not message or f"Study {study}: {message}" in built.log, built.log[-4000:]
    assert [message for message in messages if message not in built.log] == [], built.log[-4000:]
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
        "area_covariates.csv": "geography,area,year,worded,flat,patchy,twice\n"
        "land,a,2009,(X),1,1,1\nland,b,2009,2,1,,2\nland,unpeopled,2009,3,1,,3\nland,b,2009,,,,4\n",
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
        "borderless": ("good,land,2009,diabetes,20,,,neighbors", None),
    }
    for covariate, message in {
        "poverty": "no values of poverty for land, but has flat, patchy, twice, worded",
        "worded": "the worded (X) for a, which is no number",
        "flat": "the same flat for every area",
        "patchy": "no patchy for 2 of 3 areas, such as b",
        "twice": "several values of twice for b",
    }.items():
        faults[covariate] = (f"good,land,2009,diabetes,20,,,,{covariate}", f"area_covariates has {message}")
    assert_refused(build, tmp_path, files, faults, ["which areas of land adjoin, and no two do"])


@pytest.mark.slow
def test_studies_that_make_no_sense(build, tmp_path):
    files = {
        "areas.csv": "geography,area,region\nland,a,\nland,b,\npatchy,a,north\npatchy,b,\n",
        "area_population.csv": f"{POPULATION_COLUMNS}\n"
        + population_rows("land", "ab")
        + population_rows("patchy", "ab"),
        "surveys/groups.csv": PEOPLE.replace("a,50", "a,40-49"),
        "surveys/blank.csv": "area,age,sex,diabetes,weight,w1,w2\na,30,F,1,5,10,0\na,30,F,0,5,,10\n",
        "surveys/factors.csv": "area,age,sex,diabetes,weight,w1,w2\na,30,F,1,5,2,0\na,30,F,0,5,0,2\n",
        "surveys/unclear.csv": "area,age,sex,diabetes,weight,w1,w2\na,30,F,1,5,6,4\na,30,F,0,5,4,6\n",
        "survey_options.csv": "survey,replicate_weights\nblank,w*\nfactors,w*\nunclear,w*\n",
    }
    faults = {
        "bands": ("good,land,2009,diabetes,45;20,sex,,", "age_bands must be rising whole numbers"),
        "model": ("good,land,2009,diabetes,20,sex,,basic;laplace", "models cannot be [basic, laplace]"),
        "geography": ("good,sea,2009,diabetes,20,sex,,", "the table areas has no geography sea"),
        "year": ("good,land,2019,diabetes,20,sex,,", "area_population has no rows for land in 2019"),
        "regions": ("good,patchy,2009,diabetes,20,sex,,", "the area b has no region"),
        "prior": ("good,land,2009,diabetes,20,,,,,flat", "prior cannot be flat"),
        "counts": ("good,land,2009,diabetes,20,,,,,,weighted", "counts cannot be weighted"),
        "choice": ("good,land,2009,diabetes,20,,,,,,,aic", "select_by cannot be aic"),
        "straddles": ("groups,land,2009,diabetes,20;45,,,", "surveys/groups has the ages 40 to 49, which do not nest"),
        "onset": ("groups,land,2009,diabetes,20,,age_told,", "surveys/groups has ages in groups, such as 40 to 49"),
        **{name: (f"{name},land,2009,diabetes,20,,,", None) for name in ["blank", "factors", "unclear"]},
    }
    messages = [
        "surveys/blank: its replicate weights are empty or no numbers for 1 respondents, as in surveys/blank.csv",
        "surveys/factors: its replicate weights average 0.2 times the weight",
        "surveys/unclear: its replicate weights do not show how they were made",
    ]
    assert_refused(build, tmp_path, files, faults, messages)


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
