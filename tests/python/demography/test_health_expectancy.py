from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from disclosure_steps import run_model
from epimart.demography.health_expectancy import STATISTICS, health_expectancies
from epimart.demography.remaining_life import Rate, lifetime_risk, years_in_state
from illness_and_death import AGE_FROM, DYING, ONSET, simulate, steady_state

FRACTIONS = pd.DataFrame({"age_from": [0, 1], "fraction_lived": [0.1, 0.5]})
RISK, WITH, WITHOUT = STATISTICS
PLAIN = {"cases": 2000, "non_cases": 7920, "case_deaths": 600, "non_case_deaths": 392, "incident": 80}


def figures(rows, lapsing=(), infants=None, jurisdiction="all", sex="all", level=0.95):
    table = health_expectancies(rows, lapsing, pd.DataFrame(infants), FRACTIONS, level)
    table = table[(table["jurisdiction"] == jurisdiction) & (table["sex"] == sex)]
    return table.set_index(["statistic", "age_from"]).sort_index()


def recorded(public_data, name):
    return pd.read_csv(public_data / "expected" / "health_expectancy" / f"{name}.csv")


def known(values):
    return Rate(np.asarray(values), np.zeros(len(values)), np.zeros(len(values)))


def test_sullivans_method_gives_the_guides_years_and_variances_for_belgian_women(public_data):
    given, expected = recorded(public_data, "belgium_input"), recorded(public_data, "belgium_expected")
    ages, deaths, ill, asked = (
        given[name].to_numpy(float) for name in ["age_from", "deaths", "prevalence", "survey_n"]
    )
    fractions, rate = np.where(ages == 0, 0.2, 0.5), deaths / given["population"].to_numpy()
    rate[0] = expected["q"][0] / (1 - 0.8 * expected["q"][0])
    # The guide takes the open group's death rate as known.
    death_rate = replace(known(rate), se=rate / np.sqrt(deaths) * (ages < 85))
    healthy = replace(known(1 - ill), se=np.sqrt(ill * (1 - ill) / asked))

    years = years_in_state(ages, healthy, death_rate, fractions)
    assert years.estimate == pytest.approx(expected["healthy_expectancy"], abs=1e-8)
    assert years.se == pytest.approx(expected["se_total"], abs=1e-5)
    from_deaths = years_in_state(ages, known(1 - ill), death_rate, fractions).se ** 2
    assert from_deaths[1:] == pytest.approx(expected["variance_mortality"][1:], rel=1e-4)
    with_it = years_in_state(ages, known(ill), death_rate, fractions)
    assert years.estimate + with_it.estimate == pytest.approx(expected["life_expectancy"], abs=1e-8)


@pytest.mark.parametrize("sex", ["male", "female"])
def test_the_lifetime_risk_of_diabetes_in_denmark_is_rs(public_data, sex):
    given, expected = (
        recorded(public_data, f"denmark_{name}").query(f"sex == {sex!r}") for name in ["input", "expected"]
    )
    ages = given["age_from"].to_numpy()
    rates = (known(given[name] / given["noncase_person_years"]) for name in ["new_cases", "noncase_deaths"])
    risk = lifetime_risk(ages, *rates).estimate[np.isin(ages, expected["age"])]
    assert risk == pytest.approx(expected["lifetime_risk"].to_numpy(), abs=1e-9)


def test_rates_that_are_the_same_at_every_age_give_the_figures_on_paper(count_rows):
    table = figures(count_rows(**PLAIN, ages=[20, 25, 30]))
    incidence, dying = 80 / 8000, 392 / 7920
    assert table.loc[RISK, "estimate"].to_numpy() == pytest.approx(100 * incidence / (incidence + dying))
    assert table.loc[WITH, "estimate"].to_numpy() == pytest.approx(2000 / 9920 / 0.1)
    assert table.loc[WITHOUT, "estimate"].to_numpy() == pytest.approx(7920 / 9920 / 0.1)
    # In the open group, the logit of the risk is the logarithm of the ratio of two counts.
    odds = incidence / dying * np.exp(np.array([-1, 1]) * 1.959964 * np.sqrt(1 / 240 + 1 / 1176))
    assert list(table.loc[(RISK, 30), ["ci_lower", "ci_upper"]]) == pytest.approx(100 * odds / (1 + odds), rel=1e-5)
    assert table["is_imprecise"].all()
    assert table["note"].str.contains("too wide").all()


