"""The demo's released tables under its own policy, rounding, and built again under the default, suppression."""

import re

import duckdb
import pandas as pd
import pytest

from disclosure_reader import recovered
from epimart.demography.validation import CELLS
from installing_helpers import publish_again, query

KEY = "jurisdiction, condition, year, sex, age_from, age_group, measure, case_status"
RATIO_KEY = KEY.replace("case_status", "is_standardized")
LIFE_TABLE_KEY = "jurisdiction, condition, year, sex, age_from, case_status"


def released_tables(built):
    with duckdb.connect() as connection:
        connection.execute(f"attach '{built.warehouse}' as epimart (read_only); use epimart.release")
        yield connection


@pytest.fixture(scope="module")
def rounded(demo):
    yield from released_tables(demo)


@pytest.fixture(scope="module")
def by_default(demo, tmp_path_factory):
    return publish_again(demo, tmp_path_factory.mktemp("default"), "--vars", "{release_policy: suppression}")


@pytest.fixture(scope="module")
def suppressed(by_default):
    yield from released_tables(by_default)


def count(connection, sql):
    return connection.sql(f"select count(*) from {sql}").fetchall()[0][0]


def beside_mart(table, key):
    return f"{table} as shown join marts.{table} as mart using ({key})"


def is_far(column, se):
    return f"abs(shown.{column} - mart.{column}) > ({se}) / 4.0 + 1e-9"


