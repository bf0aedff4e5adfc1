import numpy as np
import pytest

from epimart.demography.chiang import difference_se, life_table

AGES = np.array([0, 1, *range(5, 90, 5)])
FRACTIONS = np.where(AGES == 0, 0.1, 0.5)
RATES = np.where(AGES == 0, 0.005, 0.0003 + 0.04 * np.exp(0.1 * (AGES - 75)))


def test_hsieh_closure_reproduces_the_published_table():
    """The Human Mortality Database's figures in the tests of Ottawa's pbl-calculator-engine, closed at 80."""
    survivors = [100000, 99475, 99400, 99354, 99288, 99060, 98689, 98338, 97951]
    survivors += [97472, 96744, 95661, 93938, 91207, 87071, 80942, 71922, 59200]
    years_lived_by_the_dying = [0.14, 1.63, 2.52, 2.78, 2.95, 2.64, 2.62, 2.72, 2.63]
    years_lived_by_the_dying += [2.75, 2.67, 2.66, 2.69, 2.68, 2.65, 2.65, 2.69, 2.64]
    expectancy = [79.68, 79.1, 75.16, 70.19, 65.24, 60.38, 55.6, 50.79, 45.98]
    expectancy += [41.19, 36.48, 31.86, 27.4, 23.14, 19.11, 15.36, 11.95, 8.94]
    width = np.diff(AGES)
    fraction = years_lived_by_the_dying / width
    dying = 1 - np.divide([*survivors[1:], np.nan], survivors)
    rate = dying / (width * (1 - (1 - fraction) * dying))
    table = life_table(AGES[:-1], rate, np.ones(18), fraction, "hsieh")
    assert table.survivors == pytest.approx(survivors)
    assert table.life_expectancy == pytest.approx(expectancy, abs=0.005)
    # The published survivors are whole numbers, and one of them is worth some 30 person-years here.
    assert table.life_expectancy[-1] * table.survivors[-1] == pytest.approx(529_347, abs=20)


def test_a_table_worked_on_paper():
    # q = 5 × 0.1 / 1.25 = 0.4 and e85 = 1 / 0.25, so e80 = 0.4 × 2.5 + 0.6 × (5 + 4).
    table = life_table(
        np.array([80, 85]), np.array([0.1, 0.25]), np.array([24, 100]), FRACTIONS[-2:], "constant_hazard"
    )
    assert table.life_expectancy == pytest.approx([6.4, 4])
    # var(q) = 0.16 × 0.6 / 24 = 0.004 and var(e85) = 16 / 100.
    assert table.se**2 == pytest.approx([6.5**2 * 0.004 + 0.6**2 * 0.16, 0.16])


@pytest.mark.parametrize(("survival", "uses_hsieh"), [(0.899, True), (0.901, False), (1, False), (0, False)])
def test_hsieh_gives_way_where_it_misbehaves(survival, uses_hsieh):
    rate = np.array([(1 - survival) / (2.5 * (1 + survival)), 0.2])
    table = life_table(np.array([80, 85]), rate, np.array([50, 50]), FRACTIONS[-2:], "hsieh")
    assert table.uses_hsieh == uses_hsieh
    assert (table.life_expectancy[-1] == pytest.approx(5)) != uses_hsieh


@pytest.mark.parametrize("closure", ["hsieh", "constant_hazard"])
@pytest.mark.parametrize("people", [600, 20_000])
def test_intervals_cover_the_true_expectancy(closure, people):
    truth = life_table(AGES, RATES, RATES, FRACTIONS, closure).life_expectancy
    deaths = np.random.default_rng(1).poisson(RATES * people, (2000, 19))
    tables = life_table(AGES, deaths / people, deaths, FRACTIONS, closure)
    coverage = (abs(tables.life_expectancy - truth) <= 1.96 * tables.se).mean(axis=0)
    # Chiang's binomial variance is a little below that of these Poisson deaths.
    assert coverage.min() > 0.89
    assert coverage.max() < 0.97


def test_rates_that_both_tables_share_cancel_in_their_difference():
    rng, people, is_shared = np.random.default_rng(2), 5_000, AGES < 40
    non_case = rng.poisson(RATES * people, (2000, 19))
    case = np.where(is_shared, non_case, rng.poisson(RATES * people, (2000, 19)))
    first, second = (life_table(AGES, d / people, d, FRACTIONS, "constant_hazard") for d in (case, non_case))
    spread = (first.life_expectancy - second.life_expectancy).std(axis=0)
    assert difference_se(first.errors, second.errors, is_shared).mean(axis=0) == pytest.approx(spread, rel=0.1)
