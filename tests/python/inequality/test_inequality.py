"""The inequality's SQL, on subgroups of a test's making."""

import numpy as np
import pandas as pd
import pytest

from disclosure_steps import connect, model_sql

Z = 1.959963984540054
FIGURES = ["estimate", "ci_lower", "ci_upper"]
LABELS = {"condition": "c", "year": 2020, "case_status": "all", "breakdown": "income", "measure": "prevalence"}
NO_CELLS = pd.DataFrame({"jurisdiction": ["a"], "subgroup": "1", "age_from": 20, "numerator": 0, "denominator": 0})


def run(model, rates, cells=NO_CELLS, ranks=None, z=Z, **settings):
    """By default, a subgroup's code is its rank."""
    codes = rates["subgroup"].unique()
    ranks = pd.array([(ranks or {}).get(code, int(code) if code.isdigit() else None) for code in codes], "Int64")
    subgroups = pd.DataFrame({"breakdown": "income", "subgroup": codes, "rank": ranks, "subgroup_rank": ranks})
    text, number = pd.Series(dtype="str"), pd.Series(dtype="float")
    usual = LABELS | {"jurisdiction": "a", "sex": "all", "age_from": 20, "age_to": number, "age_group": "20+", "per": 1}
    usual |= {"numerator": 100, "note": text, "warning": text}
    if model == "claims_inequality":
        usual |= {"clustered_se": number}
    else:
        usual |= {"rounded_to": number, "is_suppressed": False, "is_unreliable": False}
    rates = rates.assign(**{name: value for name, value in usual.items() if name not in rates})
    cells = cells.assign(**LABELS, sex=cells.get("sex", "F"), variance=number)
    tables = {
        "int_rate_cells": cells,
        "int_age_bands": pd.DataFrame({"condition": ["c"], "age_from": 20, "is_standardized": True}),
        "int_confidence": pd.DataFrame({"z": [z]}),
        **dict.fromkeys(["claims_subgroups", "released_claims_subgroups", "claims_subgroup_counts"], subgroups),
        **{f"{prefix}claims_subgroup_standardized_rates": rates for prefix in ["", "released_"]},
    }
    with connect(settings, **tables) as connection:
        connection.execute(f"create table int_excess_cases as {model_sql('int_excess_cases')}")
        return connection.sql(model_sql(model)).df().set_index("statistic")


def groups(estimates, people=1000, **columns):
    codes = [str(rank + 1) for rank in range(len(estimates))]
    return pd.DataFrame({"subgroup": codes, "estimate": estimates, "se": 0.1, "denominator": people} | columns)


def counted(events, people):
    """Cells and equally weighted standardized rates, from jurisdictions × subgroups × age groups."""
    events, people = np.broadcast_arrays(events, people)
    place, group, age = np.indices(events.shape)
    columns = {"jurisdiction": place, "subgroup": group + 1, "age_from": 20 + 5 * age}
    columns |= {"numerator": events, "denominator": people}
    cells = pd.DataFrame({name: values.ravel() for name, values in columns.items()}).astype({"subgroup": str})
    step = 1 / (events.shape[2] * cells["denominator"].where(cells["denominator"] > 0))
    rates = cells.assign(estimate=step * cells["numerator"], se=step**2 * cells["numerator"]).drop(columns="age_from")
    rates = rates.groupby(["jurisdiction", "subgroup"], as_index=False).sum()
    return rates.assign(se=np.sqrt(rates["se"])), cells


