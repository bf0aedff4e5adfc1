"""What cannot be read with certainty stops with the file, the column, an example and the cure, and the cure works."""

from datetime import date

import pytest

from input_reading import CLAIMS, REGISTRY, column, read, write_files

MAP = "input_table,file,column_name,source_column,source_value,value,format\n"


def claims(*dates):
    return CLAIMS + "".join(f"1,{day},250\n" for day in dates)


def born(*dates):
    return REGISTRY + "".join(f"1,F,{day},2000-01-01\n" for day in dates)


def standard(*rows, header="age_from;age_to;population"):
    return f"standard_population;{header}\n" + "".join(f"own;{row}\n" for row in rows)


def code_sets(*rows):
    return "code_set,code_system,code_from,code_to\n" + "".join(f"own,{row}\n" for row in rows)


# The file; what its message must hold; the cure, as settings or rows of column_map; and a column's values after it.
CURABLE = {
    "day or month first": (
        ("physician_claims.csv", claims("01/02/2003", "03/04/2003")),
        ["column service_date", "'01/02/2003'", "01 February 2003 or 02 January 2003", "date_order"],
        {"date_order": "day_first"},
        ("service_date", [date(2003, 2, 1), date(2003, 4, 3)]),
    ),
    "day or month first, by column": (
        ("physician_claims.csv", claims("01022003", "03042003")),
        ["column service_date", "'01022003'", "column_map"],
        "physician_claims,,service_date,,,,month_first",
        ("service_date", [date(2003, 1, 2), date(2003, 3, 4)]),
    ),
    "year or day first": (
        ("physician_claims.csv", claims("03-04-25", "04-11-13")),
        ["column service_date", "'03-04-25'", "date_order", "year_first"],
        {"date_order": "year_first"},
        ("service_date", [date(2003, 4, 25), date(2004, 11, 13)]),
    ),
    "half converted by a spreadsheet": (
        ("physician_claims.csv", claims("25/03/2003", "2003-01-02 00:00:00", "2003-11-04 00:00:00")),
        ["column service_date", "'25/03/2003'", "'2003-01-02'", "swapped", "column_map"],
        "physician_claims,,service_date,,,,day_first",
        ("service_date", [date(2003, 3, 25), date(2003, 1, 2), date(2003, 11, 4)]),
    ),
    "two-digit birth year": (
        ("registry.csv", born("01APR25", "13APR05")),
        ["column birth_date", "'01apr25'", "two_digit_years_from"],
        {"two_digit_years_from": 1910},
        ("birth_date", [date(1925, 4, 1), date(2005, 4, 13)]),
    ),
    "two-digit birth year in numbers": (
        ("registry.csv", born("25/12/49")),
        ["column birth_date", "'25/12/49'", "two_digit_years_from"],
        {"two_digit_years_from": 1910, "date_order": "day_first"},
        ("birth_date", [date(1949, 12, 25)]),
    ),
    "Excel or SAS days": (
        ("registry.csv", born("10000", "12000")),
        ["column birth_date", "'12000'", "1932 to Excel and 1992 to SAS", "column_map"],
        "registry,,birth_date,,,,sas",
        ("birth_date", [date(1987, 5, 19), date(1992, 11, 8)]),
    ),
    "a year alone": (
        ("registry.csv", born("1950", "1961")),
        ["column birth_date", "'1961'", "format year in column_map"],
        "registry,,birth_date,,,,year",
        ("birth_date", [date(1950, 7, 1), date(1961, 7, 1)]),
    ),
    "a year and month": (
        ("registry.csv", born("195003")),
        ["column birth_date", "'195003'", "%Y%m"],
        "registry,,birth_date,,,,%Y%m",
        ("birth_date", [date(1950, 3, 1)]),
    ),
    "sex as numbers": (
        ("registry.csv", REGISTRY + "1,1,1950-01-01,2000-01-01\n2,2,1950-01-01,2000-01-01\n"),
        ["column sex", "'1', '2'", "column_map"],
        "registry,,sex,,1,M,\nregistry,,sex,,2,F,",
        ("sex", ["M", "F"]),
    ),
    "decimal comma or thousands": (
        ("standard_populations.csv", standard("0;19;1,234", "20;;5,678")),
        ["column population", "'1,234'", "decimal_mark"],
        {"decimal_mark": "comma"},
        ("population", [1.234, 5.678]),
    ),
    "decimal point or thousands": (
        ("standard_populations.csv", standard("0;19;1.234", "20;;567")),
        ["column population", "'1.234'", "decimal_comma in column_map"],
        "standard_populations,,population,,,,decimal_comma",
        ("population", [1234, 567]),
    ),
    "an age label that fits no gap": (
        ("standard_populations.csv", standard("0-4;1", "09-May;1", "20+;1", header="age group;population")),
        ["column age group", "'09-May'", "spreadsheet", "column_map"],
        "standard_populations,,age_group,,09-May,5-19,",
        ("age_to", [4, 19, None]),
    ),
    "an age label in unknown words": (
        ("standard_populations.csv", standard("children;1", "20+;1", header="age;population")),
        ["column age", "'children'", "column_map"],
        "standard_populations,,age_group,,children,0 to 19,",
        ("age_from", [0, 20]),
    ),
    "another code page": (
        ("physician_claims.csv", (CLAIMS[:-1] + ",diagnosis_text\n1,2003-01-01,,diabète sucré\n").encode("cp850")),
        ["line 2", "input_encoding"],
        {"input_encoding": "cp850"},
        ("diagnosis_text", ["diabète sucré"]),
    ),
    "a misspelled column": (
        ("physician_claims.csv", "person_id,servce_dt,diagnosis_1\n1,2003-01-02,250\n"),
        ["no column service_date", "is it 'servce_dt'?", "column_map"],
        "physician_claims,,service_date,servce_dt,,,",
        ("service_date", [date(2003, 1, 2)]),
    ),
}


