import numpy as np
import pandas as pd
import pytest

from epimart.demography.life_tables import life_tables
from epimart.errors import EpimartError
from harness import PROJECT

AGES = np.array([0, 1, *range(5, 90, 5)])
DEATHS = np.round(np.where(AGES == 0, 50, 3 + 400 * np.exp(0.1 * (AGES - 75))))
FRACTIONS = pd.read_csv(PROJECT / "seeds/life_table_fractions.csv")
# From the tests of UKHSA's PHEindicatormethods: age, people, deaths, and life expectancy with its 95% limits.
PUBLISHED = [
    (0, 7060, 17, 80.169608, 79.882685, 80.456531),
    (1, 35059, 9, 79.362457, 79.089882, 79.635032),
    (5, 46974, 4, 75.441936, 75.174073, 75.709800),
    (10, 48489, 8, 70.472999, 70.206757, 70.739241),
    (15, 43219, 20, 65.529095, 65.265487, 65.792704),
    (20, 38561, 15, 60.675101, 60.418766, 60.931436),
    (25, 46009, 24, 55.788360, 55.538016, 56.038704),
    (30, 57208, 33, 50.927527, 50.682799, 51.172255),
    (35, 61435, 50, 46.067404, 45.826668, 46.308141),
    (40, 55601, 71, 41.245056, 41.008428, 41.481684),
    (45, 50209, 100, 36.493227, 36.262232, 36.724222),
    (50, 56416, 163, 31.833438, 31.609963, 32.056914),
    (55, 46411, 263, 27.260280, 27.043373, 27.477187),
    (60, 39820, 304, 22.971914, 22.766531, 23.177297),
    (65, 37978, 536, 18.768569, 18.575704, 18.961434),
    (70, 37039, 872, 14.958583, 14.779850, 15.137317),
    (75, 33288, 1390, 11.516844, 11.348318, 11.685371),
    (80, 23306, 1605, 8.618849, 8.451134, 8.786564),
    (85, 11936, 1936, 6.163943, 5.978358, 6.349528),
    (90, 11936, 1937, 6.162106, 5.887683, 6.436529),
]


def run(rows, infants=(), closure="hsieh", fractions=FRACTIONS):
    infants = pd.DataFrame(infants, columns=["jurisdiction", "sex", "death_rate"]).assign(_file="infants.csv")
    return life_tables(rows, infants, fractions, closure, 0.95)


def pick(tables, status="case", jurisdiction="a", sex="F", year=2005):
    chosen = tables.set_index(["case_status", "jurisdiction", "sex", "year"]).sort_index()
    return chosen.loc[status, jurisdiction, sex, year].set_index("age_from")


@pytest.fixture
def plain(count_rows):
    """From age 40, cases die at twice the non-cases' rate."""

    def make(**changes):
        counts = {"cases": 5000 * (AGES >= 40), "case_deaths": DEATHS * (AGES >= 40), "non_case_deaths": DEATHS}
        return count_rows(**counts | {"non_cases": 10_000, "minimum_age": 40} | changes)

    return make


def test_reproduces_the_published_table_with_its_intervals(count_rows):
    ages, people, deaths, *expected = np.array(PUBLISHED).T
    people, deaths = np.outer([1, 0, 0], people), np.outer([1, 0, 0], deaths)
    tables, _ = run(count_rows(0, people, 0, deaths, ages=ages.astype(int)), closure="constant_hazard")
    actual = pick(tables, "non_case")[["life_expectancy", "ci_lower", "ci_upper"]]
    # The published limits round the normal quantile to 1.96.
    assert actual.to_numpy() == pytest.approx(np.transpose(expected), abs=1e-5)


