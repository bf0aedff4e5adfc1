"""Surveys as they come, covariates and neighbors, from the input files to the marts."""

import numpy as np
import pytest

from epimart.small_area.warehouse import load_study
from replicate_helpers import OPTIONS, from_r


def direct(built, study):
    rows = built.frame("from marts.small_area_direct_estimates where study = ?", study)
    return rows.set_index(["measure", "area"])


@pytest.mark.parametrize("name", OPTIONS)
def test_replicate_weights_give_the_standard_errors_of_r(built, name):
    rows = direct(built, name)
    for measure, area in [("prevalence", "a"), ("prevalence", "all"), ("incidence", "all")]:
        row = rows.loc[measure, area]
        assert row["se"] / row["per"] == pytest.approx(from_r(name, f"{measure}_of_{area}")[0], rel=1e-5)
    assert rows["note"].isna().all()


def test_a_method_that_is_not_stated_is_named_in_the_log(built):
    for survey, method in [("repwt", "24, of the method jackknife"), ("half", "16, of the method brr")]:
        assert f"{survey}: its replicate weights give the variances. There are {method}, to judge by" in built.log
    assert "Warning: surveys/jkn: its replicate" not in built.log


def test_replicate_weights_reach_the_risk_groups(built):
    errors = built.frame("select se from marts.risk_group_coefficients where not is_reference")["se"]
    assert sorted(errors) == pytest.approx(sorted(np.sqrt(from_r("bsw", "covariance")[::7])), rel=1e-4)


@pytest.mark.parametrize(
    ("pooling", "people", "cases"),
    [("equal", 400 / 2, 175 / 2), ("respondents", 100 / 3 + 200, 25 / 3 + 100), ("same_total", 200, 25 + 50)],
)
def test_pooled_years(built, pooling, people, cases):
    population = "select sum(population) from intermediate.int_small_area_cells where study = ?"
    assert built.rows(population, pooling)[0][0] == pytest.approx(people)
    assert direct(built, pooling).loc[("prevalence", "all"), "estimate"] == pytest.approx(100 * cases / people)
    assert (f"Warning: surveys/{pooling} pools 2 years" in built.log) == (pooling != "same_total")
    assert f"Study {pooling}: the population is the survey’s summed weights" not in built.log


def test_ages_in_groups_and_each_spelling_of_yes(built):
    counts = "select age_from, respondents, cases from intermediate.int_small_area_counts where study = 'grouped'"
    assert sorted(built.rows(counts)) == [(20, 2, 1), (45, 2, 1), (65, 3, 1)]


@pytest.mark.parametrize("study", ["clustered", "unclustered", "half"])
def test_a_direct_interval_follows_from_its_standard_error(built, study):
    rows = direct(built, study).query("se > 0")
    rate, se, lower, upper = (rows[name] / rows["per"] for name in ["estimate", "se", "ci_lower", "ci_upper"])
    size = np.minimum(rate * (1 - rate) / se**2, rows["respondents"])
    assert (size < rows["respondents"]).any()
    for limit in (lower, upper):
        np.testing.assert_allclose(np.abs(rate - limit) / np.sqrt(limit * (1 - limit) / size), 1.959964, rtol=1e-6)


def test_effective_counts(built):
    counts = """
        select effective_respondents, effective_cases from intermediate.int_small_area_cells
        where study = 'weighted' and respondents > 0 order by area
    """
    # In a, Kish's size is 6² / 18 and the rate 1 / 6. Its variance, 5 / 4 × 42 / 36², is under the binomial's.
    np.testing.assert_allclose(built.rows(counts), [[2, 1 / 3], [1, 1]])
    # The simulation study draws people.
    assert load_study(built.warehouse, "weighted")[0].parts[0].trials.sum() == 5


def test_covariates_take_the_nearest_year_and_a_gap_the_regions_mean(built):
    covariates = load_study(built.warehouse, "drawn")[0].layout.covariates
    assert covariates.names == ("income", "poverty_rate")
    given = np.array([[1, 2, 1.5, 1, 3, 2], [5, 10, 15, 20, 25, 30]])
    np.testing.assert_allclose(covariates.values.T, (given.T - given.mean(axis=1)) / given.std(axis=1), atol=1e-12)
    assert "Study drawn: poverty_rate is that of 2008, the nearest year to 2009." in built.log
    assert "Warning: Study drawn: area_covariates has no income for 1 of 6 areas, such as 03." in built.log
    assert built.rows("select distinct area from marts.small_area_estimates where note like '%of income%'") == [("03",)]


def test_each_model_has_the_odds_ratios(built):
    rows = built.frame("from marts.small_area_coefficients where study = 'drawn'").set_index(["covariate", "model"])
    assert len(rows) == 4
    # The logit rises by about 2.8 over the poverty rate's range, which is 2.9 of its standard deviations.
    poverty = rows.loc["poverty_rate"]
    assert poverty["odds_ratio"].between(1.7, 3.3).all() and (poverty["ci_upper"] > 2.5).all()
    assert (rows.loc["income", "ci_lower"] < 1).all() and (rows.loc["income", "ci_upper"] > 1).all()
    assert poverty[["covariate_year", "covariate_mean", "areas_filled"]].to_numpy().tolist() == [[2008, 17.5, 0]] * 2
    assert rows.loc["income", "covariate_mean"].tolist() == pytest.approx([1750.5] * 2)


def test_loo_selects_where_the_study_asks(built):
    rows = built.frame("from marts.small_area_models where study = 'drawn' order by elpd_loo desc")
    assert rows["is_selected"].tolist() == [True, False]
    assert rows["elpd_difference"].tolist() == pytest.approx(rows["elpd_loo"] - rows["elpd_loo"][0])


def test_neighbors_from_outlines_and_from_a_table(built):
    pairs = "select area || '-' || neighbor from intermediate.int_small_area_borders where geography = ? order by 1"
    # A side without a shared point, a sliver of a gap and a corner all count. The strait beside 10 does not.
    assert built.rows(pairs, "drawn") == [("01-02",), ("01-03",), ("02-03",), ("04-05",)]
    assert built.rows(pairs, "listed") == [("01-02",), ("05-10",)]
    assert (
        "By its boundaries, drawn has 4 pairs of neighboring areas. Areas that adjoin none: 1, such as 10." in built.log
    )