@pytest.mark.parametrize(("file", "phrases", "cure", "expected"), CURABLE.values(), ids=CURABLE)
def test_message_and_cure(tmp_path, file, phrases, cure, expected):
    name, content = file
    folder = write_files(tmp_path / "input", {name: content})
    (message,) = read(folder).errors
    assert [phrase for phrase in [name, *phrases] if phrase not in message] == [], message
    if isinstance(cure, str):
        (folder / "column_map.csv").write_text(f"{MAP}{cure}\n")
    reading = read(folder, **(cure if isinstance(cure, dict) else {}))
    assert column(reading, name.removesuffix(".csv"), expected[0]) == expected[1]


REFUSED = {
    "both orders in one column": (
        {"physician_claims.csv": claims("25/03/2003", "03/25/2003")},
        ["physician_claims.csv, column service_date", "'25/03/2003'", "'03/25/2003'", "date_order"],
    ),
    "an order for each file": (
        {"physician_claims/a.csv": claims("25/03/2003"), "physician_claims/b.csv": claims("03/26/2003")},
        ["physician_claims/a.csv", "physician_claims/b.csv", "column_map can name one file"],
    ),
    "both decimal marks": (
        {"standard_populations.csv": standard("0;19;1,5", "20;;2.5")},
        ["standard_populations.csv, column population", "'1,5'", "'2.5'"],
    ),
    "a rounded id": (
        {"physician_claims.csv": CLAIMS + "1.23457E+11,2003-01-01,250\n"},
        ["physician_claims.csv, column person_id", "'1.23457E+11'", "as text"],
    ),
    "codes with thousands separators": (
        {"physician_claims.csv": CLAIMS + '1,2003-01-01,"25,000"\n'},
        ["physician_claims.csv, column diagnosis_1", "'25,000'", "as text"],
    ),
    "Shift JIS": (
        {"physician_claims.csv": f"jurisdiction,{CLAIMS}半彫表ゥイ,1,2003-01-01,250\n".encode("cp932")},
        ["physician_claims.csv is neither UTF-8 nor Windows-1252", "input_encoding"],
    ),
    "a total among ages": (
        {"standard_populations.csv": standard("All ages;3", "0-19;1", "20+;2", header="age;population")},
        ["column age", "'All ages'", "twice"],
    ),
    "a total among sexes": (
        {"population_projections.csv": "year,sex,age,population\n2006,Both sexes,0,9\n2006,F,0,5\n"},
        ["population_projections.csv, column sex", "'Both sexes'", "twice"],
    ),
    "an age group where single years belong": (
        {"population_projections.csv": "year,sex,age,population\n2006,F,0-4,9\n"},
        ["population_projections.csv, column age", "'0-4'", "a whole number"],
    ),
    "a listed code that lost its zero": (
        {"code_sets.csv": code_sets("icd9,42,")},
        ["code_sets.csv, column code_from", "'42'", "042"],
    ),
    "listed codes that gained .0": (
        {"code_sets.csv": code_sets("icd9,410,414.0", "icd9,250,")},
        ["code_sets.csv, column code_to", "'414.0'", "Write 414 for"],
    ),
    "a bad number in configuration": (
        {"standard_populations.csv": standard("0;19;many", "20;;2")},
        ["column population", "'many'", "row 1 below the header"],
    ),
    "an empty required cell in configuration": (
        {"standard_populations.csv": standard("0;19;", "20;;2")},
        ["column population is empty in 1 of 2 rows"],
    ),
    "two columns of one name": (
        {"physician_claims.csv": "person_id,Person ID,service_date,diagnosis_1\n"},
        ["physician_claims.csv has two columns that read as person_id"],
    ),
    "an unquoted delimiter": (
        {"physician_claims.csv": claims("2003-01-01") + "2,2003-01-01,250,401\n"},
        ["physician_claims.csv", "line 3", "'401'"],
    ),
    "an unclosed quote": (
        {"physician_claims.csv": CLAIMS + '1,2003-01-01,"250\n2,2003-01-01,401\n'},
        ["physician_claims.csv", "quotation mark on line 2"],
    ),
    "a file cut short": (
        {"physician_claims.csv": claims("2003-01-01") + "2,2003-0"},
        ["physician_claims.csv stops in the middle of line 3"],
    ),
    "an empty file": ({"physician_claims.csv": ""}, ["physician_claims.csv is empty"]),
    "a table in two formats": (
        {"physician_claims.csv": CLAIMS, "physician_claims.tsv": CLAIMS.replace(",", "\t")},
        ["physician_claims is there twice"],
    ),
    "a copied file": (
        {"physician_claims/2003.csv": claims("2003-01-01"), "physician_claims/2003 (1).csv": claims("2003-01-01")},
        ["2003.csv is a copy of physician_claims/2003 (1).csv"],
    ),
    "a Delta table": (
        {"physician_claims/part-0.csv": CLAIMS, "physician_claims/_delta_log/0.json": "{}"},
        ["physician_claims/ is a Delta table"],
    ),
    "a misspelled table": (
        {"physician_claims.csv": None, "physican_claims.csv": CLAIMS},
        ["needs the table physician_claims", "Is physican_claims.csv meant"],
    ),
    "a misspelled table in the map": (
        {"column_map.csv": MAP + "registery,,sex,SEXE,,,\n"},
        ["'registery'", "Did you mean registry?"],
    ),
    "a misspelled column in the map": (
        {"column_map.csv": MAP + "registry,,deth_date,DOD,,,\n"},
        ["'deth_date'", "Did you mean death_date?"],
    ),
    "a mapped column that no file has": (
        {"column_map.csv": MAP + "registry,,death_date,DOD,,,\n"},
        ["takes death_date from 'DOD'", "no file of registry"],
    ),
    "a value mapped twice": (
        {"column_map.csv": MAP + "registry,,sex,,1,M,\nregistry,,sex,,1,F,\n"},
        ["translates '1' in sex in two ways"],
    ),
    **{
        f"a broken {extension} file": (
            {f"physician_claims.{extension}": b"not what the name says"},
            [f"physician_claims.{extension} cannot be"],
        )
        for extension in ("parquet", "xlsx", "sas7bdat", "xpt", "dta", "sav", "zip", "csv.gz")
    },
}