def test_cases_borrow_rates_below_the_minimum_age_and_lose_years_above_it(plain):
    tables, warnings = run(plain(), closure="constant_hazard")
    case, non_case = pick(tables), pick(tables, "non_case")
    assert list(case["rate_source"]) == ["all_infants"] + ["non_case"] * 8 + ["own"] * 10
    assert case["death_rate"].to_numpy() == pytest.approx(DEATHS / 10_000 * np.where(AGES >= 40, 2, 1))
    assert case.loc[85, "years_of_life_lost"] == pytest.approx(5_000 / DEATHS[-1])
    # Before 40 both die alike, so the loss at birth, and its uncertainty, are those at 40 among the survivors.
    lost = case[["years_of_life_lost", "years_of_life_lost_ci_lower"]]
    assert list(lost.loc[0]) == pytest.approx(list(lost.loc[40] * case.loc[40, "survivors"] / 100_000), rel=1e-3)
    assert non_case["years_of_life_lost"].isna().all()
    assert not case["is_imprecise"].any()
    assert warnings == []


def test_each_window_pools_three_years(plain):
    tables, _ = run(plain(years=range(2001, 2006), non_case_deaths=np.outer([1, 2, 3, 4, 8], DEATHS)))
    rates = {year: pick(tables, "non_case", year=year).loc[1, "death_rate"] for year in set(tables["year"])}
    assert rates == pytest.approx({2003: 0.0006, 2004: 0.0009, 2005: 0.0015})


def test_all_sums_the_jurisdictions_that_supply_deaths(plain):
    lacking = plain(jurisdiction="c", case_deaths=None, non_case_deaths=None)
    short = plain(jurisdiction="b", sex="X", years=[2005], non_case_deaths=5 * DEATHS)
    tables, warnings = run(pd.concat([plain(), short, lacking]))
    total = pick(tables, "non_case", "all", "all").loc[1]
    assert (total["population"], total["deaths"], total["jurisdiction_count"]) == (40_000, 24, 2)
    assert set(pick(tables, jurisdiction="c")["note"]) == {"Deaths were not supplied in all three years."}
    assert set(tables.query("jurisdiction == 'a'")["sex"]) == {"F", "all"}
    assert warnings == ["No life tables for b: a table pools three reported years in a row."]


@pytest.mark.parametrize("per", [1, 1000])
def test_infant_rates_serve_both_statuses(plain, per):
    rows = pd.concat([plain(), plain(sex="M", non_cases=30_000), plain(jurisdiction="b")])
    tables, warnings = run(rows, [(None, "F", 0.004 * per), (None, "M", 0.008 * per), ("b", "F", 0.02 * per)])
    infants = tables.query("age_from == 0").groupby(["jurisdiction", "sex"])["death_rate"]
    assert infants.nunique().max() == 1
    rates = infants.first()
    assert [rates["a", "F"], rates["a", "all"], rates["b", "F"]] == pytest.approx([0.004, 0.007, 0.02])
    assert any("per 1,000" in warning for warning in warnings) == (per == 1000)


@pytest.mark.parametrize(
    ("infants", "message"),
    [
        ([(None, "F", 0.004), (None, "F", 0.005)], "infants.csv has more than one"),
        ([(None, "F", -0.004)], "rate of -0.004"),
        ([(None, "F", 0.5)], "rate of 0.5"),
        ([(None, "F", 5), (None, "M", 0.005)], "rate of 0.005"),
    ],
)
def test_bad_infant_rates_are_refused(plain, infants, message):
    with pytest.raises(EpimartError, match=message):
        run(plain(), infants)


def test_a_fraction_given_in_years_is_refused(plain):
    with pytest.raises(EpimartError, match=r"has 2\.5 at age 0"):
        run(plain(), fractions=FRACTIONS.assign(fraction_lived=2.5))


def test_a_plan_for_the_elderly_has_expectancies_from_its_first_age(plain):
    old = AGES >= 65
    rows = plain(cases=5000 * old, non_cases=10_000 * old, case_deaths=DEATHS * old, non_case_deaths=DEATHS * old)
    table, whole = pick(run(rows)[0]), pick(run(plain())[0])
    assert table.loc[:60, "life_expectancy"].isna().all()
    assert list(table.loc[65:, "life_expectancy"]) == list(whole.loc[65:, "life_expectancy"])


