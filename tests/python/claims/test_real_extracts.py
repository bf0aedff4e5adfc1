"""What real extracts hold, an example to a jurisdiction, with values worked out on paper. All people are invented."""

import pytest

from claims_submissions import write_tables

YEARS = {"year_start_month": 1, "first_year": 2011, "last_year": 2012, "run_in_years": 0}
SELECT = "+claims_counts +claims_cases +data_quality"

STAYS = """
    jurisdiction,person_id,admission_date,discharge_date,diagnosis_1,procedure_1,diagnosis_position,claim_id,claim_status
    interim,p,2012-03-01,2012-03-31,J18.9,,,,
    interim,p,2012-03-01,2012-04-30,J18.9,,,,
    interim,p,2012-03-01,,J18.9,,,,
    nested,p,2012-03-01,2012-03-21,J18.9,,,,
    nested,p,2012-03-05,2012-03-07,J18.9,,,,
    nested,p,2012-03-20,2012-03-25,J18.9,,,,
    transfer,p,2012-03-01,2012-03-05,M10.0,,,,
    transfer,p,2012-03-05,2012-03-09,M10.0,,,,
    readmitted,p,2012-03-01,2012-03-05,M10.0,,,,
    readmitted,p,2012-03-06,2012-03-09,M10.0,,,,
    long_episode,p,2011-01-01,2011-06-01,M10.0,,,,
    long_episode,p,2011-06-01,2011-06-02,M10.0,,,,
    long_episode,p,2012-05-01,2012-05-02,M10.0,,,,
    new_year,p,2011-12-25,2012-01-03,J18.9,,,,
    new_year,p,2012-01-03,2012-01-08,E11.9,,,,
    lines,p,2012-03-01,2012-03-08,E11.5,1VQ93,1,,
    lines,p,2012-03-01,2012-03-08,S88.1,,2,,
    lines,p,2012-03-01,2012-03-08,M10.0,,3,,
    lines,p,2012-09-01,2012-09-02,M10.0,,1,,
    slip,p,2012-03-01,2021-03-04,J18.9,,,,
    slip,p,2012-06-01,2102-06-04,J18.9,,,,
    slip,p,2012-06-01,2012-06-04,J18.9,,,,
    long_stay,p,2012-12-01,2013-12-01,J18.9,,,,
    died,p,2012-03-01,2012-11-30,J18.9,,,,
    void_stay,p,2012-03-01,2012-03-11,E11.9,,,A,paid
    void_stay,p,2012-03-01,2012-03-11,E11.9,,,A,Void
    void_stay,p,2012-03-01,2012-03-04,J18.9,,,B,paid
    bad_values,p,2012-03-01,unknown,E11.9,,,,
    infant,p,2012-02-03,2012-02-07,Z38.0,,,,
    month_death,p,2012-06-12,2012-06-25,E11.1,,,,
    part_dates,p,2012-06-20,2012-06-25,J18.9,,,,
    pcs,p,2012-03-01,2012-03-02,E11.5,0Y6H0Z1,,,
    plain_cci,p,2012-03-01,2012-03-02,E11.5,1VQ93LA,,,
    cpt,p,2012-03-01,2012-03-02,250.70,84120,,,
    icd9_later,p,2011-03-01,2011-03-02,M10.0,,,,
    icd9_later,p,2012-03-01,2012-03-02,274.0,,,,
"""
FOREIGN = ["25064002", "250123", "E11..", "E110.", "E1.19", "25.01", "2500-7", "E11AB01", "E11F."]
OF_ICD = ["250", "25000", "250.01", "250.", "250.x", "e119", "E11.65", "E11.3211", "E11.2+", "E11.9 Type 2", "E11;I10"]
CLAIMS = """
    jurisdiction,person_id,service_date,diagnosis_1,diagnosis_position,claim_id,claim_status,code_system,provider_type
    reversed,p,2012-02-01,E11.9,,A,paid,,gp
    reversed,p,2012-06-01,E11.9,,B,paid,,gp
    reversed,p,2012-06-02,E11.9,,B,paid,,gp
    reversed,p,2012-08-15,E11.9,,B,REVERSAL,,gp
    reversed,other,2012-02-01,E11.9,,A,paid,,gp
    reversed,other,2012-06-01,E11.9,,B,,,gp
    no_claim_id,p,2012-02-01,E11.9,,,paid,,gp
    no_claim_id,p,2012-06-01,E11.9,,,paid,,gp
    no_claim_id,p,2012-06-01,E11.9,,,reversal,,gp
    denied,p,2012-02-01,E11.9,,A,paid,,gp
    denied,p,2012-03-01,E11.9,,B,denied,,gp
    denied,p,2012-04-01,E11.9,,C,denied,,gp
    denied,p,2012-04-01,E11.9,,C,paid,,gp
    second_line,p,2012-02-01,I10,1,,,,gp
    second_line,p,2012-02-01,E11.9,2,,,,gp
    second_line,p,2012-06-01,I10,primary,,,,gp
    second_line,p,2012-06-01,E11.9,secondary,,,,gp
    bad_values,other,2012-02-01,E11.9,,,,,nurse
    bad_values,other,2012-06-01,E11.9,,,,?,gp
    vocabulary,p,2012-02-01,E11,,,,Read,gp
    vocabulary,p,2012-06-01,E11,,,,Read,gp
    vocabulary,other,2012-02-01,25064002,,,,icd9,gp
    vocabulary,other,2012-06-01,25064002,,,,icd9,gp
    vocabulary,other,2012-07-01,J06.9,,,,,gp
    snomed,p,2012-02-01,195967001,,,,,gp
    snomed,p,2012-06-01,195967001,,,,,gp
    snomed,other,2012-02-01,1959670011,,,,,gp
    snomed,other,2012-06-01,1959670011,,,,,gp
    newborn,p,2012-01-20,Z00.1,,,,,gp
""" + "".join(f"codes,{code},2012-0{month}-01,{code},,,,,gp\n" for code in FOREIGN + OF_ICD for month in (2, 6))
REGISTRY = "jurisdiction,person_id,sex,birth_date,death_date,coverage_start,coverage_end\n"
SPECIAL = {
    "registry/days": """
        died,p,F,1950-05-05,2012-03-13,2000-01-01,
        ages,placeholder,F,1900-01-01,,2000-01-01,
        ages,too_old,F,1888-08-08,,2000-01-01,
        ages,mended,F,1800-01-01,,2000-01-01,2005-01-01
        ages,mended,F,1920-02-02,,2005-01-01,
        ages,oldest,F,1899-06-06,2012-05-05,2000-01-01,
        left,p,F,1950-05-05,2012-01-20,2000-01-01,2011-12-15
        left,later,F,1950-05-05,2014-01-20,2000-01-01,
        left,no_span,F,1950-05-05,2012-01-20,,
        left,unreadable,F,1950-05-05,soon,2000-01-01,
        day_known,p,F,1992-11-30,,2000-01-01,2005-01-01
        part_dates,p,F,1950-00-00,2012-06,2000-01-01,
    """,
    "registry/years": """
        infant,p,F,2012,,2012-02-03,
        infant,died,F,2012,2012-03-10,2012-02-03,2012-03-10
        newborn,p,F,2012,,2010-01-01,
        day_known,p,F,1992,,2005-01-02,
    """,
    "registry/months": "month_death,p,F,1950-05-05,06/2012,2000-01-01,",
}


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    def people(table):
        return {",".join(line.strip().split(",")[:2]) for line in table.strip().splitlines()}

    others = (people(STAYS) | people(CLAIMS)) - people("\n".join(rows.strip() for rows in SPECIAL.values()))
    plain = "\n".join(f"{who},F,1950-05-05,,2000-01-01," for who in sorted(others - {"jurisdiction,person_id"}))
    tables = {name: REGISTRY + rows.strip() for name, rows in (SPECIAL | {"registry/plain": plain}).items()}
    tables |= {
        "physician_claims": CLAIMS,
        "hospital_stays": STAYS,
        "column_map": """
            input_table,file,column_name,format
            registry,registry/years.csv,birth_date,year
            registry,registry/months.csv,death_date,%m/%Y
        """,
        "case_definitions": """
            condition,minimum_age,stays_needed,claims_needed,window_days,stay_fields
            gout,1,2,,365,first
            wheeze,1,,2,,
        """,
        "comorbidities": "comorbidity,code_set\ngout,gout",
        "code_sets": """
            code_set,code_system,code_from
            gout,icd10,M10
            wheeze,snomed,195967001
            wheeze,icd10,R06.2
            wheeze,icd9,786.07
        """,
    }
    folder = write_tables(tmp_path_factory.mktemp("extract"), tables)
    conditions = ["diabetes", "diabetes_2024", "gout", "wheeze"]
    return build(folder, select=SELECT, variables=YEARS | {"conditions": conditions})


