"""The statistics against R's survey, geepack and pROC, as fixtures/make_fixtures.R recorded them."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from epimart.risk_groups.discrimination import c_index, delong_test
from epimart.risk_groups.logistic import FitError, fit_model
from epimart.risk_groups.replicates import Replicates
from epimart.risk_groups.significance import compare_nested, log_chi_square_tail, log_rao_scott_tail
from replicate_helpers import factors, from_r
from risk_group_helpers import population_rows, run, study_data

FIXTURES = Path(__file__).parent / "fixtures"
PEOPLE = pd.read_csv(FIXTURES / "survey.csv")
R = {name: rows["value"].to_numpy() for name, rows in pd.read_csv(FIXTURES / "r_results.csv").groupby("result")}
VARIABLES = ["age", "sex", "smoking", "diet"]


def nested_fits(variance):
    sample = study_data(PEOPLE, VARIABLES, variance=variance)[1].sample
    return sample, [fit_model(sample, VARIABLES[:size], variance) for size in range(5)]


@pytest.mark.parametrize("variance", ["design", "gee"])
def test_coefficients_and_covariance(variance):
    fit = nested_fits(variance)[1][3]
    assert fit.coefficients == pytest.approx(R[f"{variance}_coefficients"], rel=1e-6)
    assert fit.covariance.ravel() == pytest.approx(R[f"{variance}_covariance"], rel=1e-5)


def test_household_correlation_and_wald_test():
    sample, fits = nested_fits("gee")
    test = compare_nested(sample, fits[3], fits[2], "gee", "residual")
    assert fits[3].correlation == pytest.approx(R["gee_correlation"][0], rel=1e-6)
    assert [test.statistic, math.exp(test.log_p)] == pytest.approx(R["gee_wald"], rel=1e-5)


@pytest.mark.parametrize("design_df", ["residual", "design", "infinite"])
def test_rao_scott(design_df):
    sample, fits = nested_fits("design")
    tests = [compare_nested(sample, fits[a], fits[b], "design", design_df) for a, b in [(2, 1), (3, 2), (3, 1), (4, 3)]]
    assert np.exp([test.log_p for test in tests]) == pytest.approx(R[f"rao_scott_{design_df}"], rel=1e-4)


def test_delong():
    fits = nested_fits("design")[1]
    groups = fits[3].groups
    risks = [fit.risks(groups.codes)[0] for fit in (fits[3], fits[2])]
    counts = groups.cases, groups.respondents - groups.cases
    z, log_p = delong_test(*risks, *counts)
    assert [*(c_index(risk, *counts) for risk in risks), z, math.exp(log_p)] == pytest.approx(R["delong"], rel=1e-8)
    assert delong_test(risks[0], risks[0], *counts) == (0, 0)


def test_medication_and_hba1c():
    population = population_rows([9000, 3000, 2000, 9000, 2500, 1500], ["age"])
    people = PEOPLE.rename(columns={"on_medication": "medication"})
    plain = run(PEOPLE, ["age"], population)[0]["estimates"]
    tables = run(people, ["age"], population, medication="medication", hba1c="hba1c")[0]

    factor, error = R["medication_factor"]
    for age, scale, extra in [(18, 1, 0), (45, factor, error), (65, factor, error)]:
        row = f"level == 'total' and sex == 'F' and age_from == {age} and not is_all_ages"
        before, after = plain.query(row).iloc[0], tables["estimates"].query(row).iloc[0]
        assert after["cases"] == pytest.approx(scale * before["cases"])
        assert after["cases_se"] == pytest.approx(math.hypot(scale * before["cases_se"], extra * before["cases"]))

    totals = tables["total_prevalence"].query("sex == 'all' and is_all_ages").set_index("measure")
    assert list(totals.loc["undiagnosed", ["cases", "cases_se"]]) == pytest.approx(R["undiagnosed_cases"])
    assert totals["cases"]["total"] == pytest.approx(totals["cases"]["diagnosed"] + totals["cases"]["undiagnosed"])
    assert set(zip(totals["age_from"], totals["population"], strict=True)) == {(45, 9000)}


def replicates(name):
    matrix = factors(name, len(PEOPLE)).to_numpy(np.float32)
    scale = {"bsw": 1 / 29, "repwt": 23 / 24, "jkn": np.repeat([0.5, 0.75], 12), "half": 1 / 16, "fay": 1 / 16 / 0.49}
    return Replicates(matrix, np.arange(len(PEOPLE)), np.ones(matrix.shape[1]) * scale[name], name == "fay")


@pytest.mark.parametrize("name", ["bsw", "repwt", "jkn", "half", "fay"])
def test_replicate_weights(name):
    sample = study_data(PEOPLE, VARIABLES, replicates=replicates(name))[1].sample
    covariance = fit_model(sample, VARIABLES[:3], "design").covariance
    assert covariance.ravel() == pytest.approx(from_r(name, "covariance"), rel=1e-4)
    assert sample.degrees_of_freedom("design") == from_r(name, "degrees_of_freedom")

    population = population_rows([9000, 3000, 2000, 9000, 2500, 1500], ["age"])
    people = PEOPLE.rename(columns={"on_medication": "medication"})
    tables = run(people, ["age"], population, replicates=replicates(name), medication="medication", hba1c="hba1c")[0]
    total = tables["total_prevalence"].query("sex == 'all' and is_all_ages and measure == 'undiagnosed'")
    assert total["cases_se"].to_numpy() == pytest.approx(from_r(name, "undiagnosed"), rel=1e-5)
    assert tables["decisions"]["figures"].str.contains(f"error {from_r(name, 'medication')[0]:.4f})", regex=False).any()


@pytest.mark.parametrize(("others", "cause"), [(0, "a category has nobody in it"), (1, "separation")])
def test_a_replicate_that_cannot_be_fitted_fails_the_fit(others, cause):
    psu = np.arange(len(PEOPLE)) % 24
    is_rare = (psu == 2) | (others & (psu == 3) & (PEOPLE["outcome"] == 0))
    people = PEOPLE.assign(diet=np.where(is_rare, "rare", "usual"))
    sample = study_data(people, ["diet"], replicates=replicates("repwt"))[1].sample
    with pytest.raises(FitError, match=f"with replicate weight 3, {cause}"):
        fit_model(sample, ["diet"], "design")


def test_p_values_below_the_smallest_float():
    # On 1 df the tail is twice a normal one, and on 4 df it is (1 + x/2) exp(-x/2).
    assert log_chi_square_tail(9000, 1) == pytest.approx(math.log(2) + stats.norm.logsf(9000**0.5), rel=1e-12)
    assert log_chi_square_tail(9000, 4) == pytest.approx(math.log(4501) - 4500, rel=1e-12)
    assert log_rao_scott_tail(18000, np.full(4, 2.0), None) == pytest.approx(math.log(4501) - 4500, rel=1e-4)


@pytest.mark.parametrize("statistic", [0, 1e-7, 0.5, 6, 6.001, 40, 1e5])
def test_equal_design_effects_give_the_f_distribution(statistic):
    expected = stats.f.logsf(statistic / 6, 3, 20)
    assert log_rao_scott_tail(statistic, np.full(3, 2.0), 20) == pytest.approx(expected, abs=0.06)
