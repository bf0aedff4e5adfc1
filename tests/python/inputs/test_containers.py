"""An archive obeys every rule that a folder does, and a conversion keeps only what is read."""

import gzip
from datetime import date

import pyarrow.parquet as pq
import pytest

from epimart.inputs.attach import file_rows
from input_containers import as_file, claims_frame, zipped
from input_reading import CLAIMS, column, read, write_files

MAP = "input_table,file,column_name,source_column,source_value,value,format\n"
A, B = as_file(claims_frame(1), "csv"), as_file(claims_frame(1, 1), "csv")


def read_as(container, tmp_path, members, **others):
    if container == "folder":
        files = {f"physician_claims/{name}": content for name, content in members.items()}
    else:
        files = {"physician_claims.zip": zipped(members)}
    return read(write_files(tmp_path / "input", files | others))


@pytest.mark.parametrize("container", ["folder", "zip"])
def test_every_table_file_is_read_once_and_others_are_named(tmp_path, container):
    extensions = ["csv", "csv.gz", "xpt.gz", "parquet.gz", "xlsx.gz", "dta.gz", "sav.gz", "csv.zip"]
    members = {f"{n}.{extension}": as_file(claims_frame(1, n), extension) for n, extension in enumerate(extensions)}
    members |= {
        "deep/er.zip.gz": gzip.compress(zipped({"x.csv.gz": as_file(claims_frame(1, 8), "csv.gz")})),
        "licensed_clinics.csv": as_file(claims_frame(1, 9), "csv"),
        ".hidden.csv": A,
        "README.txt": "Words",
        "late.json": "{}",
    }
    reading = read_as(container, tmp_path, members)
    assert sorted(column(reading, "physician_claims", "person_id")) == [f"p{number}" for number in range(10)]
    (warning,) = reading.warnings
    assert warning.endswith("has files in a format that is not read: late.json.")
    listed = [name for table, name, *_ in file_rows(reading) if table == "physician_claims"]
    assert len(listed) == 10 if container == "folder" else listed == ["physician_claims.zip"]


REFUSED = {
    "two formats": ({"a.csv": A, "a.csv.gz": gzip.compress(A)}, "is there twice, as"),
    "an archive and its folder": ({"x/a.csv": A, "x.zip": zipped({"b.csv": B})}, "is there twice, as"),
    "a copy": ({"a.csv": A, "a (1).csv": A}, "is a copy of"),
    "a copy in another folder": ({"a.csv": A, "backup/a.csv": A}, "is a copy of"),
    "a copy in an archive": ({"a.csv": A, "all.zip": zipped({"a.csv": A, "b.csv": B})}, "is a copy of"),
    "Delta": ({"part-0.csv": A, "_delta_log/0.json": "{}"}, "/ is a Delta table"),
    "Delta further down": ({"t/part-0.csv": A, "t/_delta_log/0.json": "{}"}, "/t/ is a Delta table"),
    "Iceberg": ({"data/a.csv": A, "metadata/v1.metadata.json": "{}"}, "/ is an Iceberg table"),
}


@pytest.mark.parametrize("container", ["folder", "zip"])
@pytest.mark.parametrize(("members", "phrase"), REFUSED.values(), ids=REFUSED)
def test_what_would_double_rows_is_refused(tmp_path, container, members, phrase):
    (message,) = read_as(container, tmp_path, members).errors
    assert phrase in message


@pytest.mark.parametrize("container", ["folder", "zip"])
def test_partitions_give_their_column_and_may_be_alike(tmp_path, container):
    members = {"jurisdiction=BC/a.csv": A, "jurisdiction=ON.zip": zipped({"a.csv": A})}
    assert column(read_as(container, tmp_path, members), "physician_claims", "jurisdiction") == ["BC", "ON"]


def test_the_column_map_reaches_into_an_archive(tmp_path):
    rows = "physician_claims,all.zip/dx*.csv,jurisdiction,,,ON,\nphysician_claims,all.zip/dx2.csv,person_id,PHN,,,\n"
    archive = zipped({"dx1.csv": A, "dx2.csv": B.replace(b"person_id", b"PHN"), "other.csv": "a,b\n"})
    files = {"physician_claims.csv": None, "all.zip": archive, "column_map.csv": MAP + rows}
    reading = read(write_files(tmp_path / "input", files))
    assert column(reading, "physician_claims", "(jurisdiction, person_id)") == [("ON", "p0"), ("ON", "p1")]