@pytest.mark.parametrize(("files", "phrases"), REFUSED.values(), ids=REFUSED)
def test_refusal(tmp_path, files, phrases):
    message = "\n".join(read(write_files(tmp_path / "input", files)).errors)
    assert [phrase for phrase in phrases if phrase not in message] == [], message


WARNED = {
    "an unknown word for a sex": (
        {"registry.csv": REGISTRY + "1,Fem.,1950-01-01,2000-01-01\n2,M,1950-01-01,2000-01-01\n"},
        ["registry.csv, column sex", "'Fem.'", "read as X", "column_map"],
    ),
    "a death date under another name": (
        {"registry.csv": REGISTRY[:-1] + ",DateOfDeath\n"},
        ["registry.csv has no death_date", "'DateOfDeath'", "column_map"],
    ),
    "a column in only some files": (
        {"registry/a.csv": REGISTRY[:-1] + ",death_date\n", "registry/b.csv": REGISTRY},
        ["registry/b.csv has no death_date"],
    ),
    "a series mapped in part": (
        {
            "physician_claims.csv": "person_id,service_date,DX1,DX2\n",
            "column_map.csv": MAP + "physician_claims,,diagnosis_1,DX1,,,\n",
        },
        ["'DX2'", "diagnosis_*"],
    ),
    "several codes in a cell": (
        {"physician_claims.csv": CLAIMS + "1,2003-01-01,401;250\n"},
        ["column diagnosis_1", "'401;250'", "several codes"],
    ),
    "codes without dots that lost zeros": (
        {"physician_claims.csv": CLAIMS + "1,2003-01-01,25000\n1,2003-01-01,42\n"},
        ["column diagnosis_1", "leading zeros cannot be restored"],
    ),
    "ids of several lengths that lost zeros": (
        {
            "registry.csv": REGISTRY + "01,F,1950-01-01,2000-01-01\n001,F,1950-01-01,2000-01-01\n",
            "physician_claims.csv": claims("2003-01-01"),
        },
        ["physician_claims.csv, column person_id", "cannot be restored"],
    ),
    "a spreadsheet's error for a code": (
        {"physician_claims.csv": CLAIMS + "1,2003-01-01,#REF!\n"},
        ["column diagnosis_1", "'#REF!'", "matches no ICD list"],
    ),
    "a code set in two spellings": (
        {"code_sets.csv": code_sets("icd9,250,") + "Own.,icd10,E11,\n"},
        ["column code_set", "'Own.' and 'own'"],
    ),
    "an impossible date": (
        {"physician_claims.csv": claims("2003-01-01", "2003-02-30")},
        ["column service_date", "1 of 2 rows", "'2003-02-30'", "set aside"],
    ),
    "a jurisdiction in two cases": (
        {"physician_claims.csv": f"jurisdiction,{CLAIMS}ON,1,2003-01-01,250\non,1,2003-01-01,250\n"},
        ["column jurisdiction", "'ON' and 'on'"],
    ),
}


