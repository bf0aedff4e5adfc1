"""Choosing rows, turning columns into rows, joining a registry and summing merged places. All data are synthetic."""

from datetime import date

import duckdb
import pytest

from input_reading import CLAIMS, REGISTRY, column, read, write_files

MAP = "input_table,file,column_name,source_column,source_value,value,format\n"
BILLS = (
    "person_id,start,end,diagnosis_1,Claim Type,bill\n"
    "1,2018-02-14,2018-02-14,E119,professional,\n"
    "1,2018-03-01,2018-03-01,J069,PROFESSIONAL,\n"
    "2,2018-04-16,2018-04-16,E119,institutional,131\n"
    "3,2018-05-14,2018-05-19,E119,institutional,111\n"
    "4,13/13/2018,,E119,institutional,118\n"
)
BOTH = [
    "physician_claims,bills.csv,service_date,start",
    "hospital_stays,bills.csv,admission_date,start",
    "hospital_stays,,discharge_date,end",
]
CHOICES = [
    "physician_claims,,,claim_type,professional,keep",
    "hospital_stays,,,bill,11*,Keep",
    "hospital_stays,,,bill,118,leave out",
]
NO_CLAIMS = {"physician_claims.csv": None, "hospital_stays.csv": None}
STUDY = {
    "risk_group_studies.csv": "study,survey,geography,outcome,age_bands,candidates\n",
    "surveys/s.csv": "age,sex\n",
    "areas.csv": "geography,area\ng,A\ng,B\n",
}
CENSUS = "jurisdiction,year,sex,age_from,age_to,population,deaths\n"


def folder_of(tmp_path, files, rules):
    rows = "".join(rule + "," * (6 - rule.count(",")) + "\n" for rule in rules)
    return write_files(tmp_path / "input", {**files, "column_map.csv": MAP + rows})


def reading_of(tmp_path, files, *rules):
    return read(folder_of(tmp_path, files, rules))


def census(tmp_path, text, *rules):
    rules = [f"census_population,,{rule}" for rule in ("jurisdiction,,,main", *rules)]
    return reading_of(tmp_path, {"census_population.csv": text}, *rules)


def cells(reading):
    return sorted(column(reading, "census_population", "(year, sex, age_from, age_to, population)"))


def test_one_file_is_both_claims_and_stays(tmp_path):
    reading = reading_of(tmp_path, {"bills.csv": BILLS, **NO_CLAIMS}, *BOTH, *CHOICES)
    assert column(reading, "physician_claims", "diagnosis_1") == ["E119", "J069"]
    assert column(reading, "hospital_stays", "(person_id, discharge_date)") == [("3", date(2018, 5, 19))]
    left_out = {remark.input_table: remark.row_count for remark in reading.remarks if remark.action == "set aside"}
    assert left_out == {"physician_claims": 3, "hospital_stays": 4} and not reading.warnings
    assert "both as a claim and as a stay" in reading_of(tmp_path, {"bills.csv": BILLS, **NO_CLAIMS}, *BOTH).warnings[0]


@pytest.mark.parametrize(
    ("rules", "people"),
    [
        (["kind,a;B,keep"], "124"),
        (["kind,a,keep", "kind,b,keep", "site,1,keep"], "12"),
        (["kind,,leave_out"], "1245"),
        (["kind,*,leave_out"], "3"),
        (["kind,l'(a.) +,keep"], "5"),
        (["site,01,keep"], "5"),
    ],
)
def test_which_rows_are_chosen(tmp_path, rules, people):
    rows = ["1,a,1", "2, b ,1.0", "3,NA,1", "4,A,2", "5,l'(a.) +,01"]
    text = "service_date,diagnosis_1,person_id,kind,site\n" + "".join(f"2018-01-01,250,{row}\n" for row in rows)
    reading = reading_of(tmp_path, {"physician_claims.csv": text}, *(f"physician_claims,,,{rule}" for rule in rules))
    assert column(reading, "physician_claims", "person_id") == list(people)


