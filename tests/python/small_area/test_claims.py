"""Claims as a covariate: their noise, what the release hides, and the demo's regions."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from epimart.errors import EpimartError
from epimart.operations.methods import needed_methods
from epimart.small_area.covariates import gather
from epimart.small_area.fit import fit_model
from epimart.small_area.part import Covariates
from epimart.small_area.warehouse import load_study

NAME, STUDY = "claims:diabetes", "surveyed_regions_diabetes"


def gathered(rates, errors, **columns):
    areas = [f"{number:03}" for number in range(len(rates))]
    rows = pd.DataFrame({"covariate": NAME, "area": areas, "year": 2005, "rate": rates, "se": errors})
    rows = rows.assign(**{"fault": None, "unused": None} | columns)
    covariates, (source,) = gather([NAME], pd.Series(None, areas), pd.DataFrame(), rows)
    return covariates, source


def test_a_small_places_claims_are_trusted_less_and_a_hidden_ones_not_at_all():
    generator = np.random.default_rng(0)
    true, people = generator.normal(-2.5, 0.3, 900), np.resize([300, 30_000], 900)
    rates = generator.binomial(people, expit(true)) / people
    rates[:100] = np.nan
    covariates, source = gathered(rates, np.sqrt(rates * (1 - rates) / people))
    assert (source.mean, source.deviation) == pytest.approx((-2.5, 0.3), abs=0.03)
    assert source.filled == tuple(f"{number:03}" for number in range(100))
    scores = ((true - source.mean) / source.deviation - covariates.values[0]) / covariates.errors[0]
    for kind, error in [(slice(100), 1), (slice(100, None, 2), 0.6), (slice(101, None, 2), 0.07)]:
        assert covariates.errors[0, kind].mean() == pytest.approx(error, rel=0.1)
        assert np.sqrt((scores[kind] ** 2).mean()) == pytest.approx(1, abs=0.15)


def test_claims_that_cannot_be_used_say_why():
    covariates, source = gathered([0.1, 0.2, 0, np.nan], 0.01)
    assert (covariates.names, source.unused) == ((), "the release shows its rate in fewer than 3 of the areas")
    with pytest.raises(EpimartError, match="No such breakdown"):
        gathered([np.nan], np.nan, fault="No such breakdown")


def test_the_model_is_given_the_released_rates_and_no_others(demo):
    given = demo.frame("select area, rate from intermediate.int_small_area_claims order by area")
    rates = """
        select estimate / 100 as rate from {} where jurisdiction = 'all' and breakdown = 'region' and year = 2005
            and condition = 'diabetes' and measure = 'prevalence' and sex = 'all' and age_from = 20
            and subgroup in (select area from intermediate.int_small_area_claims)
        order by subgroup
    """
    released, exact = (
        demo.frame(rates.format(f"{where}.claims_subgroup_standardized_rates")) for where in ["release", "marts"]
    )
    assert len(given) == 18
    np.testing.assert_array_equal(given["rate"], released["rate"])
    assert (given["rate"] != exact["rate"]).all()


def test_on_the_demo_claims_cut_the_error(demo):
    (truth,) = demo.folder.rglob("truth/region_rates.csv")
    truth = pd.read_csv(truth).set_index("area")["prevalence"]
    study, settings = load_study(demo.warehouse, STUDY)
    without = replace(study, layout=replace(study.layout, covariates=Covariates()))
    alone = fit_model(without, ["neighbors"], replace(settings, max_iterations=200)).estimates
    alone = alone.query("level == 'area' and age_from == 20 and age_to.isna() and not is_standardized")
    both = demo.frame("from marts.small_area_direct_estimates where study = ? and level = 'area'", STUDY)
    errors = [
        np.sqrt(((rows.set_index("area")[column] * per - truth) ** 2).mean())
        for rows, column, per in [(both, "modeled_estimate", 1), (alone, "estimate", 100)]
    ]
    assert errors[0] < 0.9 * errors[1]
    assert demo.rows("select covariate, odds_ratio > 1.1 from release.small_area_coefficients") == [(NAME, True)]


@pytest.mark.parametrize(
    ("covariates", "more"), [("poverty", ""), ("", ""), ("poverty; Claims : diabetes", "claims,"), ("a,b,c", "claims,")]
)
def test_a_selection_builds_the_claims_only_if_a_study_may_need_them(tmp_path, covariates, more):
    columns = "study,survey,geography,year,outcome,age_bands,class_variables,covariates"
    (tmp_path / "small_area_studies.csv").write_text(f"{columns}\ns,s,g,2009,ill,20,sex,{covariates}\n")
    assert needed_methods(["+tag:small_area"], tmp_path) == f"{more}small_area"


def test_that_selection_has_no_model_of_claims(built):
    assert "int_small_area_fits" in built.log and "claims_counts" not in built.log