@pytest.mark.parametrize(("files", "phrases"), WARNED.values(), ids=WARNED)
def test_warning(tmp_path, files, phrases):
    reading = read(write_files(tmp_path / "input", files))
    message = "\n".join(reading.warnings)
    assert not reading.errors
    assert [phrase for phrase in phrases if phrase not in message] == [], message


def test_an_open_end_with_two_digits_is_not_1999(tmp_path):
    registry = REGISTRY[:-1] + ",coverage_end\n1,F,1950-01-01,1995-01-01,31DEC99\n2,F,1950-01-01,1995-01-01,30JUN01\n"
    folder = write_files(tmp_path / "input", {"registry.csv": registry})
    (message,) = read(folder, two_digit_years_from=1925).errors
    assert "column coverage_end: '31dec99' could be in 1999" in message
    (folder / "column_map.csv").write_text(MAP + "registry,,coverage_end,,31DEC99,9999-12-31,\n")
    assert column(read(folder, two_digit_years_from=1925), "registry", "coverage_end") == [None, date(2001, 6, 30)]


def test_one_file_settles_the_order_for_the_others(tmp_path):
    files = {"physician_claims/a.csv": claims("01/02/2003"), "physician_claims/b.csv": claims("25/03/2003")}
    reading = read(write_files(tmp_path / "input", files))
    assert column(reading, "physician_claims", "service_date") == [date(2003, 2, 1), date(2003, 3, 25)]
    assert "physician_claims/a.csv: service_date read day first (1 row)" in map(str, reading.remarks)


def test_listed_codes_are_never_changed(tmp_path):
    files = {"code_sets.csv": code_sets("icd9_procedure,84.1,", "ccp,96,", "icd9,250.0,", "icd9,042,")}
    assert column(read(write_files(tmp_path / "input", files)), "code_sets", "code_from") == [
        "84.1",
        "96",
        "250.0",
        "042",
    ]


def test_a_full_row_of_totals_is_no_age_group(tmp_path):
    files = {"standard_populations.csv": standard("0;19;1", "20;;2") + "Total;20;19;3\n"}
    assert column(read(write_files(tmp_path / "input", files)), "standard_populations", "population") == [1, 2]


@pytest.mark.parametrize("title", ["", "Claims\n"])
def test_a_no_break_space_is_a_space(tmp_path, title):
    files = {"physician_claims.csv": f"{title}jurisdiction,{CLAIMS}Region\u00a01,1,2003-01-01,250\n"}
    assert column(read(write_files(tmp_path / "input", files)), "physician_claims", "jurisdiction") == ["Region 1"]
