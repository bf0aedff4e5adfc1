"""Fits: seeds, stopping, memory, the choice of model, weak priors and the compiler's cache."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from epimart import compiler
from epimart.small_area import chains, fit, selection
from epimart.small_area.chains import Chains
from epimart.small_area.fit import fit_model
from epimart.small_area.part import Layout, Part
from epimart.small_area.study import MODELS, FitSettings
from small_area_helpers import QUICK, small_study


def fit_study(study, settings=QUICK):
    warnings = []
    estimates, models, _ = selection.fit_study(study, settings, print, warnings.append)
    return estimates, models, " ".join(warnings)


@pytest.mark.parametrize("model", MODELS)
def test_the_seed_decides_the_result_and_the_cores_do_not(model):
    study = small_study()
    one, three = (fit_model(study, [model, model], QUICK, cores=cores) for cores in (1, 3))
    pd.testing.assert_frame_equal(one.estimates, three.estimates, check_exact=True)
    assert one.checks == three.checks
    other = fit_model(study, [model, model], replace(QUICK, random_seed=1))
    assert (other.estimates["estimate"] != one.estimates["estimate"]).all()


def test_it_samples_on_until_every_estimate_has_converged(monkeypatch):
    monkeypatch.setattr(fit, "SECONDS_BETWEEN_REPORTS", 0)
    lines = []
    result = fit_model(small_study(), ["extended"], FitSettings(chains=2, min_ess=800), lines.append)
    assert 400 < result.iterations < 3000
    assert result.estimates[["ess", "ess_tail"]].min(axis=None) >= 800
    assert result.estimates["r_hat"].max() <= 1.01
    assert "Study test, extended model: 200 iterations of each chain so far." in lines


def test_at_the_limit_rows_are_flagged_and_there_is_a_warning():
    estimates, models, warnings = fit_study(small_study(), replace(QUICK, min_ess=400))
    assert not estimates["is_converged"].any()
    assert estimates["estimate"].notna().all()
    assert models[["is_converged", "iterations"]].to_numpy().tolist() == [[False, 60], [False, 60]]
    assert "120 estimates have not converged in 60 iterations" in warnings
    assert "Raise small_area_max_iterations" in warnings


def test_a_long_run_is_thinned_evenly_within_the_same_store(monkeypatch):
    whole = Chains(small_study(), ["basic"], QUICK)
    monkeypatch.setattr(chains, "KEPT_DRAWS", 100)
    thinned = Chains(small_study(), ["basic"], QUICK)
    for run in (whole, thinned):
        run.warm_up()
        for length in (40, 80, 160):
            run.run_to(length)
    assert thinned.iterations == 160
    np.testing.assert_array_equal(thinned.cases, whole.cases[..., 3::4])


def test_each_part_has_its_own_winner(monkeypatch):
    def with_set_losses(study, models, *arguments, **options):
        result = fit_model(study, models, *arguments, **options)
        losses = {"basic": [2, 1], "extended": [1, 2]}
        return replace(
            result, checks=[{"d": losses[model][part], "bayesian_p_value": 0.5} for part, model in enumerate(models)]
        )

    monkeypatch.setattr(selection, "fit_model", with_set_losses)
    estimates, models, _ = fit_study(small_study(["basic", "extended"]), replace(QUICK, max_r_hat=9, min_ess=0))
    chosen = models[models["is_selected"]]
    assert dict(zip(chosen["measure"], chosen["model"], strict=True)) == {
        "prevalence": "extended",
        "conditional_incidence": "basic",
    }
    assert estimates[estimates["is_selected"]].groupby(["measure", "model"]).size().to_dict() == {
        ("prevalence", "extended"): 40,
        ("conditional_incidence", "extended+basic"): 40,
        ("incidence", "extended+basic"): 40,
    }
    # The pair runs the very chains that won.
    by_model = estimates.query("measure == 'conditional_incidence' and level == 'area'").groupby("model")["estimate"]
    paired, basic, extended = (by_model.get_group(name).to_numpy() for name in ["extended+basic", "basic", "extended"])
    assert np.abs(paired - basic).mean() < np.abs(paired - extended).mean() / 5


@pytest.mark.parametrize("model", MODELS)
def test_a_class_without_cases_takes_a_weak_prior_and_is_flagged(model):
    study = small_study([model])
    cases = study.parts[0].cases * np.array([[0], [1], [1], [1]])
    parts = (Part(study.parts[0].trials, cases), Part(cases, np.minimum(study.parts[1].cases, cases)))
    estimates, models, warnings = fit_study(replace(study, parts=parts))
    assert "A weak prior holds the classes with no cases or only cases: young women." in warnings
    assert models["note"].str.contains("young women").all()
    assert (estimates["note"].notna() == (estimates["age_from"] == 20)).all()
    young = estimates.query("measure == 'prevalence' and level == 'total' and age_to == 64")
    share_of_men = study.population[1].sum() / study.population[:2].sum()
    assert young["estimate"].item() == pytest.approx(0.2 * share_of_men, rel=0.15)
    assert np.isfinite(estimates["se"]).all()


@pytest.mark.parametrize("model", ["basic", "extended"])
def test_one_area_and_one_class_give_the_beta_posterior(model):
    """A flat prior on the logit is Beta(0, 0), whatever is added to the intercept."""
    study = replace(
        small_study(),
        areas=["a"],
        regions=[],
        layout=Layout.without_regions(1),
        classes=["all"],
        bands=[20],
        band_starts=np.array([0]),
        standard_weights=np.ones(1),
        population=np.full((1, 1), 1000.0),
        parts=(Part(np.array([[40.0]]), np.array([[7.5]])),),
    )
    row = fit_model(study, [model], FitSettings(min_ess=1000)).estimates.iloc[0]
    mean = 7.5 / 40
    assert row["is_converged"]
    assert row["estimate"] == pytest.approx(mean, abs=0.007)
    assert row["se"] == pytest.approx(np.sqrt(mean * (1 - mean) / 41), rel=0.08)


def doubled(number):
    return 2 * number


def test_compiled_code_is_cached_in_the_users_folder(monkeypatch, tmp_path):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert compiler.compiled(doubled)(2) == 4
    assert list((tmp_path / "epimart" / "numba").rglob("*doubled*.nbi"))
    assert not list(Path(__file__).parent.rglob("*.nbi"))


def test_it_runs_where_no_cache_can_be_written(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "cache"))
    assert compiler.compiled(doubled)(2) == 4
    assert not list(Path(__file__).parent.rglob("*.nbi"))