def total(built, jurisdiction, measure, where="year = 2012", condition="diabetes"):
    query = (
        f"select sum(value) from marts.claims_counts where (jurisdiction, measure, condition) = (?, ?, ?) and {where}"
    )
    return built.rows(query, jurisdiction, measure, condition)[0][0]


def cases(built, jurisdiction, condition="diabetes"):
    query = "select person_id, case_date::text from marts.claims_cases where (jurisdiction, condition) = (?, ?)"
    return dict(built.rows(query, jurisdiction, condition))


def quality(built, table):
    return dict(built.rows('select "check", "rows" from marts.data_quality where input_table = ?', table))


@pytest.mark.parametrize(
    ("jurisdiction", "days"),
    {
        "interim": 60,
        "nested": 24,
        "transfer": 8,
        "readmitted": 4 + 3,
        "lines": 7 + 1,
        "slip": 1 + 3,
        "long_stay": 365,
        "died": 12,
        "void_stay": 3,
        "infant": 4,
        "month_death": 13,
        "part_dates": 5,
    }.items(),
)
def test_a_day_in_hospital_counts_once(built, jurisdiction, days):
    assert total(built, jurisdiction, "hospital_days") == days


def test_an_episode_has_its_days_in_its_first_year_and_its_evidence_in_each_stays(built):
    assert [total(built, "new_year", "hospital_days", f"year = {year}") for year in (2011, 2012)] == [14, 0]
    assert cases(built, "new_year") == {"p": "2012-01-03"}