RATES, STANDARDIZED = beside_mart("claims_rates", KEY), beside_mart("claims_standardized_rates", KEY)
RATIOS, LIFE_TABLES = beside_mart("claims_rate_ratios", RATIO_KEY), beside_mart("claims_life_tables", LIFE_TABLE_KEY)
DIRECT = beside_mart("small_area_direct_estimates", "study, level, area, measure")
SUBGROUPS, COMPARISONS = (
    beside_mart(f"claims_subgroup_{name}", f"{KEY}, subgroup") for name in ["rates", "comparisons"]
)
PERSON_TIME = beside_mart("claims_person_time_rates", KEY)
LIMITS = ["ci_lower", "ci_upper"]
RATIO_SE = "mart.estimate * ln(mart.ci_upper / nullif(mart.estimate, 0)) / 1.9599"
LOST_SE = "(mart.years_of_life_lost_ci_upper - mart.years_of_life_lost) / 1.9599"


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        *(
            (f"{RATES} where mart.{part} {size}", fault.format(part))
            for part in ["numerator", "denominator"]
            for size, fault in [
                ("= 0", "shown.{} is distinct from 0"),
                ("between 1 and 7", "shown.{} is not null"),
                (">= 8", "shown.{0} <> 5 * round(mart.{0} / 5)"),
            ]
        ),
        (
            f"{RATES} where shown.estimate > 0",
            "abs(shown.estimate * shown.denominator / shown.per - shown.numerator) > 1e-6",
        ),
        ("claims_rates where is_suppressed", "coalesce(estimate, ci_lower, ci_upper) is not null or is_unreliable"),
        ("claims_rates where not is_suppressed", "is_unreliable <> (numerator < 12)"),
        (
            """(select max(ci_lower * denominator / per) - min(ci_lower * denominator / per) as spread
            from claims_rates group by numerator) where spread is not null""",
            "spread > 1e-6",
        ),
        ("estimates where method = 'claims' and cases > 0", "cases % 5 <> 0 or population % 5 <> 0"),
        (
            f"""claims_rate_ratios as ratio join (
                select {RATIO_KEY.removesuffix(", is_standardized")},
                    max(estimate) filter (case_status = 'case') / max(estimate) filter (case_status = 'non_case') as due
                from claims_rates group by all
            ) using ({RATIO_KEY.removesuffix(", is_standardized")}) where not is_standardized and estimate > 0""",
            "due is null or abs(estimate / due - 1) > 1e-9",
        ),
        (
            f"{STANDARDIZED} where mart.numerator between 1 and 7",
            "coalesce(shown.estimate, shown.ci_upper) is not null",
        ),
        (
            f"{STANDARDIZED} where mart.numerator >= 8 and mart.denominator >= 8",
            " or ".join(
                [
                    "not coalesce(rounded_to between mart.se / 5 and mart.se / 2, false)",
                    "abs(shown.estimate / rounded_to - round(shown.estimate / rounded_to)) > 1e-6",
                    *(is_far(column, "mart.se") for column in ["estimate", "se", *LIMITS]),
                ]
            ),
        ),
        (
            f"{RATIOS} where is_standardized and shown.estimate > 0",
            " or ".join(
                [
                    "shown.ci_lower <= 0 or shown.ci_upper = mart.ci_upper",
                    *(is_far(column, RATIO_SE) for column in ["estimate", *LIMITS]),
                ]
            ),
        ),
        (
            f"{LIFE_TABLES} where shown.life_expectancy is not null",
            " or ".join(
                [
                    "not coalesce(rounded_to > mart.se / 5, false)",
                    *(is_far(column, "mart.se") for column in ["life_expectancy", *LIMITS]),
                ]
            ),
        ),
        (f"{LIFE_TABLES} where {LOST_SE} > 0", is_far("years_of_life_lost", LOST_SE)),
        (
            f"{LIFE_TABLES} where mart.population > 0",
            "coalesce(shown.deaths, shown.population, shown.death_rate) is not null",
        ),
        (
            f"""{LIFE_TABLES} where mart.deaths between 1 and 7 and age_from = if(closure = 'hsieh', 80, 85)""",
            "coalesce(shown.life_expectancy, shown.se, shown.ci_upper, shown.years_of_life_lost) is not null",
        ),
        (f"{DIRECT} where respondent_cases between 1 and 7", "shown.estimate is not null"),
        (
            f"{DIRECT} where least(respondent_cases, respondents - respondent_cases) >= 8",
            f"not coalesce(rounded_to > mart.se / 5, false) or {is_far('estimate', 'mart.se')}",
        ),
        *(
            (
                f"{rows} where mart.{part} > 0",
                f"shown.{part} <> 5 * round(mart.{part} / 5) or shown.{part} + mart.{part} < 18",
            )
            for rows, part in [
                (SUBGROUPS, "numerator"),
                (SUBGROUPS, "denominator"),
                (COMPARISONS, "observed"),
                (beside_mart("claims_multimorbidity", "jurisdiction, year, sex, age_group, at_least"), "numerator"),
            ]
        ),
        ("claims_subgroup_rates where true", "not is_pooled_age or jurisdiction = 'birch'"),
        (
            f"{COMPARISONS} where not is_suppressed",
            "shown.expected % 5 <> 0 or abs(shown.expected - mart.expected) > 3 or mart.expected < 8",
        ),
        (
            "claims_subgroup_standardized_rates where (numerator is null or denominator is null)",
            "coalesce(estimate, se, ci_lower, ci_upper) is not null",
        ),
        (
            f"{RATES} where shown.clustered_ci_upper is not null",
            "mart.numerator < 8 * mart.dispersion or shown.clustered_ci_upper < shown.ci_upper or is_suppressed",
        ),
        (
            f"{RATES} where mart.numerator > 1000 * mart.dispersion and not is_suppressed",
            "not coalesce(abs(shown.clustered_ci_upper / mart.clustered_ci_upper - 1) < 0.02, false)",
        ),
        (f"{PERSON_TIME} where events between 1 and 7", "shown.estimate is not null"),
        (f"{PERSON_TIME} where events > 50", "abs(shown.estimate / mart.estimate - 1) > 0.6 / sqrt(events)"),
        ("claims_validation where not is_suppressed", " or ".join(f"{cell} % 5 <> 0" for cell in CELLS.values())),
        (
            "claims_validation where statistic = 'ppv' and not is_suppressed",
            "abs(estimate - true_positives / (true_positives + false_positives)) > 1e-12",
        ),
    ],
)
def test_no_row_breaks_a_rule_of_rounding(rounded, rows, fault):
    assert count(rounded, rows) > 0
    assert count(rounded, f"{rows} and ({fault})") == 0


def test_a_study_takes_no_claims_that_the_new_policy_withholds(rounded, suppressed):
    with_claims = "small_area_coefficients where covariate = 'claims:diabetes' and odds_ratio is not null"
    assert count(rounded, with_claims) > 0 and count(suppressed, with_claims) == 0


