"""One build of a few synthetic people and counts, small enough to work on paper, with everything configured."""

import pandas as pd
import pytest
from scipy.stats import chi2

from claims_submissions import stratum, submission, write_tables

SETTINGS = {
    "conditions": ["diabetes", "gout", "frailty"],
    "first_year": 2000,
    "last_year": 2003,
    "run_in_years": 1,
    "comorbidity_icd10_only": True,
    "standard_population": "own",
    "interval_method": "tiwari",
    "confidence_level": 0.9,
}


def extracts():
    """Women are 53 in 2003, and men 63. QC takes up ICD-10 in 2006 and YT in 2001, by the shipped table."""
    people = [("QC", f"q{number}", "F", "1950-06-01") for number in range(10)]
    people += [("QC", f"m{number}", "M", "1940-06-01") for number in range(3)]
    people += [("YT", f"y{number}", "F", "1950-06-01") for number in range(4)]
    people += [("plan", f"p{number}", "F", "1950-06-01") for number in range(5)]
    registry = pd.DataFrame(people, columns=["jurisdiction", "person_id", "sex", "birth_date"])
    registry["death_date"] = registry["person_id"].map({"q0": "2002-08-15", "q5": "2002-09-15"})
    census = [("F", age, age, 20, 1) for age in range(50, 55)] + [("M", 60, 64, 1, 0)]
    census = pd.DataFrame(census, columns=["sex", "age_from", "age_to", "population", "deaths"])
    return {
        "registry": registry.assign(coverage_start="1990-01-01"),
        "physician_claims": """
            jurisdiction,person_id,service_date,diagnosis_1,provider_type
            QC,q1,2002-05-15,780,gp
            QC,q2,2002-05-15,780,gp
            YT,y0,2002-05-15,780,gp
            YT,y1,2002-05-15,780,gp
            YT,y1,2002-05-16,780,gp
            YT,y2,2001-05-15,274.0,specialist
            YT,y3,2003-05-15,274.9,specialist
            plan,p1,2002-05-15,780,
            """,
        "hospital_stays": """
            jurisdiction,person_id,admission_date,discharge_date,diagnosis_1,diagnosis_2,procedure_1
            QC,q0,2000-06-15,2000-06-16,250,,
            QC,q1,2002-06-15,2002-06-16,250,428,
            QC,m0,2000-06-15,2000-06-16,250,,
            QC,m1,2000-06-15,2000-06-16,250,,
            YT,y0,2002-06-15,2002-06-25,E11,I50,1VQ93
            YT,y1,2002-06-15,2002-06-25,J18.9,,
            plan,p0,2002-06-15,2002-06-16,250,428,
            plan,p0,2003-06-15,2003-06-16,E11,I50,1VQ93
            """,
        "census_population": pd.concat(census.assign(jurisdiction="QC", year=year) for year in range(2001, 2004)),
        "missing_measures": """
            jurisdiction,measure,case_status,first_year,last_year
            QC,gp_visits,non_case,,
            YT,hospitalized_lower_limb_amputation,,,
            YT,hospital_days,,2001,2002
            """,
        "jurisdictions": "jurisdiction,icd10_start_year\nplan,2003",
    }


OWN_ROWS = {
    "case_definitions": "condition,minimum_age,stays_needed,claims_needed\ngout,52,,1",
    "code_sets": "code_set,code_system,code_from,code_to\ngout,icd9,274,\npneumonia,icd10,J12,J18",
    "comorbidities": "comorbidity,code_set\npneumonia,pneumonia",
    "standard_populations": """
        standard_population,age_from,age_to,population
        own,0,17,20
        own,18,49,30
        own,50,54,20
        own,55,74,10
        own,75,79,10
        own,80,84,5
        own,85,999,5
        """,
}


