"""Each stated limit refuses with a message, and odd names and values stay names and values."""

import csv
import gzip
import io

import openpyxl
import pytest

from epimart.reader.base import limits
from input_containers import zipped
from input_forms import Form, save_column_map, save_tables
from input_reading import CLAIMS, assert_same_rows, column, read, write_files
from input_samples import sample_tables, write_study

ROW = "1,2003-01-02,250\n"
ODD = "it's \"é\" {{ 1 + 1 }} {% raw %}'); drop table x; -- $1 ? \\"


def workbook_with(cell):
    stream, workbook = io.BytesIO(), openpyxl.Workbook()
    workbook.active.append(CLAIMS.strip().split(","))
    workbook.active[cell] = "stray"
    workbook.save(stream)
    return stream.getvalue()


REFUSED = {
    "columns": ("csv", lambda: CLAIMS[:-1] + ",x" * 10_000 + "\n", "10,003 columns, over the limit of 10,000"),
    "numbered columns": ("csv", lambda: CLAIMS[:-1] + ",diagnosis_201\n", "diagnosis_201, over the limit of 200"),
    "first line": ("csv", lambda: "x" * 2_000_001, "line 1 is longer than the limit of 2,000,000 bytes"),
    "later line": ("csv", lambda: CLAIMS + ROW * 300 + ROW[:-1] + "0" * 3_000_000 + "\n", "line 302 is longer"),
    "gzip": ("csv.gz", lambda: gzip.compress((CLAIMS + ROW * 200_000).encode()), "unpacks to more than its limit"),
    "zip": ("zip", lambda: zipped({"a.csv": CLAIMS + ROW * 200_000}), "unpacks to 3,400,035 bytes, over its limit"),
    "files in a zip": ("zip", lambda: zipped({f"{n}.csv": "" for n in range(10_001)}), "more than 10,000 files"),
    "workbook": ("xlsx", lambda: zipped({"xl/worksheets/sheet1.xml": " " * 3_000_000}), "over its limit"),
    "cells": ("xlsx", lambda: workbook_with("XFD100000"), "over the limit of 100,000,000 cells"),
    "a full sheet": ("xlsx", lambda: workbook_with("A1048576"), "fills its sheet to the last row"),
}


@pytest.mark.parametrize(("extension", "content", "phrase"), REFUSED.values(), ids=REFUSED)
def test_limit(tmp_path, monkeypatch, extension, content, phrase):
    monkeypatch.setattr(limits, "COMPRESSION_RATIO", 100)
    monkeypatch.setattr(limits, "COMPRESSION_RATIO_FLOOR_BYTES", 10**6)
    (message,) = read(write_files(tmp_path / "input", {f"physician_claims.{extension}": content()})).errors
    assert message.startswith("physician_claims") and phrase in message


def test_a_file_at_the_limits_is_read(tmp_path):
    header = CLAIMS[:-1] + ",diagnosis_200" + "".join(f",x{number}" for number in range(9996))
    reading = read(write_files(tmp_path / "input", {"physician_claims.csv": f"{header}\n{ROW[:-1]},401{',' * 9996}\n"}))
    assert column(reading, "physician_claims", "diagnosis_200") == ["401"]


def test_an_archive_writes_nothing_where_its_names_point(tmp_path):
    folder = write_files(tmp_path / "input", {"physician_claims.zip": zipped({f"{tmp_path}/out.csv": CLAIMS + ROW})})
    assert column(read(folder), "physician_claims", "diagnosis_1") == ["250"]
    assert not list(tmp_path.rglob("out.csv"))


@pytest.mark.parametrize("container", ["csv", "parquet", "xlsx", "dta", "zip"])
def test_odd_paths_and_values(tmp_path, container):
    folder = tmp_path / 'l\'été "2006" [1] {a,b} *? %20 x=1' / "input"
    tables = sample_tables(2, 6, jurisdiction=ODD)
    save_tables(folder, tables, Form(container), stem="O'Brien [é] {{ x }}*")
    write_study(folder)
    reading = read(folder)
    assert_same_rows(reading, tables)
    assert column(reading, "registry", "_file")[0].startswith(f"registry/O'Brien [é] {{{{ x }}}}*.{container}")


def test_odd_text_in_headers_and_the_column_map(tmp_path):
    folder = write_files(tmp_path / "input", {"physician_claims.csv": None})
    with (folder / "physician_claims.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([[ODD, "service_date", "diagnosis_1"], [ODD, "2003'01", "250"]])
    rows = [
        ["physician_claims", "", "person_id", ODD, ODD, ODD + "1", ""],
        ["physician_claims", "", "jurisdiction", "", "", ODD, ""],
        ["physician_claims", "", "service_date", "", "", "", "%Y'%m"],
    ]
    save_column_map(folder, rows)
    found = column(read(folder), "physician_claims", "[person_id, jurisdiction, service_date::text]")
    assert found == [[ODD + "1", ODD, "2003-01-01"]]