def test_an_episode_counts_once_toward_the_stays_needed(built):
    assert cases(built, "transfer", "gout") == {}
    assert cases(built, "readmitted", "gout") == {"p": "2012-03-06"}
    assert cases(built, "long_episode", "gout") == {"p": "2012-05-01"}


def test_a_stays_lines_share_their_codes_and_keep_their_places(built):
    assert total(built, "lines", "hospitalized_lower_limb_amputation") == 0
    assert cases(built, "lines", "gout") == {}
    assert cases(built, "second_line") == {}
    assert cases(built, "second_line", "diabetes_2024") == {"p": "2012-06-01"}
    assert total(built, "second_line", "gp_visits") == 2


def test_only_final_claims_count(built):
    assert cases(built, "reversed") == {"other": "2012-06-01"}
    assert total(built, "reversed", "gp_visits") == 3
    assert cases(built, "no_claim_id") == cases(built, "void_stay") == {}
    assert cases(built, "denied") == {"p": "2012-04-01"}
    assert quality(built, "physician_claims").items() >= {
        ("denied", 2),
        ("reversal", 2),
        ("cancelled by a reversal", 3),
    }


def test_what_was_done_to_stays_is_counted(built):
    assert quality(built, "hospital_stays").items() >= {
        ("read", 36),
        ("used", 34),
        ("further row of a stay: merged", 5),
        ("overlaps or meets an earlier stay: one episode", 5),
        ("discharge far beyond the extract: taken as missing", 2),
        ("discharge after death: ended at death", 1),
    }