def submissions():
    def counts(visits):
        others = {"gp_visits": visits, "hospitalized_stroke": (1, 0)}
        return [
            *stratum(75, 79, 100, 1000, deaths=(10, 20), **others),
            *stratum(80, 84, 50, 500, deaths=(10, 40), **others),
            *stratum(85, None, 20, 100, deaths=(0, 25), **others),
        ]

    return {
        "submissions/on": pd.concat(
            submission("ON", condition, dict.fromkeys(range(2000, 2005), counts((300, None))))
            for condition in ["frailty", "not_run"]
        ),
        "submissions/mb": submission("MB", "frailty", {2003: counts((None, 900))}),
    }


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    folder = write_tables(tmp_path_factory.mktemp("configured"), extracts() | OWN_ROWS | submissions())
    return build(folder, select="+claims_rate_ratios +claims_cases +data_quality", variables=SETTINGS)


def fractions(built, measure, case_status, year=2002, sex="F", condition="diabetes", ages="1+"):
    rows = built.rows(
        """select jurisdiction, numerator, denominator, jurisdiction_count from marts.claims_rates
        where (measure, case_status, year, sex, condition, age_group) = (?, ?, ?, ?, ?, ?)""",
        *(measure, case_status, year, sex, condition, ages),
    )
    return {name: tuple(counts) if name == "all" else tuple(counts[:2]) for name, *counts in rows}


def test_a_census_replaces_the_registrys_people_and_deaths(built):
    assert fractions(built, "prevalence", "all") == {"QC": (2, 100), "YT": (1, 4), "plan": (1, 5), "all": (4, 109, 3)}
    assert fractions(built, "incidence", "all")["QC"] == (1, 100 - 2 + 1)
    assert fractions(built, "mortality", "case")["QC"] == (1, 2)
    assert fractions(built, "mortality", "non_case")["QC"] == (5 - 1, 100 - 2)


def test_a_census_below_the_cases_leaves_no_non_cases_and_says_so(built):
    sql = """select denominator, estimate, ci_upper, note from marts.claims_rates where jurisdiction = 'QC'
        and condition = 'diabetes' and year = 2002 and sex = 'M' and age_from = 60
        and measure = ? and case_status = ?"""
    assert built.rows(sql, "mortality", "non_case") == [(0, None, None, "nobody in the denominator")]
    assert built.rows(sql, "prevalence", "all") == [(2, 100, 100, None)]
    assert "lower population than the cases alone in 3 strata of QC" in built.log


def test_a_missing_measure_has_no_rows_and_is_left_out_of_the_total(built):
    assert fractions(built, "gp_visits", "case") == {"QC": (1, 2), "YT": (1, 1), "all": (2, 3, 2)}
    assert fractions(built, "gp_visits", "non_case") == {"YT": (2, 3), "all": (2, 3, 1)}
    assert fractions(built, "hospital_days", "case").keys() == {"QC", "plan", "all"}
    assert fractions(built, "hospital_days", "case", 2003).keys() == {"QC", "YT", "plan", "all"}
    assert fractions(built, "hospitalized_lower_limb_amputation", "case", 2003) == {"plan": (1, 1), "all": (1, 1, 1)}
    assert "plan has no provider types in 3 of its reported years" in built.log


def test_comorbidity_keeps_to_each_jurisdictions_icd10_years(built):
    assert fractions(built, "hospitalized_heart_failure", "case") == {"YT": (1, 1), "all": (1, 1, 1)}
    assert built.rows("""select jurisdiction, min(year) from marts.claims_rates
        where measure like 'hospitalized%' and jurisdiction <> 'all' group by 1 order by 1""") == [
        ("ON", 2002),
        ("YT", 2001),
        ("plan", 2003),
    ]


def test_a_user_adds_a_condition_and_a_comorbidity_with_rows(built):
    # y2's only claim came at 51.
    assert built.rows("select person_id, case_year from marts.claims_cases where condition = 'gout'") == [("y3", 2003)]
    ages = built.frame("select distinct age_group from marts.claims_rates where condition = 'gout' order by 1")
    assert list(ages["age_group"][:3]) == ["52 to 54", "52+", "55 to 59"]
    assert fractions(built, "hospitalized_pneumonia", "non_case")["YT"] == (1, 3)


