"""Counts, direct estimates, the marts and the simulation command, on one build of small inputs."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest

from epimart.cli import main

FIXTURES = Path(__file__).with_name("fixtures")


def test_the_counts_n_y_ystar_and_r(built):
    counts = """
        select area, class_name, population, respondents, cases, known_cases, new_cases
        from intermediate.int_small_area_cells where study = 'by_hand' and respondents > 0 order by all
    """
    assert built.rows(counts) == [
        ("a", "20 to 64, sex f", 2000, 8, 6, 3, 1.5),
        ("a", "20 to 64, sex m", 2000, 1, 1, 1, 0.5),
        ("a", "65+, sex f", 2000, 3, 3, 1, 0.5),
        ("b", "20 to 64, sex m", 2000, 2, 1, 1, 0),
        ("b", "65+, sex m", 2000, 1, 0, 0, 0),
    ]
    assert built.rows("select count(*) from intermediate.int_small_area_cells where study = 'by_hand'") == [(6 * 4,)]


def test_every_respondent_is_accounted_for(built):
    findings = """
        select check_name, action, row_count, example_location from intermediate.int_small_area_data_quality
        where study = 'by_hand' order by all
    """
    assert built.rows(findings) == [
        ("age at diagnosis is unknown or above the age", "kept", 5, "surveys/by_hand.csv, record 4"),
        ("area is missing", "set aside", 1, "surveys/by_hand.csv, record 18"),
        ("outcome is unknown", "set aside", 1, "surveys/by_hand.csv, record 17"),
        ("rows read", "read", 19, None),
        ("rows used", "used", 15, None),
        ("sex is X, for which there is no population", "set aside", 1, "surveys/by_hand.csv, record 19"),
        ("younger than the first age band", "set aside", 1, "surveys/by_hand.csv, record 16"),
    ]
    assert "Study by_hand: 3 respondents (16.7%) are set aside" in built.log


def test_the_us_2000_standard_is_summed_over_the_bands(built):
    # The 2000 US standard million.
    people = np.array([66478 + 64529 + 71044 + 80762 + 81851, 72118 + 62716 + 48454 + 38793, 126387])
    weights = built.frame("from intermediate.int_small_area_standard where study = 'no_onset' order by age_from")[
        "weight"
    ]
    np.testing.assert_allclose(weights, people / people.sum(), rtol=1e-4)


def test_direct_estimates_are_those_of_r(built):
    from_r = pd.read_csv(FIXTURES / "direct_estimates.csv")
    ours = built.frame(
        "select study, measure, area, estimate / per as estimate, se / per as se from marts.small_area_direct_estimates"
    )
    pd.testing.assert_frame_equal(from_r[["study", "measure", "area"]].merge(ours), from_r, rtol=1e-6)


def test_an_unweighted_direct_interval_is_wilsons(built):
    direct = built.frame("from marts.small_area_direct_estimates where study = 'by_hand'").set_index(
        ["measure", "area"]
    )
    # The design has 19 respondents, so its variance is 19 / 18 of the binomial's.
    total = direct.loc["prevalence", "all"]
    assert (total["respondents"], total["respondent_cases"]) == (15, 11)
    for limit in total[["ci_lower", "ci_upper"]] / 100:
        assert abs(11 / 15 - limit) / np.sqrt(limit * (1 - limit) / 15 * 19 / 18) == pytest.approx(1.959964)
    none = direct.loc["incidence", "b"]
    assert none["ci_lower"] == none["estimate"] == 0
    assert none["ci_upper"] == pytest.approx(1000 * binomtest(0, 2).proportion_ci(method="wilson").high)
    assert direct.loc[("prevalence", "c"), "note"].endswith(" No respondent counts toward this estimate.")


def test_without_an_age_at_diagnosis_there_is_prevalence_alone(built):
    for mart in ["estimates", "models", "direct_estimates"]:
        assert built.rows(f"select distinct measure from marts.small_area_{mart} where study = 'no_onset'") == [
            ("prevalence",)
        ]
    shape = "select distinct model, level from marts.small_area_estimates where study = 'no_onset' order by all"
    assert built.rows(shape) == [("extended", "area"), ("extended", "total")]


def test_unsampled_and_empty_areas_say_so(built):
    rows = built.frame(
        "from marts.small_area_estimates where study = 'clustered' and measure = 'prevalence' and not is_standardized"
    ).set_index("area")
    assert rows.loc["unsampled", "se"] > 2 * rows.loc["a", "se"]
    assert rows.index[rows["note"].str.contains("Nobody here was surveyed")].tolist() == ["unsampled", "isle"]
    assert rows.loc["empty", ["estimate", "ci_upper", "rank", "r_hat"]].isna().all()
    assert rows.loc["empty", "note"] == "The population is 0."
    assert rows.loc[["a", "b"], "area_name"].tolist() == ["Avon", "b"]


def test_a_cell_that_the_population_omits_is_not_zero_silently(built):
    assert "Warning: Study no_onset: area_population has no row for 1 cells, such as d, from age 65, m." in built.log
    assert "Study clustered: area_population has no row" not in built.log


def test_rows_that_reached_the_limit_are_flagged(built):
    assert "Warning: Study clustered, spatial model: " in built.log
    assert "have not converged in 100 iterations" in built.log
    flags = "select distinct is_converged, note like '%not converged%' from marts.small_area_estimates where ess < 400"
    assert built.rows(flags) == [(False, True)]


def simulation(built, *arguments):
    return main(["small-area-simulation", "--warehouse", str(built.warehouse), *map(str, arguments)])


def test_the_simulation_scores_against_the_respondents_own_rates(built, tmp_path, capsys):
    output = tmp_path / "scores.csv"
    assert simulation(built, "clustered", "--level", "region", "--samples", 1, "--output", output) == 0
    people = pd.read_csv(FIXTURES / "clustered.csv").query("age >= 20 and (diabetes == 0 or age >= age_told)")
    assert f"1 samples of {len(people) // 5} from a test population of {len(people)}." in capsys.readouterr().out
    north = people[people["area"].isin(["a", "b"])]
    new = (north["age"] - north["age_told"]).map({0: 1, 1: 0.5}).sum()
    truth = pd.read_csv(output).query("area == 'north' and estimator == 'modeled'").set_index("measure")["truth"]
    assert truth["prevalence"] == pytest.approx(north["diabetes"].mean())
    assert truth["incidence"] == pytest.approx(new / ((north["diabetes"] == 0).sum() + new))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Name one of the small-area studies in"),
        (["misspelt"], "bsw, by_hand, clustered, drawn,"),
        (["clustered", "--sample-size", 300], "--sample-size must be from 1 to half of that, not 300"),
        (["clustered", "--samples", 0], "--samples must be 1 or more"),
        (["no_onset", "--level", "region"], "has fewer than two regions"),
        (["unclustered", "--model", "spatial"], "The spatial model needs"),
        (["unclustered", "--model", "neighbors"], "The model neighbors needs"),
        (["clustered", "--output", __file__], "must be a new file"),
        (["--warehouse", FIXTURES / "absent.duckdb"], "Run `dbt build --select +tag:small_area` first"),
    ],
)
def test_the_simulation_refuses_clearly(built, capsys, arguments, message):
    assert simulation(built, *arguments) == 1
    assert message in capsys.readouterr().err
