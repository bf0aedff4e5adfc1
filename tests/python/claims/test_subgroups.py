"""Subgroups and clustered limits on the demo, and how their tables are read."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from disclosure_steps import connect, model_sql, render
from epimart.rates.intervals import count_limits
from input_reading import column, read, write_files

PEOPLE = "person_id,sex,birth_date,coverage_start,{}\n1,F,1950-06-15,1990-01-15,{}\n"


def test_the_demos_ratios_find_each_subgroups_true_risk(demo):
    truth = demo.folder / "epimart.duckdb.inputs/demo/truth/subgroups.csv"
    ratios = demo.frame(
        """select * from marts.claims_subgroup_comparisons as ratios
        join read_csv(?) as truth using (breakdown, subgroup)
        where ratios.jurisdiction = coalesce(truth.jurisdiction, 'all') and sex = 'all' and age_group = '20+'
            and condition = 'diabetes' and year = 2005 and measure = 'prevalence'""",
        str(truth),
    ).set_index("subgroup")
    assert len(ratios) == 23
    # The few false cases are the same in every group, and draw each ratio a little toward 1.
    assert ratios["relative_risk"].between(ratios["ci_lower"], ratios["ci_upper"]).sum() >= 20
    assert list(ratios.loc[["Q1", "Q3", "Q5"], "comparison"]) == ["high", "neither", "low"]


def test_a_subgroup_is_high_or_low_by_an_exact_test_that_allows_for_their_number(demo):
    rows = demo.frame("from marts.claims_subgroup_comparisons where year = 2005 and expected > 0")
    level = 0.025 / rows["subgroup_count"]
    is_high = stats.poisson.sf(rows["observed"] - 1, rows["expected"]) < level
    is_low = stats.poisson.cdf(rows["observed"], rows["expected"]) < level
    assert list(rows["comparison"]) == list(np.select([is_high, is_low], ["high", "low"], "neither"))
    assert ((rows["ci_lower"] > 1) & ~is_high).any()


def test_a_jurisdiction_with_a_census_is_left_out_and_the_log_says_so(demo):
    for mart in ["claims_subgroup_rates", "claims_person_time_rates"]:
        assert demo.rows(f"select distinct jurisdiction from marts.{mart} order by 1") == [
            ("alder",),
            ("all",),
            ("cedar",),
        ]
    assert "birch has census denominators, and so no rates by subgroup or per person-year" in demo.log


def test_indirect_ratios_are_those_of_englands_workbook(public_data):
    given, published = (
        pd.read_csv(public_data / f"expected/inequality/isr_{name}.csv") for name in ["input", "expected"]
    )
    given = given.fillna(0).rename(columns={"area": "jurisdiction"})
    # Each area is a jurisdiction, in which the rest of the reference population is another subgroup.
    own = given.assign(subgroup="area", numerator=given["count"], denominator=given["population"])
    rest = given.assign(
        subgroup="rest",
        numerator=given["reference_count"] - given["count"],
        denominator=given["reference_population"] - given["population"],
    )
    key = {"condition": "c", "year": 1, "sex": "F", "measure": "mortality", "case_status": "all", "breakdown": "b"}
    bands = pd.DataFrame([{"condition": "c", "age_from": 0, "age_to": 99, "age_group": "", "is_standardized": True}])
    with connect(int_rate_cells=pd.concat([own, rest]).assign(**key, variance=0), int_age_bands=bands) as connection:
        found = connection.sql(model_sql("int_expected_counts")).filter("subgroup = 'area' and sex = 'all'").df()
    found = found.set_index("jurisdiction").loc[published["area"]]
    np.testing.assert_allclose(found[["observed", "expected"]], published[["observed", "expected"]], rtol=1e-9)
    limits = np.transpose(count_limits(found["observed"].to_numpy(float), 0.95)) / found[["expected"]].to_numpy()
    # From 10 events the workbook has Byar's approximation.
    np.testing.assert_allclose(limits, published[["lower_95", "upper_95"]], rtol=5e-5)


@pytest.mark.parametrize("people", [20, 100, 500, 3000])
@pytest.mark.parametrize("measure", ["days", "visits"])
def test_clustered_limits_hold_their_level(measure, people):
    random, shape = np.random.default_rng(people), (1500, people)
    if measure == "days":
        # 8% have a stay, of 7.8 days on average.
        use = (random.random(shape) < 0.08) * np.ceil(random.lognormal(1.3, 1.15, shape))
        mean = 0.08 * stats.lognorm(1.15, scale=np.exp(1.3)).sf(np.arange(10_000)).sum()
    else:
        use, mean = random.poisson(random.gamma(0.25, 8, shape)), 2
    groups = pd.DataFrame({"total": use.sum(axis=1), "variance": people * use.var(axis=1, ddof=1)}).query("total > 0")
    limits = [
        f"{{{{ epimart.clustered_limit('{side}', 'total', 'greatest(variance, total)', 1.96) }}}}"
        for side in ("lower", "upper")
    ]
    sql = render(f"select avg(({mean * people} between {limits[0]} and {limits[1]})::int) from groups")
    ((coverage,),) = duckdb.connect().register("groups", groups).sql(sql).fetchall()
    lower, upper = count_limits(groups["total"].to_numpy(float), 0.95)
    by_poisson = np.mean((lower < mean * people) & (mean * people < upper))
    print(f"{measure}, {people} people: {coverage:.1%}; Poisson {by_poisson:.1%}")
    assert 0.93 < coverage < 0.985


def test_the_demos_dispersion_is_the_variance_between_people(demo):
    files = demo.folder / "epimart.duckdb.inputs/demo"
    rates = demo.frame(
        """select * from marts.claims_rates where jurisdiction = 'alder' and condition = 'asthma' and year = 2005
            and sex <> 'all' and not is_pooled_age and measure = 'specialist_visits'"""
    )
    visits = demo.frame(
        """select sex, date_sub('year', birth_date, date '2005-10-01') as age, count(distinct service_date) as visits
        from read_parquet(?) join (select distinct person_id, sex, birth_date from read_parquet(?)) using (person_id)
        where jurisdiction = 'alder' and service_date >= '2005-04-01' and provider_type = 'specialist' and age >= 1
        group by person_id, sex, age""",
        *(str(files / table / "*.parquet") for table in ("physician_claims", "registry")),
    )
    visits["age_from"] = (visits["age"] // 5 * 5).clip(1, 85)
    people = rates.groupby(["sex", "age_from"])["denominator"].sum()
    totals = visits.groupby(["sex", "age_from"])["visits"].sum()
    within_groups = (visits["visits"] ** 2).sum() - (totals**2 / people).sum()
    assert within_groups > 1.3 * totals.sum()
    assert (rates["dispersion"] * rates["numerator"]).sum() == pytest.approx(within_groups, rel=0.02)


def test_a_breakdown_is_read_under_any_header_and_keeps_its_zeros(tmp_path):
    files = {
        "registry.csv": PEOPLE.format("Health Region,RSS", "07,3.0"),
        "column_map.csv": "input_table,column_name,source_column\nregistry,order,RSS\n",
        "person_groups.csv": "person_id,Income\n1,low\n",
    }
    reading = read(write_files(tmp_path / "in", files), breakdowns="health_region;order;income")
    assert column(reading, "registry", '(health_region, "order")') == [("07", "3")]
    assert column(reading, "person_groups", "income") == ["low"]
    assert not reading.warnings


def test_a_breakdown_may_be_in_the_file_of_people(tmp_path):
    files = {
        "registry/people.csv": "person_id,sex,birth_date,group\n1,F,1950-06-15,Métis\n",
        "registry/spans.csv": "person_id,coverage_start,coverage_end\n1,1990-01-15,1995-01-15\n1,1999-01-15,\n",
    }
    assert (
        column(read(write_files(tmp_path / "in", files), breakdowns=["group"]), "registry", '"group"') == ["Métis"] * 2
    )


@pytest.mark.parametrize(
    ("breakdowns", "groups", "message"),
    [
        (["regoin"], None, "breakdowns has regoin, which is no column of registry or person_groups. Is it "),
        (["region"], "person_id,region\n1,a\n", "region is a column of both registry and person_groups"),
        (["sex"], None, "breakdowns cannot have "),
        (["a'b"], None, "Choose a name of letters, digits and _"),
        (None, "person_id,income\n1,a\n", "person_groups is not used, since the setting breakdowns names none"),
    ],
)
def test_a_breakdown_that_cannot_be_read_is_named(tmp_path, breakdowns, groups, message):
    folder = write_files(tmp_path / "in", {"registry.csv": PEOPLE.format("region", "a"), "person_groups.csv": groups})
    reading = read(folder, breakdowns=breakdowns)
    assert message in " ".join(reading.errors if breakdowns else reading.warnings)