def test_a_group_split_at_the_minimum_age_changes_little(count_rows):
    ages = np.insert(AGES, 5, 18)
    split, _ = run(count_rows(0, 10_000, 0, np.insert(DEATHS, 5, DEATHS[4]), ages=ages, minimum_age=18))
    whole, _ = run(count_rows(0, 10_000, 0, DEATHS))
    assert pick(split, "non_case").loc[15, "age_to"] == 17
    assert pick(split, "non_case").iloc[0]["life_expectancy"] == pytest.approx(
        pick(whole, "non_case").iloc[0]["life_expectancy"], abs=0.001
    )


@pytest.mark.parametrize(
    ("changes", "is_kept", "note"),
    [
        ({"cases": 0, "case_deaths": 0}, False, "there are no cases"),
        ({"case_deaths": 0}, False, "Too few deaths at the oldest ages"),
        ({"cases": 100 * (AGES > 0), "case_deaths": 1 * (AGES > 0)}, False, "Too few deaths at the oldest ages"),
        ({"cases": 10 * (AGES > 0), "case_deaths": 1 * (AGES >= 80)}, True, "Imprecise"),
        ({"cases": np.where(AGES == 45, 1, 5000), "case_deaths": np.where(AGES == 45, 1, DEATHS)}, True, "nobody surv"),
        ({"case_deaths": 50 * (AGES >= 40)}, True, "deaths may be missing"),
    ],
)
def test_small_strata_are_flagged_or_explained(plain, changes, is_kept, note):
    row = pick(run(plain(**changes))[0]).loc[40]
    assert pd.notna(row["life_expectancy"]) == is_kept == row["is_imprecise"]
    assert note in row["note"]


@pytest.mark.parametrize(
    ("closure", "last_deaths", "imprecise_ages"),
    [
        ("hsieh", (6, 40), [80, 85]),
        ("hsieh", (7, 3), []),
        ("constant_hazard", (6, 40), []),
        ("constant_hazard", (7, 6), [85]),
    ],
)
def test_few_deaths_are_counted_among_those_that_the_closure_uses(plain, closure, last_deaths, imprecise_ages):
    """Deaths a year at 80 to 84 and at 85+. Three years of 6 are under 20, and of 7 are not."""
    cases, deaths = 5000 * (AGES >= 40), DEATHS * (AGES >= 40)
    cases[-2:], deaths[-2:] = (60, 5 * last_deaths[1]), last_deaths
    table = pick(run(plain(cases=cases, case_deaths=deaths), closure=closure)[0])
    assert set(table["closure"]) == {closure}
    assert list(table.index[table["is_imprecise"]]) == imprecise_ages


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("closure", ["hsieh", "constant_hazard"])
def test_random_sparse_counts_give_no_impossible_or_unexplained_value(count_rows, closure):
    rng, parts = np.random.default_rng(3), []
    for place in range(40):
        cases, non_cases = rng.poisson(10 ** rng.uniform(-1.5, 3, (2, 1, 1)), (2, 3, 19))
        deaths = rng.binomial([cases, non_cases], np.minimum(DEATHS / 10_000 * 10 ** rng.uniform(-1, 1.5), 1))
        parts.append(count_rows(cases, non_cases, *deaths, jurisdiction=f"p{place}"))
    tables, _ = run(pd.concat(parts), closure=closure)
    assert not np.isinf(tables.select_dtypes("number")).any().any()
    assert tables[tables[["life_expectancy", "survivors"]].isna().any(axis=1)]["note"].notna().all()
    known = tables.dropna(subset="life_expectancy")
    assert 0.3 < len(known) / len(tables) < 1
    assert known.eval("0 <= ci_lower < life_expectancy < ci_upper").all()
    assert known.query("age_from + life_expectancy > 106")["is_imprecise"].all()