def test_a_linear_program_pins_no_death_of_a_condition_in_the_release(rounded):
    frame = rounded.sql(
        f"""select
            truth.*, shown.numerator is not null as is_numerator_shown,
            shown.denominator is not null as is_denominator_shown
        from disclosure.claims_primary_suppression as truth join claims_rates as shown
            using ({KEY.replace("age_group", "is_pooled_age")})
        where truth.age_to is not distinct from shown.age_to and year = 2005 and condition = 'heart_failure'
            and measure in ('prevalence', 'incidence', 'mortality') and breakdown = 'all'"""
    ).df()
    assert frame["numerator"].between(1, 7).sum() > 100
    assert recovered(frame, 8, 5, whole_numbers=False) == []


def test_every_condition_has_a_death_rate_ratio_and_years_of_life_lost(rounded):
    latest = "jurisdiction = 'all' and sex = 'all' and year = 2005"
    for rows in [
        f"claims_rate_ratios where {latest} and measure = 'mortality' and is_standardized and estimate > 0",
        f"claims_life_tables where {latest} and years_of_life_lost is not null",
    ]:
        assert count(rounded, f"(select distinct condition from {rows})") == 7


def review(connection):
    rows = connection.sql("select item, found, out_of from disclosure.release_review").fetchall()
    return {item: (found, out_of) for item, found, out_of in rows}


def test_the_review_is_logged_and_kept_out_of_the_release(demo, rounded):
    found = review(rounded)
    hidden = count(rounded, "claims_standardized_rates where is_suppressed")
    assert found["standardized rates"] == (hidden, count(rounded, "claims_standardized_rates"))
    assert re.search(f"Withheld: .*; {hidden:,} of [0-9,]+ standardized rates", demo.log)
    assert "rounding, with precise summary figures. Counts from 1 to 7 are hidden" in demo.log
    assert 0 < found["from precise rates"][0] < found["from precise rates, knowing their other counts"][0]
    assert found["differences between nested definitions"][0] == 0
    assert not list(demo.release.glob("*review*"))


def test_the_review_of_suppression_counts_nested_differences_and_names_the_cures(by_default, suppressed):
    counts = suppressed.sql("from claims_rates where per > 1 and numerator > 0").df()
    pairs = pd.merge(
        *(counts[counts["condition"] == name] for name in ["diabetes", "diabetes_2024"]),
        on=KEY.replace("condition, ", "").split(", "),
    )
    small = (pairs["numerator_x"] - pairs["numerator_y"]).abs().between(1, 5).sum()
    assert review(suppressed)["differences between nested definitions"][0] >= small > 100
    assert "suppression, with protected summary figures" in by_default.log
    assert "set summary_figures: precise" in by_default.log
    assert "no case comes or goes" not in by_default.log


@pytest.mark.parametrize(
    "rows",
    [
        "claims_rates where numerator between 1 and 5 or denominator between 1 and 5",
        "claims_rates where per > 1 and denominator - numerator between 1 and 5",
        "claims_rates where (numerator is null or denominator is null) <> is_suppressed",
        "claims_rates where is_suppressed and coalesce(estimate, ci_lower, ci_upper) is not null",
        "claims_rates where age_to < 19",
        "claims_rates where is_unreliable <> (numerator < 12)",
        "claims_standardized_rates where numerator between 1 and 5 or denominator between 1 and 5",
        "claims_rate_ratios where measure = 'mortality' and age_to < 20 and estimate is not null",
        "claims_life_tables where deaths between 1 and 5 or population between 1 and 5",
        "claims_life_tables where deaths is null and death_rate is not null",
        "claims_forecasts where prevalent_cases % 100 + incident_cases % 100 + deaths % 100 + ci_upper % 100 <> 0",
        "claims_validation where list_has_any([true_positives, false_positives, false_negatives], [1, 2, 3, 4, 5])",
        "estimates where method = 'claims' and (cases between 1 and 5 or population between 1 and 5)",
        "estimates where is_suppressed and estimate is not null",
        f"""claims_rates as shown join marts.claims_rates as mart using ({KEY})
        where shown.numerator <> mart.numerator or shown.denominator <> mart.denominator
            or shown.estimate <> mart.estimate or (mart.numerator = 0 and shown.numerator is null)""",
        f"""claims_rate_ratios as ratio join claims_rates as rate using ({KEY.removesuffix(", case_status")})
        where not ratio.is_standardized and rate.is_suppressed and ratio.estimate is not null""",
        f"""claims_rate_ratios as shown join marts.claims_rate_ratios as mart
            using ({KEY.replace("case_status", "is_standardized")})
        where shown.ci_lower > mart.ci_lower * 1.001
            or (not is_standardized and abs(shown.ci_lower / mart.ci_lower - 1) > 1e-9)""",
        f"""claims_standardized_rates as shown join marts.claims_standardized_rates as mart using ({KEY})
        where abs(shown.estimate - mart.estimate) > coalesce(rounded_to, 0) / 2
            or (mart.numerator between 1 and 5 and shown.estimate is not null)""",
        f"""claims_life_tables as shown join marts.claims_life_tables as mart using ({LIFE_TABLE_KEY})
        where abs(shown.life_expectancy - mart.life_expectancy) > coalesce(rounded_to, 0) / 2
            or (mart.deaths between 1 and 5 and shown.life_expectancy = mart.life_expectancy)""",
        """small_area_direct_estimates as shown join marts.small_area_direct_estimates as mart
            using (study, level, area, measure)
        where respondent_cases between 1 and 5 and shown.estimate is not null""",
    ],
)
def test_no_row_breaks_a_rule_of_suppression(suppressed, rows):
    assert count(suppressed, rows.split()[0]) > 0
    assert count(suppressed, rows) == 0


