from collections import Counter

import numpy as np
import pytest
from scipy import stats

from claims_by_hand import COMORBIDITIES, RULES, work_out
from claims_histories import FIRST_YEAR, LAST_YEAR, random_extract, write_extract
from claims_subgroups_by_hand import BREAKDOWNS, add_subgroups, work_out_further

KEY = "jurisdiction, condition, year, sex, age_from, measure, case_status"
FINEST = "jurisdiction <> 'all' and sex <> 'all' and not is_pooled_age"
MARTS = ["cases", "rates", "subgroup_rates", "subgroup_standardized_rates", "subgroup_comparisons"]
MARTS += ["person_time_rates", "multimorbidity"]


@pytest.fixture(scope="module", params=[(1, 4, 0, "csv"), (2, 9, 200, "parquet")], ids=["april", "september"])
def choices(request):
    return request.param


@pytest.fixture(scope="module")
def run(choices, build, tmp_path_factory):
    seed, month, washout_days, file_format = choices
    extract = add_subgroups(random_extract(seed, people=900), month, washout_days, seed)
    variables = {"year_start_month": month, "first_year": FIRST_YEAR, "last_year": LAST_YEAR, "max_unusable_share": 1}
    variables |= {"breakdowns": BREAKDOWNS, "washout_days": washout_days}
    folder = write_extract(extract, tmp_path_factory.mktemp("extract"), file_format)
    built = build(folder, select=" ".join(["+data_quality", *(f"+claims_{m}" for m in MARTS)]), variables=variables)
    return extract, built, *work_out(extract, month, washout_days)


@pytest.fixture(scope="module")
def further(choices, run):
    return work_out_further(run[0], *choices[1:3], FIRST_YEAR + 3)


def counted(built, sql):
    return +Counter({row[:-1]: row[-1] or 0 for row in built.rows(sql)})


def test_cases_are_those_found_by_hand(run):
    _, built, cases, _, _ = run
    found = built.rows("select jurisdiction, condition, person_id, case_date, case_source from marts.claims_cases")
    assert Counter(condition for _, condition, _ in cases).keys() == RULES.keys()
    assert sorted(found) == sorted(key + case for key, case in cases.items())


def test_counts_are_those_made_by_hand(run):
    _, built, _, counts, _ = run
    found = built.rows(
        "select jurisdiction, condition, year, sex, age_from, case_status, measure, value "
        "from marts.claims_counts where value <> 0"
    )
    assert len({key[-1] for key in counts}) == 6 + len(COMORBIDITIES)
    assert sorted(found) == sorted((*key, value) for key, value in counts.items())


def test_every_row_is_used_or_set_aside_for_a_reason(run):
    extract, built, _, _, used = run
    quality = built.frame("from marts.data_quality")
    rows = quality.groupby(["input_table", "action"])["rows"].sum()
    for table, records in extract.items():
        assert rows[table, "read"] == len(records) == rows[table, "used"] + rows[table, "set aside"]
    assert {table: rows[table, "used"] for table in used} == used
    set_aside = quality[quality.action == "set aside"]
    assert set(set_aside["check"]) == {
        "unknown person",
        "before birth",
        "after death",
        "death before birth",
        "not insured",
        "outside the period",
        "conflicting birth dates",
        "coverage ends before it starts",
        "discharge before admission",
        "ends before it starts",
    }
    assert set_aside.example_location.str.contains("person_id").all()


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("numerators", "numerator"),
        ("denominators", "denominator * (measure in ('prevalence', 'incidence', 'mortality'))::int"),
    ],
)
def test_subgroups_rates_are_those_made_by_hand(run, further, name, column):
    sql = f"""select breakdown, subgroup, {KEY}, {column} from marts.claims_subgroup_rates where {FINEST}
        union all select 'all', 'all', {KEY}, {column} from marts.claims_rates where {FINEST}"""
    assert {key[1] for key in further[name]} == {"all", "01", "l'île", "north", "low", "high", "unknown"}
    assert counted(run[1], sql) == further[name]


