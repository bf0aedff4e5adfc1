"""Covariates, the learned prior and `neighbors` against NUTS, as fixtures/make_numpyro_fixtures.py recorded it."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from epimart.small_area.fit import fit_model
from epimart.small_area.study import FitSettings
from small_area_helpers import NEW_MODELS, varied_study

RECORDED = pd.read_csv(Path(__file__).with_name("fixtures") / "numpyro_posterior.csv")


@pytest.mark.parametrize(
    ("model", "prior"),
    [pytest.param(*one, marks=[] if one == ("extended", "learned") else pytest.mark.long) for one in NEW_MODELS],
)
def test_each_rate_and_coefficient(model, prior):
    fit = fit_model(replace(varied_study(), prior=prior), [model], FitSettings(min_ess=1000))
    rates = fit.estimates.query("level == 'area' and not is_standardized").set_index("area")
    ours = pd.concat([rates, fit.coefficients.set_index("covariate")])
    theirs = RECORDED.query("model == @model and prior == @prior").set_index("quantity")
    gaps, ratios = (ours["estimate"] - theirs["mean"]).abs() / theirs["std"], ours["se"] / theirs["std"]
    print(f"Means differ by up to {gaps.max():.2f} sd, and sds by up to {(ratios - 1).abs().max():.0%}.")
    assert len(gaps) == 42 and ours["is_converged"].all()
    assert (gaps < 0.15).all() and ratios.between(0.85, 1.15).all()
