import re

import pytest

from harness import PROJECT


@pytest.mark.parametrize(
    ("measure", "ages", "canada", "tolerance"),
    [("prevalence", "1+", 6, 0.5), ("prevalence", "75 to 79", 23, 2.5), ("incidence", "1+", 6.7, 0.9)],
)
def test_diabetes_looks_like_canada_in_2006(demo, measure, ages, canada, tolerance):
    """Each tolerance is two to four standard errors of a population this small."""
    sql = """select estimate from marts.claims_rates where jurisdiction = 'all' and condition = 'diabetes'
        and year = 2005 and sex = 'all' and measure = ? and age_group = ?"""
    assert demo.rows(sql, measure, ages) == [(pytest.approx(canada, abs=tolerance),)]


def test_data_quality_finds_just_the_planted_faults(demo):
    planted = next(demo.folder.rglob("truth/bad_records.csv"))
    found = """select input_table, "check", rows from marts.data_quality where action = 'set aside'
        and input_table in ('registry', 'physician_claims', 'hospital_stays', 'reference_standard') order by all"""
    assert demo.rows(found) == demo.rows("from read_csv(?) order by all", str(planted))


def test_every_dispensing_is_usable(demo):
    counted = dict(demo.rows("select action, rows from marts.data_quality where input_table = 'drug_claims'"))
    assert counted == dict.fromkeys(["read", "used"], counted["read"])


@pytest.mark.long
def test_the_further_conditions_show_their_rules(build):
    (conditions,) = re.findall(r"conditions: \[(dementia.+?)\]", (PROJECT / "docs/demo.md").read_text(encoding="utf-8"))
    built = build(None, select="+claims_cases +claims_counts", variables={"conditions": conditions.split(", ")})
    cases = dict(built.rows("select condition, count(*) from marts.claims_cases group by 1"))
    assert sorted(cases) == sorted(conditions.split(", ")) and min(cases.values()) > 50
    sources = built.rows("select distinct case_source from marts.claims_cases where condition = 'dementia' order by 1")
    assert sources == [("drug",), ("hospital",), ("physician",)]
    assert built.rows("from intermediate.int_spells where undone_date is not null")
    assert built.rows("select max(age_to) from marts.claims_counts where condition = 'autism'") == [(19,)]