def test_rows_are_chosen_in_parquet_shards_and_by_their_folders(tmp_path):
    folder = folder_of(tmp_path, {"physician_claims.csv": None}, ["physician_claims,,,kind,2,keep"])
    for site in "ab":
        (folder / "physician_claims" / f"site={site}").mkdir(parents=True)
        for shard in range(2):
            rows = f"select '{site}{shard}' person_id, date '2018-01-01' service_date, 'E11' diagnosis_1, range kind"
            path = folder / "physician_claims" / f"site={site}" / f"part-{shard}.parquet"
            duckdb.sql(f"{rows} from range(3)").write_parquet(str(path))
    with (folder / "column_map.csv").open("a") as file:
        file.write("physician_claims,,,site,a,leave_out,\n")
    assert sorted(column(read(folder), "physician_claims", "(person_id, _file)")) == [
        (f"b{shard}", f"physician_claims/site=b/part-{shard}.parquet") for shard in range(2)
    ]


def test_a_choice_that_meets_no_row_is_named(tmp_path):
    files = {"bills.csv": BILLS, **NO_CLAIMS}
    reading = reading_of(tmp_path, files, *BOTH, "hospital_stays,,,bill,111;0112,keep")
    assert not reading.errors and "No row of hospital_stays has '0112' in bill" in reading.warnings[0]


@pytest.mark.parametrize(
    ("rule", "phrase"),
    [
        ("hospital_stays,,,bill,999,keep", "hospital_stays has no rows left"),
        ("hospital_stays,,,bills,111,keep", "no column 'bills', by which column_map chooses rows. Did you mean 'bill'"),
        ("hospital_stays,,,bill,111,kept", "the value keep or leave_out"),
        ("hospital_stays,,,bill,<fill in>,keep", "in place of <fill in>"),
        ("surveys/s,,,sex,F,keep", "variable include"),
    ],
)
def test_a_faulty_choice_is_refused(tmp_path, rule, phrase):
    assert phrase in reading_of(tmp_path, {"bills.csv": BILLS, **NO_CLAIMS}, *BOTH, rule).errors[0]


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        (
            'year,A0_64M,AGE_65M,ATM,A0 64 F,AGE_65F,A0_64T,B1M\n2020,"1,001",2,"1,003",3,4,"1,004",9\n',
            ["population,A{age_group}{sex}"],
        ),
        ("year,age,TOT_POP,TOT_MALE,Tot Female\n2020,0-64,1004,1001,3\n2020,65+,6,2,4\n", ["population,TOT_{sex}"]),
        (
            "sex,age,2019,2020\nMen+,0-64,7,1001\nMen+,65+,7,2\nWomen+,0-64,7,3\nWomen+,65+,7,4\n",
            ["population,{year}", ",{year},2020,keep"],
        ),
        (
            "1_under_65_2020,1_old_2020,2_under_65_2020,2_old_2020,2_unstated_2020\n1001,2,3,4,9\n",
            [
                "population,{sex}_{age}_{year}",
                *("sex,,1,M", "sex,,2,F", "age_group,,old,65+", ",{age},unstated,leave_out"),
            ],
        ),
    ],
)
def test_columns_become_rows(tmp_path, text, rules):
    assert cells(census(tmp_path, text, *rules)) == [
        (2020, "F", 0, 64, 3),
        (2020, "F", 65, None, 4),
        (2020, "M", 0, 64, 1001),
        (2020, "M", 65, None, 2),
    ]


def test_two_families_are_matched_by_what_their_headers_mean(tmp_path):
    text = "year,age,pop_male,pop_female,F deaths,M deaths\n2020,0+,100,200,2,1\n"
    reading = census(tmp_path, text, "population,pop_{sex}", "deaths,{sex} deaths")
    assert column(reading, "census_population", "(sex, population, deaths)") == [("M", 100, 1), ("F", 200, 2)]


def test_a_header_can_carry_a_breakdown_and_a_value_can_be_put_together(tmp_path):
    text = "state,county,year,age,setting,WA_MALE,WA_FEMALE,BA_MALE,TOT_MALE,homes\n01,003,2020,0+,rural,1,2,3,4,9\n"
    rules = ["geography,,,g", "area,,,{State}-{County}", "population,{race}_{sex}"]
    files = {**STUDY, "area_population.csv": text}
    reading = reading_of(tmp_path, files, *(f"area_population,,{rule}" for rule in rules))
    found = "(area, _other['race'], sex, population, _other['setting'], _other['homes'])"
    assert column(reading, "area_population", found) == [
        ("01-003", race, sex, people, "rural", None)
        for race, sex, people in [("WA", "M", 1), ("WA", "F", 2), ("BA", "M", 3)]
    ]


