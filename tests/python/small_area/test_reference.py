"""All three models against a long run of NumPyro's NUTS."""

import pandas as pd
import pytest

from small_area_helpers import MARTS


@pytest.fixture(scope="module")
def expected(public_data):
    return public_data / "expected" / "small_area"


@pytest.fixture(scope="module")
def built(build, expected):
    return build(expected / "input", select=MARTS)


@pytest.mark.parametrize("model", ["basic", "extended", "spatial"])
def test_each_areas_posterior(built, expected, model):
    theirs = pd.read_csv(expected / "posterior.csv", dtype={"area": str}).query("model == @model")
    ours = built.frame("from marts.small_area_estimates where level = 'area' and age_group = '20+'")
    both = theirs.merge(ours, on=["model", "area", "measure", "is_standardized"], validate="one_to_one")
    assert len(both) == len(theirs) == 96 * 4

    def distance(our_column, their_column):
        return ((both[our_column] / both["per"] - both[their_column]) / both["sd"]).abs()

    assert distance("estimate", "mean").max() < 0.2
    assert distance("se", "sd").max() < 0.15
    assert distance("ci_lower", "q025").mean() < 0.1
    assert distance("ci_upper", "q975").mean() < 0.1


def test_gelfand_and_ghoshs_loss(built, expected):
    theirs = pd.read_csv(expected / "loss.csv").sort_values(["model", "measure"], ignore_index=True)
    ours = built.frame("select model, measure, g, p, d from marts.small_area_models order by all")
    pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=0.02, atol=0)


def test_every_estimate_converged(built):
    limits = "select max(r_hat), min(least(ess, ess_tail)), count(*) - count(r_hat) from marts.small_area_estimates"
    [(r_hat, ess, missing)] = built.rows(limits)
    assert (r_hat <= 1.01, ess >= 400, missing) == (True, True, 0)
