"""Someone who pastes what `epimart check` suggests gets a folder that is read rightly. The files are synthetic."""

import pytest

from input_reading import CLAIMS, REGISTRY, column, follow_suggestions, read, suggested, write_files

STUDY = {
    "risk_group_studies.csv": "study,survey,geography,outcome,age_bands,candidates\nd,s,towns,ill,20;65,age\n",
    "surveys/s.csv": "age,sex,ill\n",
}
LONG = "REF_DATE,GEO,Gender,Age group,VECTOR,VALUE\n" + "".join(
    f"2021,{place},{sex},{ages},v{size}{times}{people},{size * times * people}\n"
    for place, size in [("Nation", 300), ("North", 100), ("South", 200)]
    for sex, times in [("Total - gender", 3), ("Men+", 1), ("Women+", 2)]
    for ages, people in [("All ages", 10), ("0 to 19", 3), ("20 to 64", 5), ("65+", 2), ("20+", 7), ("Median age", 4)]
)
CODED = "STATE,COUNTY,CTYNAME,YEAR,AGEGRP,TOT_POP,TOT_MALE,TOT_FEMALE,WA_MALE,WA_FEMALE\n" + "".join(
    f"{state},001,Town {state},3,{code},{3 * people},{people},{2 * people},1,1\n"
    for state in ("01", "02")
    for code, people in enumerate([180, *[10] * 18])
)
WIDE = "GEOGID,GEOGDESC,T1_AGE0_64M,T1_AGEGE_65M,T1_AGETM,T1_AGE0_64F,T1_AGEGE_65F,T2_1M,T2_1F\nA,Ayr,1,2,3,4,8,5,5\n"
POPULATIONS = {
    "long, with totals": ("table.csv", LONG, [], [("North", 2021, 3000, 65), ("South", 2021, 6000, 65)]),
    "coded": ("est2020.csv", CODED, ["2012"], [("01001", 2012, 540, 85), ("02001", 2012, 540, 85)]),
    "wide": ("census_2016.csv", WIDE, [], [("A", 2016, 15, 65)]),
    "wide, under our name": ("area_population.csv", WIDE, ["2011"], [("A", 2011, 15, 65)]),
}


def totals(reading):
    sums = "(select area, year, sum(population) as people, max(age_from) as oldest from epimart_inputs.area_population"
    return reading.connection.sql(f"{sums} group by all order by all)").fetchall()


@pytest.mark.parametrize(("name", "text", "fill_in", "expected"), POPULATIONS.values(), ids=POPULATIONS)
def test_a_population_is_read_on_the_second_run(tmp_path, name, text, fill_in, expected):
    reading, runs = follow_suggestions(write_files(tmp_path / "input", {**STUDY, name: text}), fill_in)
    assert runs == 2 and totals(reading) == expected
    assert sorted(column(reading, "areas", "(geography, area)")) == [("towns", row[0]) for row in expected]


def test_a_table_of_years_without_sexes_is_offered_as_standards(tmp_path):
    text = 'Estimates\n\nAge group 1,2021,2022\n,Persons,\nAll ages,"3,001","4,001"\n0 to 64,"3,000","4,000"\n65+,1,1\n'
    reading, runs = follow_suggestions(write_files(tmp_path / "input", {"download.csv": text}))
    found = column(reading, "standard_populations where age_from = 0", "(standard_population, population)")
    assert runs == 2 and found == [("population_2021", 3000), ("population_2022", 4000)]


def test_an_extract_under_other_names_is_read_on_the_second_run(tmp_path):
    files = {
        "patients.csv": "Id,BIRTHPLACE,DOB,GENDER\n1,Ayr,1950-01-20,2\n2,Ayr,1960-01-20,1\n",
        "plans.csv": "Id,PATIENT,START_DATE,END_DATE\n8,1,2016-01-01,2019-12-31\n9,2,2017-01-01,\n",
        "bills.csv": "patient_id,claim_type,bill_type,claim_start_date,claim_end_date,DX1,DX2\n"
        "1,professional,,2018-01-01,2018-01-01,E11,I10\n1,institutional,131,2018-02-01,2018-02-01,E11,\n"
        "2,institutional,111,2018-03-01,2018-03-06,J45,E11\n",
        **dict.fromkeys(["registry.csv", "physician_claims.csv", "hospital_stays.csv"]),
    }
    reading, runs = follow_suggestions(write_files(tmp_path / "input", files), ["M", "F"])
    people = column(reading, "registry", "(person_id, sex, year(birth_date), death_date, year(coverage_end))")
    assert runs == 2 and sorted(people) == [("1", "F", 1950, None, 2019), ("2", "M", 1960, None, None)]
    assert column(reading, "physician_claims", "(person_id, diagnosis_2)") == [("1", "I10")]
    assert column(reading, "hospital_stays", "(person_id, discharge_date - admission_date)") == [("2", 5)]