@pytest.mark.parametrize(
    ("header", "rules", "phrase"),
    [
        ("year,sex,A0_64,A65ov", ["population,A{age_group}"], "'65ov' is no age_group. Translate it"),
        ("age,sex,2020,2021 (p)", ["population,{year}"], "'2021 (p)' is no year"),
        ("year,age,M,Male", ["population,{sex}"], "both 'M' and 'Male' for one sex"),
        ("year,age,M,M", ["population,{sex}"], "both 'M' and 'M' for one sex"),
        ("year,age,P_M,D_2020", ["population,P_{sex}", "deaths,D_{year}"], "the same names in braces"),
        ("year,age,P_M,P_F", ["population,P_{sexx}"], "has no column sexx"),
        ("year,sex,A1014,A1519", ["population,A{age_from}{age_to}"], "in two ways"),
        ("year,age,P_M,P_F", ["population,Q_{sex}"], "has no column sex, population"),
        ("age,sex,year,2020", ["population,{year}"], "two columns that read as year"),
    ],
)
def test_a_family_that_could_lose_or_double_people_is_refused(tmp_path, header, rules, phrase):
    assert phrase in census(tmp_path, f"{header}\n1,2,3,4\n", *rules).errors[0]


def test_braces_that_name_nothing_are_text(tmp_path):
    text = "{id},service_date,diagnosis_1\n7,2018-01-01,250\n"
    rules = ["physician_claims,,person_id,{id}", "physician_claims,,jurisdiction,,,{north}"]
    reading = reading_of(tmp_path, {"physician_claims.csv": text}, *rules)
    assert column(reading, "physician_claims", "(jurisdiction, person_id)") == [("{north}", "7")]


def test_one_source_feeds_two_columns_and_an_optional_name_is_still_given_up(tmp_path):
    files = {
        "registry.csv": "person_id,sex,birth_date\n1,F,1950-02-03\n",
        "hospital_stays.csv": "person_id,discharge_date,diagnosis_1\n1,2018-01-01,250\n",
    }
    rules = ["registry,,coverage_start,birth_date", "hospital_stays,,admission_date,discharge_date"]
    reading = reading_of(tmp_path, files, *rules)
    assert column(reading, "registry", "(birth_date, coverage_start)") == [(date(1950, 2, 3),) * 2]
    assert column(reading, "hospital_stays", "(admission_date, discharge_date)") == [(date(2018, 1, 1), None)]


def test_a_registry_is_joined_from_people_coverage_and_deaths(tmp_path):
    files = {
        "registry/people.csv": "jurisdiction,person_id,sex,birth_date,death_date\n"
        "n,01,F,1950-03,\nn,01,F,1950-03,\nn,02,M,1960-01-20,\nn,03,M,1970-01-20,\nn,05,F,1940-01-20,2019-01-01\n",
        "registry/coverage_a.csv": "person_id,coverage_start\n1,2016-01-01\n2,2016-01-01\n4,2016-01-01\n5,2016-01-01\n",
        "registry/coverage_b.csv": "person_id,coverage_start\n01,25/12/2018\n",
        "registry/deaths.csv": "person_id,death_date\n02,2019-05-06\n05,2019-02-02\n",
    }
    reading = reading_of(tmp_path, files)
    values = "(jurisdiction, person_id, sex, _birth_date_precision, death_date, coverage_start)"
    assert sorted(column(reading, "registry where _problem is null", values)) == [
        ("n", "01", "F", "month", None, date(2016, 1, 1)),
        ("n", "01", "F", "month", None, date(2018, 12, 25)),
        ("n", "02", "M", None, date(2019, 5, 6), date(2016, 1, 1)),
    ]
    assert dict(column(reading, "registry where _problem is not null", "(person_id, _problem)")) == {
        "03": "no row of coverage",
        "04": "not in the file of people",
        "05": "files disagree on death_date",
    }
    assert not reading.warnings


def test_people_are_joined_within_their_jurisdiction(tmp_path):
    files = {
        "registry/people.csv": "jurisdiction,person_id,sex,birth_date\nn,1,F,1950-01-20\ns,1,M,1960-01-20\n",
        "registry/coverage.csv": "jurisdiction,person_id,coverage_start\ns,1,2016-01-01\nn,1,2017-01-01\n",
    }
    found = column(reading_of(tmp_path, files), "registry", "(jurisdiction, sex, year(coverage_start))")
    assert sorted(found) == [("n", "F", 2017), ("s", "M", 2016)]