def test_sums_of_squares_are_those_made_by_hand(run, further):
    sql = f"""select breakdown, subgroup, {KEY}, sum_of_squares from marts.claims_subgroup_counts
        union all select 'all', 'all', {KEY}, sum_of_squares from marts.claims_counts
        where not is_run_in and age_from >= minimum_age"""
    assert len(further["squares"]) > 1000
    assert counted(run[1], sql) == further["squares"]


@pytest.mark.parametrize(("name", "column"), [("events", "events"), ("days", "round(person_years * 365.25)")])
def test_person_time_is_that_counted_day_by_day(run, further, name, column):
    assert {key[-2:] for key in further[name]} == {
        ("incidence", "all"),
        ("mortality", "case"),
        ("mortality", "non_case"),
    }
    assert (
        counted(run[1], f"select {KEY}, {column} from marts.claims_person_time_rates where {FINEST}") == further[name]
    )


def test_rates_per_person_year_have_exact_limits(run, further):
    rates = run[1].frame("from marts.claims_person_time_rates where sex = 'all' and age_group = '20+' and events > 0")
    total = rates.query("jurisdiction == 'all' and condition == 'gout' and measure == 'incidence'")
    days = sum(n for key, n in further["days"].items() if key[1] == "gout" and key[4] >= 20 and key[5] == "incidence")
    assert total["person_years"].sum() == pytest.approx(days / 365.25)
    scale = 500 / rates["person_years"]
    np.testing.assert_allclose(rates["estimate"], 2 * scale * rates["events"])
    np.testing.assert_allclose(rates["ci_lower"], scale * stats.chi2.ppf(0.025, 2 * rates["events"]))
    np.testing.assert_allclose(rates["ci_upper"], scale * stats.chi2.ppf(0.975, 2 * rates["events"] + 2))


def test_multimorbidity_is_that_counted_by_hand(run, further):
    sql = (
        f"select jurisdiction, year, sex, age_from, at_least, numerator from marts.claims_multimorbidity where {FINEST}"
    )
    assert {key[-1] for key in further["several"]} == {2, 3}
    assert counted(run[1], sql) == further["several"]


def test_subgroups_summaries_follow_from_the_counts_made_by_hand(run, further):
    built, numerators, denominators = run[1], further["numerators"], further["denominators"]
    weights = dict(
        built.rows("""select age_from, population from seeds.standard_populations
        where standard_population = 'canada_1991' and age_from >= 20""")
    )
    rows = built.rows("""
        select breakdown, subgroup, jurisdiction, condition, year, sex, measure, case_status, rates.estimate / per,
            observed, expected, subgroup_count, comparison
        from marts.claims_subgroup_standardized_rates as rates join marts.claims_subgroup_comparisons
            using (breakdown, subgroup, jurisdiction, condition, year, sex, age_from, measure, case_status)
        where age_from = 20 and measure in ('prevalence', 'incidence') and denominator > 0""")
    assert len(rows) > 1000
    for (
        breakdown,
        subgroup,
        place,
        condition,
        year,
        sex,
        *rate,
        standardized,
        observed,
        expected,
        k,
        comparison,
    ) in rows:

        def total(counts, group, sexes, age, place=place, condition=condition, year=year, rate=rate):
            places = ["east", "l'ouest"] if place == "all" else [place]
            return sum(counts[*group, one, condition, year, s, age, *rate] for one in places for s in sexes)

        own, whole, sexes = (breakdown, subgroup), ("all", "all"), "FMX" if sex == "all" else sex
        direct = sum(
            weight * total(numerators, own, sexes, age) / max(total(denominators, own, sexes, age), 1)
            for age, weight in weights.items()
        )
        indirect = sum(
            total(denominators, own, s, age)
            * total(numerators, whole, s, age)
            / max(total(denominators, whole, s, age), 1)
            for age in weights
            for s in sexes
        )
        assert (standardized, expected) == pytest.approx((direct / sum(weights.values()), indirect), abs=1e-7)
        assert observed == sum(total(numerators, own, sexes, age) for age in weights)
        assert k == {"region": 4, "income": 3}[breakdown]
        assert (comparison is None) == (expected == 0)
