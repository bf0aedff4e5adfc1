"""CMS's synthetic Medicare files, unchanged, and a few invented rows in their layout."""

from datetime import date

import duckdb
import pandas as pd
import pytest

# The 2008 rule straight from the files. Nobody here is under 1.
CASES = """
    with
    insured as (
        select DESYNPUF_ID as id, regexp_extract(filename, '(\\d{4})_Beneficiary', 1)::int as year,
            BENE_SEX_IDENT_CD = '2' as is_woman, max(BENE_DEATH_DT) over (partition by DESYNPUF_ID) as died
        from read_csv($folder || '/*Beneficiary*', all_varchar = true, filename = true)
        qualify BENE_HI_CVRAGE_TOT_MONS::int + BENE_SMI_CVRAGE_TOT_MONS::int > 0
    ),
    records as (
        select DESYNPUF_ID as id, CLM_FROM_DT as written, false as is_stay, [*columns('^ICD9_DGNS_CD_')] as codes
        from read_csv($folder || '/*Carrier*', all_varchar = true, header = true)
        union all
        select DESYNPUF_ID, CLM_ADMSN_DT, true, [*columns('^ICD9_DGNS_CD_')]
        from read_csv($folder || '/*Inpatient*', all_varchar = true)
    ),
    usable as (
        select id, is_woman, is_stay, codes, strptime(written, '%Y%m%d')::date as day
        from records join insured using (id)
        where written[:4]::int = year and written[:6] <= coalesce(died, written)[:6]
    ),
    evidence as (
        from usable as own
        where [1 for code in if(is_stay, codes, codes[:1]) if code like '250%'] <> []
            and not exists (
                from usable as other
                where other.id = own.id and is_woman and own.day - other.day between -120 and 90
                    and [1 for code in other.codes if code[:3] between '650' and '669'] <> []
            )
    )
    select id, min(day)
    from evidence as own
    where is_stay or exists (
        from evidence as other where other.id = own.id and not other.is_stay and own.day - other.day between 1 and 730
    )
    group by id
"""


@pytest.fixture(scope="module")
def folder(public_data):
    return public_data / "data/cms_synpuf"


@pytest.fixture(scope="module")
def built(build, folder):
    variables = {"input_layout": "cms_synpuf", "year_start_month": 1, "run_in_years": 1}
    return build(folder, variables=variables)


def test_a_separate_query_finds_the_same_114_cases(built, folder):
    with duckdb.connect() as connection:
        cases = dict(connection.execute(CASES, {"folder": str(folder)}).fetchall())
    assert len(cases) == 114
    assert dict(built.rows("select person_id, case_date from marts.claims_cases where condition = 'diabetes'")) == cases


def test_every_row_is_read_and_there_are_no_visits_without_specialties(built):
    read = dict(built.rows("select input_table, rows from marts.data_quality where action = 'read'"))
    assert (read["physician_claims"], read["hospital_stays"]) == (21_187, 264)
    assert built.rows("select distinct year from marts.claims_rates order by 1") == [(2009,), (2010,)]
    assert built.rows("from marts.claims_rates where measure like '%visits'") == []
    assert "main has no provider types" in built.log


def test_validation_is_against_the_files_own_flag(built, folder):
    people = pd.concat(pd.read_csv(path, dtype=str) for path in folder.glob("*Beneficiary*"))
    people["months"] = people["BENE_HI_CVRAGE_TOT_MONS"].astype(int) + people["BENE_SMI_CVRAGE_TOT_MONS"].astype(int)
    insured = set(people.query("months > 0")["DESYNPUF_ID"])
    flagged = insured & set(people.query("SP_DIABETES == '1'")["DESYNPUF_ID"])
    cases = set(built.frame("from marts.claims_cases where condition = 'diabetes'")["person_id"])

    found = dict(built.rows("select statistic, estimate from marts.claims_validation where jurisdiction = 'main'"))
    assert found["sensitivity"] == pytest.approx(len(cases & flagged) / len(flagged))
    assert found["specificity"] == pytest.approx(len(insured - flagged - cases) / len(insured - flagged))


