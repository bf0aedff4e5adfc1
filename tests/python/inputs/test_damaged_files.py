"""A file that was cut short, or has zeros in place of part of it, is refused or else loses nothing."""

from pathlib import Path

import duckdb
import pytest

from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.folder import read_inputs
from epimart.reader.formats import delimited
from epimart.reader.listing import with_members
from epimart.reader.parts.opening import open_parts
from input_containers import as_file, claims_frame, zipped
from input_reading import CLAIMS, column, read, write_files

FIXTURES = Path(__file__).parent / "fixtures"
NAMES = ["person_id", "service_date", "diagnosis_1"]
WRITTEN = {
    "text": ("csv", {}),
    "UTF-16": ("csv", {"encoding": "utf-16"}),
    "gzip": ("csv.gz", {}),
    "zip": ("csv.zip", {}),
    "Parquet": ("parquet", {}),
    "xlsx": ("xlsx", {}),
    "ods": ("ods", {}),
    "transport": ("xpt", {}),
    "gzipped transport": ("xpt.gz", {}),
    "Stata": ("dta", {}),
    "old Stata": ("dta", {"version": 10}),
    "SPSS": ("sav", {}),
    "compressed SPSS": ("sav", {"row_compress": True}),
}
KEPT = {"xls": "xls/claims.xls", "sas7bdat": "sas7bdat/physician_claims.sas7bdat"}


def rows_or_errors(folder, name, content):
    """The file alone is opened, which takes a small part of the time of a whole folder."""
    folder.mkdir()
    (folder / name).write_bytes(content)
    reading = Reading(duckdb.connect(), folder, folder / "converted")
    files = with_members(reading, [InputFile(name, folder / name)])
    parts = open_parts(reading, "physician_claims", files, NAMES, can_be_huge=True)
    return [row for part in parts for row in part.rows(f"from {part.scan}")], reading.errors


@pytest.mark.parametrize("form", [*WRITTEN, *KEPT])
def test_no_cut_and_no_zeros_pass(tmp_path, form):
    extension, options = WRITTEN.get(form, (form, None))
    whole = (FIXTURES / KEPT[form]).read_bytes() if form in KEPT else as_file(claims_frame(300), extension, **options)
    name = f"claims.{extension}"
    expected, errors = rows_or_errors(tmp_path / "whole", name, whole)
    assert not errors and (len(expected) == 300 or form == "sas7bdat")
    refused = 0
    for tenths in (3, 5, 7, 9):
        # Whole records of a transport file, and for text, a place that is not in the last value of a line.
        place = len(whole.rstrip(b"\0")) * tenths // 800 * 80
        if extension == "csv":
            place = whole.index(b"-", place)
        width = min(512, len(whole) // 12)
        faults = {
            "cut": whole[:place],
            "tail": whole[:place].ljust(len(whole), b"\0"),
            "hole": whole[:place] + bytes(width) + whole[place + width :],
        }
        for fault, content in faults.items():
            rows, errors = rows_or_errors(tmp_path / f"{fault}{tenths}", name, content)
            assert all(message.startswith(name) and "input_encoding" not in message for message in errors), errors
            assert errors or rows == expected, (fault, tenths)
            refused += bool(errors)
    assert refused >= 8


@pytest.mark.parametrize("row", ["1,2003-01-02,\0\n", "1\0\0\0\0\0\0\0\0\0,2003-01-02,\0\0\0\0\0\0\0\0\0\0\n"])
def test_zeros_that_pad_a_value_are_no_damage(tmp_path, row):
    reading = read(write_files(tmp_path / "input", {"physician_claims.csv": CLAIMS + row * 3}))
    assert column(reading, "physician_claims", "(person_id, diagnosis_1)") == [("1", None)] * 3


@pytest.mark.parametrize(
    ("end", "phrase"), [("\0" * 5000, "zeros"), ("1,2003-0", "stops in the middle")], ids=["0", "cut"]
)
def test_a_preview_sees_the_end_of_a_large_file(tmp_path, monkeypatch, end, phrase):
    monkeypatch.setattr(delimited, "PREVIEW_BLOCKS", 1)
    folder = write_files(tmp_path / "input", {"physician_claims.csv": CLAIMS + "1,2003-01-02,250\n" * 130_000 + end})
    reading = Reading(duckdb.connect(), folder, tmp_path / "converted", is_preview=True)
    read_inputs(reading)
    assert phrase in reading.errors[0]


def test_a_cut_archive_is_not_taken_for_the_one_inside_it(tmp_path):
    inner = zipped({"a.csv": as_file(claims_frame(2), "csv")})
    whole = zipped({"a.zip": inner, "b.csv": as_file(claims_frame(50, 2), "csv")}, compression=0)
    (message,) = read(write_files(tmp_path / "input", {"physician_claims.zip": whole[:-400]})).errors
    assert "physician_claims.zip cannot be unpacked" in message


def test_an_xls_sheet_is_full_at_row_65536(tmp_path):
    def opened(name):
        return rows_or_errors(tmp_path / name, "claims.xls", (FIXTURES / "xls" / f"{name}.xls").read_bytes())

    assert "fills its sheet to the last row" in opened("full")[1][0]
    assert opened("nearly_full") == ([("p65533", "2003-01-02", "250")], [])