@pytest.mark.parametrize("name", ["surveys/health.zip", "surveys.zip"])
def test_a_surveys_files_stay_apart_in_an_archive(tmp_path, name):
    start = "surveys/health/" if name == "surveys.zip" else ""
    archive = zipped({f"{start}a.csv": "age,sex\n30,F\n", f"{start}b.csv": "weight,psu\n2,1\n"})
    reading = read(write_files(tmp_path / "input", {name: archive}))
    found = reading.connection.sql("select survey, columns from epimart_inputs.survey_files").fetchall()
    assert found == [("health", ["age", "sex"]), ("health", ["weight", "psu"])]


@pytest.mark.parametrize("extension", ["csv", "csv.zip", "parquet.zip", "parquet.gz", "xlsx", "xpt.gz", "sav"])
def test_a_conversion_has_only_the_columns_read_and_is_redone_for_others(tmp_path, extension):
    options = {"encoding": "utf-16"} if extension == "csv" else {}
    content = as_file(claims_frame(1, surname="Invented", second="401"), extension, **options)
    folder = write_files(tmp_path / "input", {f"physician_claims.{extension}": content})
    reading = read(folder)
    (kept,) = [path for path in reading.scratch.rglob("*.*") if path.name != "sources.json"]
    assert [str(value) for value in pq.read_table(kept).to_pylist()[0].values()] == ["p0", "2003-01-02", "250"]
    assert reading.ignored["physician_claims"] == ["surname", "second"]
    assert kept.parent.stat().st_mode & 0o077 == 0
    (folder / "column_map.csv").write_text(MAP + "physician_claims,,diagnosis_2,second,,,\n")
    assert column(read(folder), "physician_claims", "diagnosis_2") == ["401"]


def test_a_conversion_that_fails_leaves_no_copy(tmp_path):
    reading = read_as("zip", tmp_path, {"a.csv": CLAIMS + "1,2003-01-02,250,Invented\n"})
    assert reading.errors and {path.name for path in reading.scratch.rglob("*.*")} == {"sources.json"}


@pytest.mark.parametrize("shown_as", ["DTDATE9.", "DATETIME20.", "E8601DN10.", "DTMONYY7."])
def test_a_sas_moment_is_its_day_however_it_is_shown(tmp_path, shown_as):
    # 2 January 2003 is SAS's day 15,707.
    frame = claims_frame(1, service_date=15_707 * 86_400.0 + 80_000, loaded=1.9e9)
    content = as_file(frame, "xpt", variable_format={"service_date": shown_as, "loaded": "DATE9."})
    reading = read(write_files(tmp_path / "input", {"physician_claims.xpt": content}))
    assert column(reading, "physician_claims", "service_date") == [date(2003, 1, 2)]


@pytest.mark.parametrize(
    ("first", "second", "kind"),
    [
        (",diagnosis_2,A,,,", ",diagnosis_2,B,,,", "sources"),
        (",diagnosis_*,DX*,,,", ",diagnosis_2,B,,,", "sources"),
        (",jurisdiction,,,ON,", ",jurisdiction,,,BC,", "values"),
        ("physician*,jurisdiction,,,ON,", "*claims.csv,jurisdiction,,,BC,", "values"),
        (",service_date,,,,day_first", ",service_date,,,,month_first", "formats"),
    ],
)
def test_rows_of_the_column_map_that_contradict_each_other_are_named(tmp_path, first, second, kind):
    rows = [f"physician_claims,{row}" for row in (first, second)]
    files = {"physician_claims.csv": CLAIMS[:-1] + ",A,B,DX2\n", "column_map.csv": MAP + "\n".join(rows)}
    (message,) = read(write_files(tmp_path / "input", files)).errors
    assert f"two {kind}" in message and all(f'"{row.rstrip(",")}"' in message for row in rows)


def test_a_row_for_one_file_outranks_the_tables_and_each_year_may_have_its_own_source(tmp_path):
    rows = [",person_id,PHN,,,", ",person_id,ID,,,", ",jurisdiction,,,ON,", "physician_claims/b.csv,jurisdiction,,,BC,"]
    members = {"a.csv": A.replace(b"person_id", b"PHN"), "b.csv": B.replace(b"person_id", b"ID")}
    column_map = {"column_map.csv": MAP + "".join(f"physician_claims,{row}\n" for row in rows)}
    reading = read_as("folder", tmp_path, members, **column_map)
    assert column(reading, "physician_claims", "(jurisdiction, person_id)") == [("ON", "p0"), ("BC", "p1")]