def test_the_log_says_why_there_are_no_forecasts_or_life_tables(built):
    assert built.rows("from marts.claims_forecasts") == built.rows("from marts.claims_life_tables") == []
    assert "No forecasts: they need the input table population_projections" in built.log
    assert "No life tables for main" in built.log


def test_narrow_files_with_a_second_segment_and_a_stay_in_the_month_of_death(build, tmp_path):
    files = {
        "2009_Beneficiary_Summary": "BENE_BIRTH_DT,BENE_DEATH_DT,BENE_SEX_IDENT_CD,BENE_HI_CVRAGE_TOT_MONS,"
        "BENE_SMI_CVRAGE_TOT_MONS\nclaims,19400301,,1,12,12\nsegment,19400301,,1,12,12\ndies,19400301,20090601,1,6,6",
        "Carrier_Claims": "CLM_FROM_DT,ICD9_DGNS_CD_1,ICD9_DGNS_CD_2\n"
        "claims,20090105,25000,0389\nclaims,20091220,25000,",
        "Inpatient_Claims": "CLM_ID,SEGMENT,CLM_ADMSN_DT,NCH_BENE_DSCHRG_DT,ICD9_DGNS_CD_1\n"
        "segment,7,1,20090302,20090305,4280\nsegment,7,2,,,25000\ndies,8,1,20090610,20090620,25000",
        "2008_to_2010_Beneficiary_Summary": "YEAR,BENE_BIRTH_DT,BENE_DEATH_DT,BENE_SEX_IDENT_CD,"
        "BENE_HI_CVRAGE_TOT_MONS,BENE_SMI_CVRAGE_TOT_MONS\noutpatient,2009,19400301,,1,12,12",
        "Outpatient_Claims": "CLM_ID,SEGMENT,CLM_FROM_DT,ICD9_DGNS_CD_1\n"
        "outpatient,1,1,20090201,25000\noutpatient,2,1,20090301,4019\noutpatient,2,2,,25000\n"
        "outpatient,3,1,20090401,25000",
        "Prescription_Drug_Events": "PDE_ID,SRVC_DT,PROD_SRVC_ID\nclaims,1,20090115,00002821501\ndies,2,20090701,00002821501",
    }
    for name, text in files.items():
        (tmp_path / f"DE1_0_{name}.csv").write_text(f"DESYNPUF_ID,{text}\n")
    (tmp_path / "case_definitions.csv").write_text(
        "condition,code_set,minimum_age,stays_needed,claims_needed,drugs_needed,claim_kinds\n"
        "insulin,,0,,,1,\nin_clinic,diabetes,0,,1,,outpatient"
    )
    (tmp_path / "code_sets.csv").write_text("code_set,code_system,code_from\ninsulin,ndc,0002-8215")
    variables = {"input_layout": "cms_synpuf", "year_start_month": 1, "run_in_years": 0, "max_unusable_share": 0.5}
    variables["synpuf_outpatient_claims"] = True
    built = build(tmp_path, variables=variables, select="+claims_counts +claims_cases")
    assert dict(built.rows("select person_id, case_date from marts.claims_cases where condition = 'diabetes'")) == {
        "claims": date(2009, 12, 20),
        "segment": date(2009, 3, 2),
        "dies": date(2009, 6, 10),
        "outpatient": date(2009, 4, 1),
    }
    found = "select condition, person_id, case_date from marts.claims_cases where condition in ('in_clinic', 'insulin')"
    assert sorted(built.rows(found)) == [
        ("in_clinic", "outpatient", date(2009, 2, 1)),
        ("insulin", "claims", date(2009, 1, 15)),
    ]
    # On any field, the second segment's code is the second claim.
    found = "select case_date from marts.claims_cases where (condition, person_id) = ('diabetes_2024', 'outpatient')"
    assert built.rows(found) == [(date(2009, 3, 1),)]
    days = "select sum(value) from marts.claims_counts where condition = 'diabetes' and measure = 'hospital_days'"
    assert built.rows(days) == [(3 + 10,)]
