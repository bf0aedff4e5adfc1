"""Surveys that can be read and are not whole, on one build of synthetic inputs, as far as the released tables."""

import pytest

from small_area_helpers import STUDY_COLUMNS, population_rows, write_input

QUICK = {"small_area_chains": 2, "small_area_warmup": 50, "small_area_max_iterations": 100}


def people(header, *groups):
    """Each group is a count and its answers, and comes in both areas and sexes."""
    rows = (f"{area},{sex},{answers}\n" * count for count, answers in groups for area in "ab" for sex in "FM")
    return f"area,sex,{header}\n{''.join(rows)}"


# At each age up to 79: 4 people without the disease, and 1 old case. At 40, 5 new cases.
YOUNGER = [*((4, f"{age},0,,1") for age in range(30, 80)), *((1, f"{age},1,20,1") for age in range(30, 80))]
YOUNGER.append((5, "40,1,40,1"))
FILES = {
    "small_area_studies.csv": f"{STUDY_COLUMNS}\n"
    + "".join(f"{name},{name},land,2009,dm,20;65,,told,basic\n" for name in ("heaped", "whole")),
    "risk_group_studies.csv": "study,survey,geography,outcome,age_bands,candidates,final_variables\n"
    + "".join(f"{name},{name},land,dm,20;65,age,age\n" for name in ("unweighted", "unclustered", "years", "whole"))
    + "women,whole,convent,dm,20;65,age,age\n",
    "surveys/whole.csv": people("age,dm,told,weight", *YOUNGER),
    "surveys/heaped.csv": people("age,dm,told,weight", *YOUNGER, (20, "80,0,,1"), (6, "80,1,80,1"), (2, "80,1,79,1")),
    "surveys/unweighted.csv": people("age,dm,told,FinalWt", *YOUNGER),
    "surveys/unclustered.csv": people("age,dm,SDMVPSU,weight", *YOUNGER),
    "surveys/years/2017.csv": people("age,q3,weight", (30, "30,no,1"), (10, "30,yes,1")),
    "surveys/years/2021.csv": people("age,q4,weight", (20, "70,no,1"), (20, "70,yes,1")),
    # The first rule must not hold for the year that lacks q3.
    "survey_recodes.csv": "survey,variable,rule,source,answers,value\n"
    "years,dm,1,q3,no;(empty),0\nyears,dm,2,q3,,1\nyears,dm,3,q4,no,0\nyears,dm,4,q4,yes,1\n",
    "areas.csv": "geography,area\nland,a\nland,b\nconvent,a\n",
    "area_population.csv": "geography,area,year,sex,age_from,age_to,population\n"
    + population_rows("land", "ab", ["20,64", "65,"])
    + "convent,a,2009,F,20,64,500\nconvent,a,2009,F,65,,500\n",
}


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    tables = ["small_area_estimates", "small_area_direct_estimates", "risk_group_estimates", "risk_group_risks"]
    folder = write_input(tmp_path_factory.mktemp("input"), FILES)
    return build(folder, select=" ".join(f"+released_{table}" for table in tables), variables=QUICK)


def test_onset_at_a_top_code_is_unknown(built):
    query = "select study, estimate from marts.small_area_direct_estimates where area = 'all' and measure = 'incidence'"
    assert dict(built.rows(query)) == pytest.approx({"whole": 1000 * 5 / 205, "heaped": 1000 * 5 / 225})
    assert "ages in surveys/heaped are heaped at 80" in built.log


def test_a_top_code_touches_only_the_incidence_of_its_ages(built):
    noted = """select distinct study, measure = 'prevalence', age_to, is_unreliable
        from release.small_area_estimates where note like '%top-coded at 80%'"""
    assert built.rows(noted) == [("heaped", False, None, True)]
    direct = "select distinct study, measure from release.small_area_direct_estimates where note like '%top-coded%'"
    assert set(built.rows(direct)) == {("heaped", "incidence"), ("heaped", "conditional_incidence")}


@pytest.mark.parametrize("table", ["risk_group_estimates", "risk_group_risks"])
def test_a_missing_weight_or_design_is_released_with_the_figures(built, table):
    query = f"select distinct note, is_unreliable from release.{table} where study = ?"
    ((note, is_unreliable),) = built.rows(query, "unweighted")
    assert "without weights" in note and is_unreliable
    ((note, is_unreliable),) = built.rows(query, "unclustered")
    assert "without its strata or clusters" in note and is_unreliable
    assert built.rows(query, "whole") == [(None, False)]
    assert "Its weight may be in finalwt." in built.log and "Its psu may be in sdmvpsu." in built.log


def test_a_population_of_one_sex_is_no_total(built):
    query = "select distinct study, sex, is_unreliable from release.risk_group_estimates where note like '%of sex M%'"
    assert built.rows(query) == [("women", "all", True)]


def test_a_rule_does_not_hold_for_a_year_that_lacks_its_column(built):
    risks = built.rows("select estimate from marts.risk_group_risks where study = 'years' order by 1")
    assert [risk for (risk,) in risks] == pytest.approx([25, 50])