def test_a_users_standard_is_prorated_at_the_minimum_age(built):
    # Three fifths of 50 to 54's weight of 20, among 30 more. The four older strata are empty.
    assert built.rows("""select standard_population, estimate, empty_age_groups from marts.claims_standardized_rates
        where jurisdiction = 'YT' and condition = 'gout' and year = 2003 and sex = 'F' and measure = 'prevalence'
    """) == [("own", pytest.approx(25 * 12 / 42), 4)]
    assert "The standard own has groups that start at 18" in built.log


def test_a_standardized_rate_on_paper(built):
    # Weights of 1/2, 1/4 and 1/4 make steps of 5, 5 and 12.5 per 1,000, so the rate is 100 with variance 500.
    mean, variance = 100 + 7.5, 500 + 68.75
    upper = variance / (2 * mean) * chi2.ppf(0.95, 2 * mean**2 / variance)
    assert built.rows("""select estimate, se ^ 2, ci_lower, ci_upper from marts.claims_standardized_rates
        where jurisdiction = 'ON' and year = 2003 and sex = 'F' and measure = 'mortality' and case_status = 'case'
    """) == [pytest.approx((100, 500, 2.5 * 26.5093, upper))]


@pytest.mark.parametrize(
    ("measure", "ages", "is_standardized", "ratio", "note"),
    [
        # (10/100) / (20/1000), times exp(±1.644854 × √(1/10 + 1/20)).
        ("mortality", "75 to 79", False, (5, 2.64425, 9.45446), None),
        # (20/170) / (85/1600), times exp(±1.644854 × √(1/20 + 1/85)).
        ("mortality", "75+", False, (2.21453, 1.47146, 3.33286), None),
        # 100 / 92.5, times exp(±1.644854 × √(500/100² + 171.25/92.5²)).
        ("mortality", "75+", True, (1.08108, 0.69958, 1.67062), None),
        ("mortality", "85+", False, (0, None, None), "no events among cases, so no interval"),
        ("hospitalized_stroke", "85+", False, (None, None, None), "no events among non-cases"),
    ],
)
def test_rate_ratios_on_paper(built, measure, ages, is_standardized, ratio, note):
    sql = """select estimate, ci_lower, ci_upper, note from marts.claims_rate_ratios
        where jurisdiction = 'ON' and year = 2003 and sex = 'F' and (measure, age_group, is_standardized) = (?, ?, ?)"""
    assert built.rows(sql, measure, ages, is_standardized) == [pytest.approx((*ratio, note), abs=1e-4)]


def test_a_ratio_says_when_its_sides_come_from_different_places(built):
    ratios = built.rows("""select distinct jurisdiction, condition, note like '%different jurisdictions%'
        from marts.claims_rate_ratios where measure = 'gp_visits' and year = 2003 and condition <> 'gout'
        order by all""")
    assert ratios == [("YT", "diabetes", False), ("all", "diabetes", True), ("all", "frailty", True)]


def test_the_hubs_settings_apply_to_what_sites_sent(built):
    assert built.rows("select distinct year from marts.claims_rates where jurisdiction = 'ON' order by 1") == [
        (2001,),
        (2002,),
        (2003,),
    ]
    # ON sent 21 rows a year, 6 of them comorbidities, for 5 years and 2 conditions. MB sent one year.
    assert dict(built.rows("""select "check", rows from marts.data_quality where input_table = 'submissions'""")) == {
        "read": 11 * 21,
        "used": 5 * 21 - 18,
        "condition not run": 5 * 21,
        "outside the period": 21,
        "comorbidity before ICD-10": 18,
    }
    assert built.rows("select distinct site_rows from marts.claims_counts where jurisdiction = 'ON'") == [
        (4 * 21 - 12,)
    ]


def test_the_hub_says_where_its_total_is_uneven(built):
    assert "MB has no counts of diabetes, gout" in built.log
    assert "MB (submissions/mb.csv) has a run-in of 0 years" in built.log
    assert "do not report the same years: MB 2003 to 2003; ON 2001 to 2003" in built.log