def test_the_linear_indexes_are_those_of_englands_workbooks(public_data):
    given, expected = (
        pd.read_csv(public_data / f"expected/inequality/sii_{name}.csv") for name in ["input", "expected"]
    )
    slope_of_scale = {"normal": 1, "rate": given["value"], "proportion": given["value"] * (1 - given["value"])}
    given["se"] *= np.select([given["value_type"] == name for name in slope_of_scale], list(slope_of_scale.values()))
    rates = given.rename(columns={"example": "jurisdiction", "value": "estimate", "population": "denominator"})
    rates = rates.assign(subgroup=rates["quantile"].astype(str))
    found = {level: run("claims_inequality", rates, z=z) for level, z in [(0.95, Z), (0.99, 2.5758293035489)]}
    linear = expected[expected["model"] == "linear"].to_dict("records")
    assert len(linear) == 10
    for row in linear:
        own = found[row["confidence"]].query(f"jurisdiction == '{row['example']}'")
        for statistic, name in [("slope_index", "sii"), ("relative_index", "rii")]:
            assert own.loc[statistic, "estimate"] == pytest.approx(row[name], abs=1e-9)
            lower, upper = row[f"{name}_lower"], row[f"{name}_upper"]
            if not np.isnan(lower):
                # The workbooks' limits are simulated.
                limits = list(own.loc[statistic, FIGURES[1:]])
                assert limits == pytest.approx([lower, upper], abs=0.006 * (upper - lower)), (row["example"], name)


def test_unknown_and_unranked_subgroups_are_left_out_and_ties_share_a_place():
    rates = groups([9, 7, 4, 100, 100], [100, 100, 600, 500, 500], subgroup=["1", "twin", "7", "unknown", "other"])
    table = run("claims_inequality", rates, ranks={"twin": 1, "unknown": 9})
    # A rate of 8 at 1/8 of the way, and one of 4 at 5/8.
    assert table.loc["slope_index", "estimate"] == pytest.approx(-8)
    assert table.loc["relative_index", "estimate"] == pytest.approx(1 / 9)
    assert (table["subgroup_count"] == 3).all()


def test_every_measure_takes_its_shares_from_the_population():
    rates = pd.concat([groups([1, 1], [200, 600], measure="prevalence"), groups([8, 4], [9, 1], measure="mortality")])
    table = run("claims_inequality", rates.reset_index(drop=True)).query("measure == 'mortality'")
    assert table.loc["relative_index", "estimate"] == pytest.approx(1 / 9)


@pytest.mark.parametrize(
    ("rates", "statistic", "missing", "note"),
    [
        (groups([5, None], [100, 0]), "slope_index", FIGURES, "it takes people of two ranks"),
        (groups([5, None]), "slope_index", FIGURES, "a subgroup has nobody in the denominator"),
        (groups([0, 0]), "slope_index", FIGURES, "there are no events"),
        (groups([9, 1]), "relative_index", FIGURES, "the line comes to 0, so it has no ratio"),
        (groups([3, 1 + 1e-9]), "relative_index", FIGURES, "the line comes to 0, so it has no ratio"),
        (groups([5, 4], numerator=[30, 9]), "slope_index", [], "a subgroup has few events, so the interval is rough"),
    ],
)
def test_a_figure_that_cannot_be_made_says_why(rates, statistic, missing, note):
    row = run("claims_inequality", rates).loc[statistic]
    assert (list(row[FIGURES].index[row[FIGURES].isna()]), row["note"]) == (missing, note)


def test_visits_take_the_error_between_people_where_there_is_one():
    caveat = "interval too narrow: events cluster in people"
    plain, clustered = (
        run("claims_inequality", groups([5, 4], note=caveat, clustered_se=se)).loc["slope_index"]
        for se in (np.nan, 0.3)
    )
    assert plain["note"] == caveat
    assert pd.isna(clustered["note"])
    assert clustered["ci_upper"] + 2 == pytest.approx(3 * (plain["ci_upper"] + 2))


def test_the_excess_is_at_the_best_off_rates_of_each_sex_and_age():
    rates, women = counted(
        [[[30, 50, 7], [20, 40, 0], [10, 20, 0]]], [[[1000, 500, 50], [1000, 500, 0], [1000, 1000, 0]]]
    )
    men = women.assign(sex="M", numerator=[5, 0, 0, 0, 0, 0, 4, 0, 0], denominator=[300, 0, 0, 0, 0, 0, 100, 0, 0])
    row = run("claims_inequality", rates, pd.concat([women.assign(sex="F"), men], ignore_index=True)).loc[
        "excess_cases"
    ]
    excess, variance = (50 - 2 * 10) + (90 - 20) + (5 - 3 * 4), (50 + 4 * 10) + (90 + 20) + (5 + 9 * 4)
    assert list(row[FIGURES]) == pytest.approx(excess + np.array([0, -Z, Z]) * np.sqrt(variance))
    assert row["note"].startswith("ages at which the best-off subgroup has nobody are left out")


