"""Large files are left to DuckDB and judged by samples. What the samples miss is never misread."""

import gzip
import json
from datetime import date

import duckdb
import pytest

from epimart.reader.formats import copies, regularity
from epimart.reader.parts import opening
from input_forms import Form, save_tables
from input_reading import CLAIMS, REGISTRY, column, read, write_files
from input_samples import sample_tables, write_study

ROW = "000001,2003-01-02,250\n"


@pytest.fixture(autouse=True)
def small_samples(monkeypatch):
    monkeypatch.setattr(opening, "SAMPLE_ROWS", 100)
    monkeypatch.setattr(regularity, "LARGE_BYTES", 10_000)
    monkeypatch.setattr(regularity, "SAMPLE_BLOCKS", 2)
    monkeypatch.setattr(regularity, "EDGE_BYTES", 1000)


def claims_with(tmp_path, middle="", end="", row=ROW):
    content = (CLAIMS + row * 5000 + middle + row * 5000 + end).encode("cp1252")
    return write_files(tmp_path / "input", {"physician_claims.csv": content})


def scans(reading, query):
    def leaves(node):
        return [leaf for child in node["children"] for leaf in leaves(child)] or [node["extra_info"]]

    return leaves(json.loads(reading.connection.sql(f"explain (format json) {query}").fetchall()[0][1])[0])


@pytest.mark.parametrize("end", ["", "\n\n"])
def test_small_clean_csv_is_not_copied_and_only_needed_columns_are_parsed(tmp_path, end):
    reading = read(claims_with(tmp_path, end=end))
    assert reading.sampled == ["physician_claims.csv"]
    assert {path.name for path in reading.scratch.rglob("*.*")} == {"sources.json"}
    (scan,) = scans(reading, "select diagnosis_1 from epimart_inputs.physician_claims")
    assert (scan["Function"], scan["Projections"]) == ("READ_CSV", "c2")
    assert len(column(reading, "physician_claims", "person_id")) == 10_000


@pytest.mark.parametrize("is_gzipped", [False, True])
def test_large_text_is_parsed_once_until_it_changes(tmp_path, monkeypatch, is_gzipped):
    monkeypatch.setattr(copies, "LARGE_TEXT_BYTES", 100)
    folder = write_files(tmp_path / "input", {"physician_claims.csv": None})
    file = folder / f"physician_claims.csv{'.gz' * is_gzipped}"
    for code in ("250.10", "0401"):
        rows = "".join(f"{person:06},2003-01-02,{code},Smith\n" for person in range(3000))
        content = (CLAIMS.rstrip() + ",surname\n" + rows).encode()
        file.write_bytes(gzip.compress(content) if is_gzipped else content)
        before = file.read_bytes()
        reading = read(folder)
        (scan,) = scans(reading, "select diagnosis_1 from epimart_inputs.physician_claims")
        assert scan["Function"] == "READ_PARQUET"
        assert column(reading, "physician_claims", "(person_id, diagnosis_1)") == [
            (f"{n:06}", code) for n in range(3000)
        ]
        copy = max(reading.scratch.rglob("*.parquet"), key=lambda path: path.stat().st_mtime_ns)
        assert len(duckdb.read_parquet(str(copy)).columns) == 3
        written = copy.stat().st_mtime_ns
        reading.connection.close()
        assert not read(folder).errors and copy.stat().st_mtime_ns == written
        assert file.read_bytes() == before


def test_filters_reach_clean_parquet(tmp_path):
    folder = write_files(tmp_path / "input", {"physician_claims.csv": None})
    duckdb.sql(
        "select 'p' || range as person_id, date '2003-01-01' + range::integer as service_date, "
        "(250 + range % 9)::text as diagnosis_1, if(range % 2 = 0, 'gp', 'other') as provider_type from range(1000)"
    ).write_parquet(str(folder / "physician_claims.parquet"))
    where = "diagnosis_1 = '250' and service_date > date '2004-01-01' and provider_type = 'gp'"
    (scan,) = scans(read(folder), f"select person_id from epimart_inputs.physician_claims where {where}")
    assert scan["Projections"] == "person_id"
    assert all(name in str(scan["Filters"]) for name in ("diagnosis_1", "service_date", "provider_type"))


def test_a_footer_is_seen(tmp_path):
    reading = read(claims_with(tmp_path, end="\n(1000 rows affected)\n"))
    assert column(reading, "physician_claims", "_problem") == [None] * 10_000


