import pytest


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
