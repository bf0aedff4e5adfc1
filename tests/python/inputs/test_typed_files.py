"""What only workbooks, Parquet and statistical files can hold."""

from datetime import UTC, date, datetime

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest

from epimart.reader.formats import statistical
from input_reading import column, read, write_files

HEADER = ["person_id", "service_date", "diagnosis_1"]


@pytest.fixture
def folder(tmp_path):
    return write_files(tmp_path / "input", {"physician_claims.csv": None})


def save_workbook(path, sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(path)


def test_the_sheet_with_the_table_is_found(folder):
    sheets = {"Notes": [["Read me"], ["Made by", "the ministry"]], "Data": [HEADER, [7, datetime(2003, 1, 2), 42]]}
    save_workbook(folder / "physician_claims.xlsx", sheets)
    assert column(read(folder), "physician_claims", "(person_id, service_date, diagnosis_1)") == [
        ("7", date(2003, 1, 2), "042")
    ]


def test_a_sheet_for_each_year_is_not_cut_to_one(folder):
    save_workbook(folder / "physician_claims.xlsx", {"2003": [HEADER], "2004": [HEADER]})
    (message,) = read(folder).errors
    assert "physician_claims.xlsx has several sheets that could be the table: 2003, 2004" in message


def test_an_id_too_long_for_a_spreadsheet_is_refused(folder):
    save_workbook(folder / "physician_claims.xlsx", {"Data": [HEADER, [1.234567890123456e17, "2003-01-02", "250"]]})
    assert "rounded as a number" in read(folder).errors[0]


def test_age_labels_that_became_real_dates_are_restored(tmp_path):
    folder = write_files(tmp_path / "input", {})
    labels = [0, datetime(2024, 1, 4), datetime(2024, 9, 5), datetime(2014, 10, 1), "15+"]
    rows = [["standard_population", "age group", "population"], *(["own", label, 1] for label in labels)]
    save_workbook(folder / "standard_populations.xlsx", {"Data": rows})
    ages = column(read(folder), "standard_populations", "(age_from, age_to)")
    assert ages == [(0, 0), (1, 4), (5, 9), (10, 14), (15, None)]


def test_a_moment_is_its_day_in_utc_with_a_warning(folder):
    moment = datetime(2003, 1, 2, 23, tzinfo=UTC)
    pq.write_table(pa.table([["1"], [moment], ["250"]], names=HEADER), folder / "physician_claims.parquet")
    reading = read(folder)
    assert column(reading, "physician_claims", "service_date") == [date(2003, 1, 2)]
    assert "'2003-01-02 23:00:00' in UTC" in reading.warnings[0]


def test_spark_partitions_give_their_column(folder):
    table = pa.table([["1", "1"], [date(2003, 1, 2)] * 2, ["250"] * 2, ["ON", "QC"]], names=[*HEADER, "jurisdiction"])
    pq.write_to_dataset(table, folder / "physician_claims.parquet", partition_cols=["jurisdiction"])
    assert column(read(folder), "physician_claims", "jurisdiction") == ["ON", "QC"]


def test_value_labels_say_which_sex_is_which(tmp_path):
    folder = write_files(tmp_path / "input", {"registry.csv": None})
    days = [date(1950, 1, 1)] * 2
    frame = pd.DataFrame({"person_id": ["1", "2"], "sex": [1, 2], "birth_date": days, "coverage_start": days})
    pyreadstat.write_sav(frame, folder / "registry.sav", variable_value_labels={"sex": {1: "Female", 2: "Male"}})
    assert column(read(folder), "registry", "sex") == ["F", "M"]


def test_value_labels_stand_in_only_for_words_that_we_know(tmp_path):
    folder = write_files(tmp_path / "input", {})
    frame = pd.DataFrame({"person_id": [1, 2], "condition": ["diabetes"] * 2, "has_condition": [2, 1]})
    frame["as_of_date"] = "2005-01-01"
    labels = {"person_id": {1: "Ann", 2: "Bob"}, "has_condition": {1: "Yes", 2: "No"}}
    pyreadstat.write_sav(frame, folder / "reference_standard.sav", variable_value_labels=labels)
    reading = read(folder)
    assert column(reading, "reference_standard", "has_condition") == [False, True]
    assert column(reading, "reference_standard", "person_id") == ["1", "2"]


def test_stata_months_are_not_taken_for_days(tmp_path):
    folder = write_files(tmp_path / "input", {"registry.csv": None})
    frame = pd.DataFrame({"person_id": ["1"], "sex": ["F"], "birth_date": [-120.0], "coverage_start": ["2000-01-01"]})
    pyreadstat.write_dta(frame, folder / "registry.dta", variable_format={"birth_date": "%tm"})
    reading = read(folder)
    assert column(reading, "registry", "_problem") == ["unreadable birth_date"]
    assert "'-120 (%tm)'" in reading.warnings[0]


@pytest.mark.parametrize("extension", ["xpt", "dta", "sav"])
@pytest.mark.parametrize("rows", [8, 9])
def test_chunks_lose_and_repeat_no_row(folder, monkeypatch, extension, rows):
    monkeypatch.setattr(statistical, "CHUNK_CELLS", 12)
    ids = [f"p{number}" for number in range(rows)]
    frame = pd.DataFrame({"person_id": ids, "service_date": date(2003, 1, 2), "diagnosis_1": "250"})
    write = getattr(pyreadstat, "write_" + extension.replace("xpt", "xport"))
    write(frame, folder / f"physician_claims.{extension}")
    assert column(read(folder), "physician_claims", "person_id") == ids