@pytest.mark.parametrize("events", [20, 500])
def test_coverage(events):
    """With `-s`, this prints the table of docs/inequality.md. `events` is what the best-off subgroup expects."""
    people = np.outer([1.4, 1.2, 1, 0.8, 0.6], np.linspace(30_000, 5_000, 8)).astype(int)
    risk = np.outer([1.8, 1.6, 1.4, 1.2, 1], np.geomspace(1, 10, 8))
    expected = people * risk * events / (people * risk)[-1].sum()
    share = people.sum(axis=1) / people.sum()
    place = share.cumsum() - share / 2
    worst, best = np.polyval(np.polyfit(place, (expected / people).mean(axis=1), 1, w=np.sqrt(share)), [0, 1])
    excess = (expected - people * (expected / people)[-1]).sum()
    truth = pd.Series({"slope_index": best - worst, "relative_index": best / worst, "excess_cases": excess})

    table = run("claims_inequality", *counted(np.random.default_rng(events).poisson(expected, (2000, 5, 8)), people))
    truth = truth[table.index]
    covers = truth.between(table["ci_lower"], table["ci_upper"]).groupby(level=0).mean()
    print(f"\n{events} events: {covers.round(3).to_dict()}")
    assert len(covers) == 3
    assert covers.between(0.93, 0.97).all()


def released(events, people=2000, **options):
    rates, cells = counted(events, people)
    rates = rates.assign(**{name: options.pop(name) for name in ["is_suppressed", "rounded_to"] if name in options})
    return run("released_claims_inequality", rates, cells, **options)


def test_a_withheld_rate_withholds_all_three():
    table = released([[[40, 50], [3, 2], [20, 30]]], is_suppressed=[False, True, False], summary_figures="precise")
    assert list(table["is_suppressed"]) == [True] * 3
    assert table[[*FIGURES, "rounded_to"]].isna().all(axis=None)


def test_an_excess_that_is_a_plain_count_is_withheld():
    table = released([[[4, 5], [0, 0]]], summary_figures="precise")
    assert list(table.index[table["is_suppressed"]]) == ["excess_cases"]
    assert table.loc["excess_cases", FIGURES].isna().all()


def test_a_precise_excess_is_rounded_to_half_its_error_at_most():
    row = released([[[141, 150], [60, 58]]], summary_figures="precise").loc["excess_cases"]
    # 173, with an error of √409 = 20.2.
    assert list(row[[*FIGURES, "rounded_to"]]) == [170, 130, 210, 10]


def test_a_protected_excess_reads_the_same_with_an_event_more_or_fewer():
    events = np.random.default_rng(3).poisson([[400, 500], [300, 400], [200, 300]], (300, 3, 2))
    row = released(events, summary_figures="protected").loc["excess_cases"].reset_index()
    is_shown = ~row["is_suppressed"]
    assert is_shown.mean() > 0.5
    exact = (events[:, :2].sum(axis=(1, 2)) - 2 * events[:, 2].sum(axis=1))[is_shown]
    margin = Z * np.sqrt(events[:, :2].sum(axis=(1, 2)) + 4 * events[:, 2].sum(axis=1))[is_shown]
    row = row[is_shown]
    # One event of the best-off is worth two of the others'.
    assert ((row["estimate"] - exact).abs() + 2 <= row["rounded_to"] / 2).all()
    assert ((row["ci_lower"] <= exact - margin) & (row["ci_upper"] >= exact + margin)).all()


def test_the_rates_rounding_widens_the_indexes_limits():
    exact, rounded = (released([[[40, 50], [20, 30]]], rounded_to=step).loc["slope_index"] for step in (np.nan, 0.01))
    assert rounded["ci_lower"] < exact["ci_lower"] < exact["ci_upper"] < rounded["ci_upper"]