def test_an_assumed_day_makes_no_record_impossible(built):
    assert [total(built, "infant", measure, "age_from = 0") for measure in ("population", "deaths")] == [2, 1]
    assert total(built, "newborn", "gp_visits") == 1
    assert total(built, "month_death", "deaths", "case_status = 'case'") == 1
    assert total(built, "part_dates", "deaths") == 1


def test_a_known_day_settles_a_vague_one(built):
    """Born on 1 July 1992, she would be 20 in the middle of 2012."""
    assert total(built, "day_known", "population", "year = 2012 and age_from = 15") == 1


def test_a_placeholder_or_an_impossible_age_is_no_old_person(built):
    assert [total(built, "ages", measure) for measure in ("population", "deaths")] == [2, 1]
    assert quality(built, "registry").items() >= {("placeholder birth date", 1), ("insured beyond age 115", 1)}


def test_a_death_that_counts_nowhere_is_told(built):
    assert total(built, "left", "deaths") == 0
    assert quality(built, "registry").items() >= {
        ("death in a year without coverage: not counted", 1),
        ("death outside the period: not counted", 1),
        ("death on a row that is set aside: not counted", 1),
        ("unreadable death_date: read as empty", 1),
    }


def test_a_bad_optional_value_loses_only_itself(built):
    assert cases(built, "bad_values") == {"p": "2012-03-01", "other": "2012-06-01"}
    assert total(built, "bad_values", "gp_visits") == 1
    assert quality(built, "physician_claims")["unreadable provider_type: read as empty"] == 1
    assert quality(built, "hospital_stays")["unreadable discharge_date: read as empty"] == 1


def test_a_code_means_something_only_in_its_own_system(built):
    assert cases(built, "codes").keys() == set(OF_ICD)
    assert cases(built, "vocabulary") == {}
    assert cases(built, "snomed", "wheeze").keys() == {"p"}
    found = quality(built, "physician_claims")
    assert found["diagnosis is no ICD code: matches no ICD list"] == 2 * len(FOREIGN) + 6
    assert found["code_system is other: matches no list"] == 2


def test_a_procedures_shape_tells_its_system(built):
    amputations = {
        name: total(built, name, "hospitalized_lower_limb_amputation") for name in ("pcs", "plain_cci", "cpt")
    }
    assert amputations == {"pcs": 1, "plain_cci": 1, "cpt": None}


def test_a_system_without_a_list_gives_a_warning_and_no_zero(built):
    assert [total(built, "icd9_later", "hospitalized_gout", f"year = {year}") for year in (2011, 2012)] == [1, None]
    assert [total(built, "icd9_later", "population", f"year = {year}", "gout") for year in (2011, 2012)] == [1, None]
    assert total(built, "icd9_later", "population") == 1
    assert total(built, "codes", "population", "year = 2012 and note_codes like '%unlisted_codes%'") == 20
    assert (
        "hospital_stays of icd9_later has diagnosis codes in icd9 (2012 to 2012), for which there is no list in gout. "
        "Those years go without gout, hospitalized_gout."
    ) in built.log


def test_a_table_of_codes_from_another_vocabulary_stops_the_build(build, tmp_path):
    stays = "".join(f"main,p,2012-0{month}-01,2506400{month}\n" for month in range(1, 7))
    tables = {
        "registry": REGISTRY + "main,p,F,1950-05-05,,2000-01-01,",
        "physician_claims": "person_id,service_date,diagnosis_1",
        "hospital_stays": "jurisdiction,person_id,admission_date,diagnosis_1\n" + stays,
    }
    refused = build(write_tables(tmp_path, tables), select="+int_code_checks", check=False)
    assert refused.returncode == 1
    assert "hospital_stays: 6 of 6 first diagnoses are not ICD codes, such as 25064001" in refused.log