def test_a_date_in_another_order_beyond_the_sample_is_set_aside(tmp_path):
    reading = read(claims_with(tmp_path, middle="000002,01/02/2003,250\n"))
    assert column(reading, "physician_claims", "_problem")[5000] == "unreadable service_date"


def test_the_order_is_decided_from_all_rows(tmp_path):
    reading = read(claims_with(tmp_path, middle="000002,25/02/2003,250\n", row="000001,01/02/2003,250\n"))
    assert set(column(reading, "physician_claims", "service_date")) == {date(2003, 2, 1), date(2003, 2, 25)}


@pytest.mark.parametrize(("middle", "code"), [("000002,2003-01-02,é\n", "é"), ("000002,2003-01-02\n", None)])
def test_a_fault_between_samples_is_mended(tmp_path, middle, code):
    assert column(read(claims_with(tmp_path, middle=middle)), "physician_claims", "diagnosis_1")[5000] == code


@pytest.mark.parametrize(
    ("middle", "phrase"),
    [
        ("000002,2003-01-02,250,401\n", "has more cells on line 5002"),
        ('000002,2003-01-02,"250\n', "has a quotation mark on line 5002"),
        ("000002,2003" + "\0" * 66 + "-01-02,250\n", "line 5002 has zeros"),
    ],
    ids=["cells", "quote", "zeros"],
)
def test_a_broken_line_between_samples_is_named(tmp_path, middle, phrase):
    (message,) = read(claims_with(tmp_path, middle=middle)).errors
    assert message.startswith("physician_claims.csv") and phrase in message


def test_quoted_delimiters_and_a_blank_line_between_samples_need_no_conversion(tmp_path):
    reading = read(claims_with(tmp_path, middle='"0,2",2003-01-02,250\n\n'))
    assert reading.sampled and len(column(reading, "physician_claims", "person_id")) == 10_001


def test_each_yearly_parquet_file_is_mended_by_itself(tmp_path):
    folder = write_files(
        tmp_path / "input", {"physician_claims/x": None, "registry.csv": REGISTRY + "007,F,1950-01-01,2000-01-01\n"}
    )
    for year, person in ((2003, "007"), (2004, "7"), (2005, "7.0")):
        rows = f"select '{person}' as person_id, date '{year}-01-01' as service_date, '250' as diagnosis_1"
        duckdb.sql(f"{rows} from range(200)").write_parquet(str(folder / "physician_claims" / f"{year}.parquet"))
    assert column(read(folder), "physician_claims", "person_id") == ["007"] * 600


def test_a_conversion_is_kept_until_its_file_changes(tmp_path):
    folder = write_files(tmp_path / "input", {"physician_claims.csv": "Title\n" + CLAIMS + ROW})
    (converted,) = read(folder).scratch.rglob("*.parquet")
    written = converted.stat().st_mtime_ns
    assert list(read(folder).scratch.rglob("*.parquet")) == [converted]
    assert converted.stat().st_mtime_ns == written
    (folder / "physician_claims.csv").write_text("Title\n" + CLAIMS + ROW.replace("250", "401"))
    assert column(read(folder), "physician_claims", "diagnosis_1") == ["401"]


@pytest.mark.parametrize("container", ["csv", "parquet"])
def test_no_view_needs_more_than_a_scan(tmp_path, container):
    tables = sample_tables(1)
    save_tables(tmp_path / "input", tables, Form(container, sexes=("Femme", "Homme"), padded=True, open_end=True))
    write_study(tmp_path / "input")
    reading = read(tmp_path / "input")
    for table in ("registry", "physician_claims", "hospital_stays"):
        assert len(scans(reading, f"select * from epimart_inputs.{table}")) == 1


def test_shards_are_one_scan_whose_sample_draws_on_each(tmp_path):
    folder = write_files(tmp_path / "input", {"physician_claims/x": None})
    for number, day in enumerate(["2003-01-02", "02JAN2003", "2/1/2003", "25/1/2003"]):
        rows = duckdb.sql(f"select '1' as person_id, '{day}' as service_date, '250' as diagnosis_1 from range(200)")
        rows.write_parquet(str(folder / "physician_claims" / f"part-{number}.parquet"))
    reading = read(folder)
    assert len(scans(reading, "select * from epimart_inputs.physician_claims")) == 1
    assert set(column(reading, "physician_claims", "(_file, service_date)")) == {
        (f"physician_claims/part-{number}.parquet", date(2003, 1, day)) for number, day in enumerate([2, 2, 2, 25])
    }