def test_a_given_infant_death_rate_counts_at_birth(count_rows):
    infants = {"jurisdiction": [None] * 2, "sex": ["F", "M"], "death_rate": 0.2, "_file": "f"}
    is_born = AGE_FROM > 0
    rows = count_rows(2000 * is_born, 7920, 600 * is_born, 392, 80 * is_born)
    table = figures(rows, infants=infants)["estimate"]
    assert table[RISK, 0] == pytest.approx(np.exp(-0.2) * table[RISK, 1])
    assert table[WITH, 0] == pytest.approx((1 - 0.2 / 1.18) * table[WITH, 1])


@pytest.mark.parametrize(
    ("changes", "lapsing", "missing", "note"),
    [
        ({}, ["diabetes"], [RISK], "people can stop being cases"),
        ({"incident": None}, [], [RISK], "new cases were not supplied"),
        ({"non_case_deaths": None}, [], STATISTICS, "not supplied"),
        ({"case_deaths": None, "non_case_deaths": None, "incident": None}, [], STATISTICS, "not supplied"),
        ({"case_deaths": 0, "non_case_deaths": 0}, [], STATISTICS, "too few people or deaths"),
    ],
)
def test_a_figure_that_cannot_be_made_says_why(count_rows, changes, lapsing, missing, note):
    for jurisdiction in ["a", "all"]:
        table = figures(count_rows(**PLAIN | changes), lapsing, jurisdiction=jurisdiction)
        is_missing = table.index.get_level_values("statistic").isin(missing)
        for column in ["estimate", "se", "ci_lower", "ci_upper"]:
            assert list(table[column].isna()) == list(is_missing)
        assert table.loc[is_missing, "public_note"].str.contains(note).all()


def test_a_lapsing_condition_is_followed_and_one_with_a_maximum_age_is_not(count_rows):
    rows = count_rows(**PLAIN, ages=[20, 25, 30]).assign(is_run_in=False, note_codes=pd.Series(dtype="str"))
    rows["age_to"] = (rows["age_from"] + 4).where(rows["age_from"] < 30)
    others = [
        rows.assign(condition="lapses", note_codes="unlisted_codes;lapsing"),
        rows.assign(condition="ends", age_to=rows["age_from"] + 4),
    ]
    followed = run_model("int_followed_counts", claims_counts=pd.concat([rows, *others]))
    assert followed.groupby("condition")["is_lapsing"].mean().to_dict() == {"diabetes": 0, "lapses": 1}
    assert set(run_model("int_demography_counts", int_followed_counts=followed)["condition"]) == {"diabetes"}


def test_a_plan_for_the_old_has_figures_from_its_first_age(count_rows):
    table = figures(count_rows(**{name: count * (AGE_FROM >= 65) for name, count in PLAIN.items()}))
    assert set(table["estimate"].dropna().index) == {(name, age) for name in STATISTICS for age in range(65, 90, 5)}


def test_two_years_give_no_rows(count_rows):
    assert health_expectancies(count_rows(**PLAIN, years=[2004, 2005]), [], pd.DataFrame(), FRACTIONS, 0.95).empty


def test_a_totals_risk_is_of_the_places_that_supply_both_rates(count_rows):
    whole = count_rows(**PLAIN)
    both = pd.concat([whole, count_rows(**PLAIN | {"incident": None, "non_case_deaths": 900}, jurisdiction="b")])
    total, alone = figures(both), figures(whole)
    pd.testing.assert_frame_equal(total.loc[RISK], alone.loc[RISK])
    assert (total.loc[WITH, "jurisdiction_count"] == 2).all()
    assert (total.loc[WITH, "estimate"] < alone.loc[WITH, "estimate"]).all()


def test_no_cases_give_a_zero_with_an_upper_limit(count_rows):
    table = figures(count_rows(0, 10_000, 0, 1000, 0))
    assert (table.loc[[RISK, WITH], ["estimate", "ci_lower"]] == 0).all(axis=None)
    # The exact Poisson limit, of 3.689 new cases beside 3,000 deaths, and of as many cases among 10,000 for 10 years.
    assert table.loc[(RISK, 85), "ci_upper"] == pytest.approx(100 * 3.689 / 3000, rel=0.001)
    assert table.loc[(WITH, 85), "ci_upper"] == pytest.approx(10 * 3.689 / 10_000, rel=0.001)


def test_the_figures_are_near_those_of_following_people_year_by_year():
    table = figures(simulate(1e6, 3).count_rows())["estimate"]
    well, ill = steady_state()
    for age in (20, 50):
        assert table[RISK, age] == pytest.approx(100 * (well * ONSET)[age:].sum() / well[age], rel=0.01)
        # A year in which someone dies counts as half, but for the open group, where the counts take it whole.
        lived_well = (well * (1 - ONSET) * (1 - DYING / 2))[age:].sum() / (well + ill)[age]
        assert table[WITHOUT, age] == pytest.approx(lived_well, rel=0.01)