def test_rival_sources_are_replaced_by_a_family(tmp_path):
    rules = ["population,MEN,", "sex,,M", "population,WOMEN,", "sex,,F", "geography,,towns"]
    files = {
        **STUDY,
        "area_population.csv": "area,year,age,MEN,WOMEN\nA,2020,0+,1,2\n",
        "column_map.csv": "input_table,column_name,source_column,value\n"
        + "".join(f"area_population,{rule}\n" for rule in rules),
    }
    reading, runs = follow_suggestions(write_files(tmp_path / "input", files))
    assert runs == 2 and column(reading, "area_population", "(sex, population)") == [("M", 1), ("F", 2)]


@pytest.mark.parametrize(
    ("own_map", "row"),
    [
        (
            "Note;Source Column;input_table;column_name\nours;DX;physician_claims;diagnosis_1\n",
            ";PHN;physician_claims;",
        ),
        ("input_table,file\nphysician_claims,physician_claims.csv\n", "physician_claims,,person_id,PHN,,,"),
    ],
)
def test_rows_fit_the_users_own_map_and_are_never_applied(tmp_path, own_map, row):
    files = {"physician_claims.csv": "PHN,service_date,DX\n7,2018-01-01,250\n", "column_map.csv": own_map}
    folder = write_files(tmp_path / "input", files)
    reading = read(folder)
    errors, rules = list(reading.errors), reading.column_map.rules
    assert row in suggested(reading)
    assert errors and (reading.errors, reading.column_map.rules) == (errors, rules)
    assert (folder / "column_map.csv").read_text() == own_map
    assert column(follow_suggestions(folder)[0], "physician_claims", "(person_id, diagnosis_1)") == [("7", "250")]


def test_nothing_is_suggested_for_a_clean_folder_or_a_file_that_is_no_table_of_ours(tmp_path):
    files = {
        **STUDY,
        "registry.csv": REGISTRY + "1,F,1950-01-20,2000-01-01\n",
        "physician_claims.csv": CLAIMS + "1,2018-01-01,250\n",
        "areas.csv": "geography,area\ntowns,A\n",
        "area_population.csv": "geography,area,year,sex,age,population\n"
        + "".join(f"towns,A,2020,{sex},{age},5\n" for sex in "FM" for age in range(19)),
        "fees.csv": "code,2020,2021\nA1,10,11\n",
    }
    assert suggested(read(write_files(tmp_path / "input", files))) == ""


def test_a_survey_alone_is_given_its_areas_and_a_study(tmp_path):
    text = "Year,ZoneCode,BodyWt,FinalWt,Age,Gender,Smokes,Diabetic\n" + "".join(
        f"{2018 + n // 20},{f'z{n % 12}' if n else ''},70,250,{20 + n},{'FM'[n % 2]},{n % 2},{n % 3 // 2}\n"
        for n in range(60)
    )
    (tmp_path / "input").mkdir()
    (tmp_path / "input" / "Health Poll.csv").write_text(text)
    reading, runs = follow_suggestions(tmp_path / "input")
    assert runs == 2 and sorted(column(reading, "areas", "area")) == sorted(f"z{n}" for n in range(12))
    study = "(survey, geography, year, outcome, population_from, survey_years)"
    assert column(reading, "small_area_studies", study) == [("health_poll", "main", 2019, "diabetic", "survey", 3)]
    assert reading.headers["surveys/health_poll"].items() >= {("weight", "FinalWt"), ("sex", "Gender")}