@pytest.mark.parametrize(
    ("first", "second", "phrase"),
    [
        (REGISTRY, "person_id,sex,birth_date,since\n", "b.csv has no column coverage_start"),
        ("person_id,coverage_start\n", "person_id,birth_date\n", "has no column sex"),
        ("person_id,coverage_start\n", "number,sex,birth_date\n", "b.csv has no column person_id"),
    ],
)
def test_files_that_do_not_complete_each_other_are_refused(tmp_path, first, second, phrase):
    assert phrase in reading_of(tmp_path, {"registry/a.csv": first, "registry/b.csv": second}).errors[0]


def test_merged_places_are_summed_and_repeated_rows_are_not(tmp_path):
    rows = ["b,2020,F,0,,10,1", "c,2020,F,0,,5,2", "b,2020,M,0,,20,1", "c,2020,M,0,,7,", *["c,2021,F,0,,3,1"] * 2]
    reading = census(tmp_path, CENSUS + "\n".join(rows), "jurisdiction,,c,b")
    assert sorted(column(reading, "census_population", "(jurisdiction, year, sex, population, deaths)")) == [
        ("b", 2020, "F", 15, 3),
        ("b", 2020, "M", 27, None),
        *[("b", 2021, "F", 3, 1)] * 2,
    ]
    uneven = census(tmp_path, CENSUS + "b,2020,F,0,,9,\nc,2020,F,0,64,5,\nc,2020,F,65,,2,\n", "jurisdiction,,c,b")
    assert "translates to 'b' have different age groups" in uneven.errors[0]


def test_a_stray_quotation_mark_is_forgiven_only_in_the_last_notes(tmp_path):
    text = CLAIMS + '1,2018-01-01,250\n\nFootnotes:\n1,"Counts of "paid" claims, by day."\n2,"Provisional."\n'
    assert column(reading_of(tmp_path, {"physician_claims.csv": text}), "physician_claims", "person_id") == ["1"]
    reading = reading_of(tmp_path, {"physician_claims.csv": text + "2,2018-01-01,250\n"})
    assert "stray quotation mark on line 5" in reading.errors[0]


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    population = "geography,area,name,year,race,age,F,M\n" + "".join(
        f"g,{area},Name of {area},2020,{race},{ages},{people},{2 * people}\n"
        for area, each in [("A", 100), ("B", 10), ("C", 1)]
        for race in ("x", "y")
        for ages, people in [("0-64", each), ("65+", each), ("Total", 2 * each)]
    )
    files = {
        **STUDY,
        **NO_CLAIMS,
        "bills.csv": BILLS,
        "area_population.csv": population,
        "registry/people.csv": "person_id,sex,birth_date\n" + "".join(f"{n},F,1950-03-0{n}\n" for n in range(1, 7)),
        "registry/coverage.csv": "person_id,coverage_start\n" + "".join(f"{n},2018-01-01\n" for n in range(1, 6)),
    }
    rules = [f"area_population,,{rule}" for rule in ("population,{sex}", ",age,total,leave_out", "area,,C,B")]
    folder = folder_of(tmp_path_factory.mktemp("reshaped"), files, [*BOTH, *CHOICES, *rules])
    return build(folder, select="+data_quality +claims_cases", variables={"year_start_month": 1, "run_in_years": 0})


def test_a_build_finds_the_one_case_among_the_chosen_rows(built):
    assert built.rows("select person_id from marts.claims_cases where condition = 'diabetes'") == [("3",)]


def test_a_build_accounts_for_every_row_of_the_files(built):
    assert "PASS rows_read_are_used_or_set_aside" in built.log
    query = "select action, sum(rows) from marts.data_quality where input_table = ? and action != 'kept' group by 1"
    for table, total, used in [
        ("physician_claims", 5, 2),
        ("hospital_stays", 5, 1),
        ("registry", 6, 5),
        ("area_population", 36, 24),
    ]:
        assert dict(built.rows(query, table)) == {"read": total, "used": used, "set aside": total - used}


def test_a_build_sums_merged_areas_within_their_breakdowns(built):
    found = built.rows(
        "select area, sex, breakdown, population from staging.stg_area_population where age_from = 65 order by all"
    )
    assert found == [
        (area, sex, {"race": race}, people * times)
        for area, people in [("A", 100), ("B", 11)]
        for sex, times in [("F", 1), ("M", 2)]
        for race in "xy"
    ]