@pytest.mark.parametrize("people", [20_000, 500_000])
def test_coverage(people):
    """With `-s`, this prints the table of docs/health-expectancy.md."""
    truth = figures(simulate(people, 3).count_rows())["estimate"].rename("truth")
    table = health_expectancies(
        simulate(people, 3, 2000, seed=people).count_rows(), [], pd.DataFrame(), FRACTIONS, 0.95
    )
    table = table.query("jurisdiction != 'all' and sex == 'F' and age_from in (0, 20, 65, 85)")
    table = table.join(truth, on=["statistic", "age_from"])
    covers = table["truth"].between(table["ci_lower"], table["ci_upper"])
    shares = covers.groupby([table["statistic"], table["age_from"]]).mean()
    print(f"\n{people} people\n{shares.unstack().round(3)}")
    assert len(shares) == 12
    assert shares.between(0.935, 0.985).all()


def test_no_person_moves_a_figure_further_than_its_reach():
    counts = simulate(20_000, 3, seed=1)
    exact = figures(counts.count_rows())
    # Someone is counted in one year or all three, and may fall ill or die in the last.
    people = [
        {"cases": [1, 1, 1]},
        {"non_cases": [1, 1, 1]},
        {"cases": [1, 1, 1], "non_cases": [-1, -1, -1]},
        {"non_case_deaths": [0, 0, 1]},
        {"cases": [1, 1, 1], "case_deaths": [0, 0, 1]},
        {"non_cases": [1, 1, 0], "cases": [0, 0, 1], "new_cases": [0, 0, 1], "case_deaths": [0, 0, 1]},
    ]
    changes = [(person, group, sign) for person in people for group in range(1, len(AGE_FROM)) for sign in (-1, 1)]
    changed = {name: values.repeat(len(changes), axis=0) for name, values in vars(counts).items()}
    for row, (person, group, sign) in enumerate(changes):
        for name, years in person.items():
            changed[name][row, :, group] = np.maximum(changed[name][row, :, group] + sign * np.array(years), 0)
    table = health_expectancies(replace(counts, **changed).count_rows(), [], pd.DataFrame(), FRACTIONS, 0.95)
    table = table.query("jurisdiction != 'all' and sex == 'F'").set_index(["statistic", "age_from"])
    moves = (table["estimate"] - exact["estimate"]).abs().groupby(level=[0, 1]).max() / exact["reach"]
    assert moves.between(0.3, 1).all()


def released(rows, **settings):
    behind = health_expectancies(rows, [], pd.DataFrame(), FRACTIONS, 0.95).astype({"smallest_count": "Int64"})
    mart = behind.drop(columns=["reach", "smallest_count", "public_note"]).assign(warning=pd.Series(dtype="str"))
    table = run_model(
        "released_claims_health_expectancy", settings, claims_health_expectancy=mart, int_health_expectancies=behind
    )
    return table.query("jurisdiction == 'a' and sex == 'F'").set_index(["statistic", "age_from"])


@pytest.mark.parametrize("summary_figures", ["precise", "protected"])
@pytest.mark.parametrize(
    ("at_85", "hidden"),
    [
        ({"incident": 1}, [RISK]),
        # Five people, each counted three times.
        ({"cases": 5, "case_deaths": 0, "incident": 5}, [WITH, WITHOUT]),
        ({"cases": 12, "non_cases": 12, "case_deaths": 0, "non_case_deaths": 1, "incident": 9}, STATISTICS),
    ],
)
def test_a_figure_that_rests_on_a_small_total_is_withheld(count_rows, summary_figures, at_85, hidden):
    counts = {name: np.where(AGE_FROM == 85, at_85.get(name, count), count) for name, count in PLAIN.items()}
    table = released(count_rows(**counts), summary_figures=summary_figures)
    oldest = table.xs(85, level="age_from")
    assert set(oldest.index[oldest["is_suppressed"]]) == set(hidden)
    assert (
        oldest.loc[list(hidden), ["estimate", "se", "ci_lower", "ci_upper", "rounded_to", "note"]].isna().all(axis=None)
    )
    assert table.loc[(RISK, 20), "rounded_to"] > 0


@pytest.mark.parametrize("summary_figures", ["precise", "protected"])
def test_a_released_zero_has_no_upper_limit(count_rows, summary_figures):
    zeros = released(count_rows(0, 10_000, 0, 1000, 0), summary_figures=summary_figures).loc[[RISK, WITH]]
    assert (zeros["estimate"] == 0).all()
    assert zeros["ci_upper"].isna().all()
    assert (zeros["note"] == "The upper limit is withheld.").all()