def test_a_standardized_rate_would_read_the_same_with_one_hidden_event_more(suppressed):
    weights = """(
        select age_from, population / sum(population) over () as weight from seeds.standard_populations
        where standard_population = 'canada_1991' and age_from >= 20
    )"""
    changed = f"""(
        select shown.estimate, shown.rounded_to, mart.estimate + mart.per * weight / cell.denominator as with_one_more
        from claims_standardized_rates as shown
        join marts.claims_standardized_rates as mart using ({KEY})
        join claims_rates as cell using (jurisdiction, condition, year, sex, measure, case_status)
        join {weights} as weights on weights.age_from = cell.age_from
        where shown.age_from = 20 and not shown.is_suppressed and not cell.is_pooled_age
            and cell.numerator is null and cell.denominator > 0 and cell.age_to is not null
    )"""
    assert count(suppressed, changed) > 1000
    assert count(suppressed, f"{changed} where abs(with_one_more - estimate) > coalesce(rounded_to, 0) / 2") == 0


def test_totals_are_hidden_last(suppressed):
    shares = suppressed.sql(
        f"""select
            (jurisdiction = 'all')::int + (sex = 'all')::int + (age_from = 1 and shown.age_to is null)::int as totals,
            avg((shown.numerator is not null)::int)
        from claims_rates as shown join marts.claims_rates as mart using ({KEY})
        where mart.numerator >= 6
        group by all order by totals"""
    ).fetchall()
    shown = [share for _, share in shares]
    assert len(shown) == 4
    assert 0.5 < shown[0] < shown[1] < min(shown[2:])


def test_suppression_shows_no_less_than_the_docs_say(suppressed):
    large = f"claims_rates as shown join marts.claims_rates as mart using ({KEY}) where mart.numerator >= 6"
    assert count(suppressed, f"{large} and shown.numerator is not null") > 0.65 * count(suppressed, large)


def test_suppression_keeps_subgroups_private_and_says_so(by_default, suppressed):
    for table in ["subgroups", "subgroup_rates", "subgroup_standardized_rates", "subgroup_comparisons"]:
        assert count(suppressed, f"marts.claims_{table}") > count(suppressed, f"claims_{table}") == 0
    assert "Subgroups stay private" in by_default.log
    assert count(suppressed, "claims_multimorbidity where numerator > 5") > 0
    assert count(suppressed, "claims_multimorbidity where numerator between 1 and 5") == 0


def test_publishing_again_replaces_the_folder_and_prints_little(demo, by_default):
    earlier, later = (built.release / "release.duckdb" for built in (demo, by_default))
    changed = dict(set(query(later, "from settings")) - set(query(earlier, "from settings")))
    defaults = {"suppress_below": "6", "round_to": "1", "summary_figures": "protected"}
    assert changed == {"release_policy": "suppression"} | defaults
    assert query(later, "from boundaries") == query(earlier, "from boundaries")
    for text in ("suppress_below from 8 to 6", "The audit passed", " s  Disclosure control"):
        assert text in by_default.log
    assert "OK created" not in by_default.log
