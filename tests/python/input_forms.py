"""Saves tables as agencies' programs and people do. Nothing here uses the reader."""

import csv
import gzip
import io
import zipfile
from dataclasses import dataclass
from datetime import date, datetime

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat

FRENCH_MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
DATES = {
    "iso": date.isoformat,
    "packed": lambda day: f"{day:%Y%m%d}",
    "sas_date9": lambda day: f"{day:%d%b%Y}".upper(),
    "sas_datetime": lambda day: f"{day:%d%b%Y}:13:45:00".upper(),
    "stata": lambda day: f"{day:%d%b%Y}".lower(),
    "sql_server": lambda day: f"{day} 00:00:00.000",
    "iso_zone": lambda day: f"{day}T23:30:00-05:00",
    "slashes": lambda day: f"{day:%Y/%m/%d}",
    "day_first": lambda day: f"{day:%d/%m/%Y}",
    "day_first_dots": lambda day: f"{day.day}.{day.month}.{day.year}",
    "day_first_packed": lambda day: f"{day:%d%m%Y}",
    "month_first": lambda day: f"{day.month}/{day.day}/{day.year} 12:00:00 AM",
    "english": lambda day: f"{day:%B} {day.day}, {day.year}",
    "french": lambda day: f"{day.day} {FRENCH_MONTHS.split()[day.month - 1]} {day.year}",
    "excel_days": lambda day: str((day - date(1899, 12, 30)).days),
    "sas_days": lambda day: str((day - date(1960, 1, 1)).days),
}
HEADERS = {
    "plain": str,
    "upper": str.upper,
    "spaced": lambda name: f" {name.replace('_', ' ').title()} ",
    "camel": lambda name: name.title().replace("_", ""),
}
AGE_LABELS = {
    "hyphen": ("{}-{}", "{}+"),
    "english": ("{} to {} years", "{} years and over"),
    "french": ("{} à {} ans", "{} ans et plus"),
    "as_dates": ("{}-{}", "{}+"),
}
LABELS_AS_DATES = {"1-4": "04-Jan", "5-9": "09-May", "10-14": "Oct-14"}
TEXT = ("csv", "tsv", "txt", "csv.gz", "tsv.gz", "zip")
TYPED = ("parquet", "xlsx", "xpt", "dta", "sav")
THEIR_NAMES = {
    "person_id": "NAM",
    "sex": "SEXE",
    "birth_date": "DDN",
    "service_date": "SERVDT",
    "diagnosis_1": "DX1",
    "diagnosis_2": "DX2",
    "population": "EFFECTIF",
}


@dataclass(frozen=True)
class Form:
    container: str = "csv"
    encoding: str = "utf-8"
    delimiter: str = ","
    line_end: str = "\n"
    quote_all: bool = False
    padded: bool = False
    titles: bool = False
    blank_rows: bool = False
    footer: bool = False
    headers: str = "plain"
    # A typed container keeps dates, numbers and blanks in its own types unless as_text is set.
    as_text: bool = False
    dates: str = "iso"
    open_end: bool = False
    decimal: str = "."
    thousands: str = ""
    missing: str = ""
    sexes: tuple = ("F", "M")
    yes_no: tuple = ("1", "0")
    age_labels: str | None = None
    lost_zeros: bool = False
    point_zero: bool = False
    in_parts: bool = False
    mapped: bool = False

    @property
    def is_typed(self):
        return self.container in TYPED and not self.as_text


def save_tables(folder, tables, form, stem=None):
    """With a stem, each table is a folder that other forms' files can share. Returns the rows of a column map."""
    column_map = []
    for table, rows in tables.items():
        rows = [_written(table, row, form) for row in rows]
        name = f"{table}/{stem}" if stem and not table.startswith("surveys/") else table
        if form.mapped:
            column_map += _map_rows(table, f"{name}*", rows[0])
            rows = [{THEIR_NAMES.get(column, column): value for column, value in row.items()} for row in rows]
        for suffix, names, own_rows in _files(table, rows, form):
            path = folder / f"{name}{suffix}.{form.container}"
            path.parent.mkdir(parents=True, exist_ok=True)
            _save(path, names, [[row[column] for column in names] for row in own_rows], form)
    return column_map


def save_column_map(folder, rows):
    header = ["input_table", "file", "column_name", "source_column", "source_value", "value", "format"]
    with (folder / "column_map.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([header, *rows])


def _map_rows(table, file, names):
    rows = [[table, file, n, THEIR_NAMES[n], "", "", ""] for n in names if n in THEIR_NAMES and "diagnosis" not in n]
    rows += [[table, file, "diagnosis_*", "DX*", "", "", ""]] if "diagnosis_1" in names else []
    sexes = [[table, file, "sex", "", "2", "F", ""], [table, file, "sex", "", "1", "M", ""]]
    return rows + (sexes if "sex" in names else [])


def _files(table, rows, form):
    """In parts, claims are a file with every column, one with fewer in another order, and a header alone."""
    names = list(rows[0])
    if not form.in_parts or table != "physician_claims":
        return [("", names, rows)]
    second = "DX2" if form.mapped else "diagnosis_2"
    blank = None if form.is_typed else form.missing
    return [
        ("/2000", names, [row for row in rows if row[second] != blank]),
        ("/2001", [name for name in reversed(names) if name != second], [row for row in rows if row[second] == blank]),
        ("/2002", names, []),
    ]


def _written(table, row, form):
    row = dict(row)
    if form.open_end and "coverage_end" in row:
        row["coverage_end"] = row["coverage_end"] or date(9999, 12, 31)
    if form.age_labels and "age_from" in row:
        first, last = row.pop("age_from"), row.pop("age_to")
        label = "<1" if last == 0 else AGE_LABELS[form.age_labels][last is None].format(first, last)
        row["age_group"] = LABELS_AS_DATES.get(label, label) if form.age_labels == "as_dates" else label
    if "sex" in row:
        row["sex"] = (("2", "1") if form.mapped else form.sexes)[row["sex"] == "M"]
    if row.get("diabetes") is not None:
        row["diabetes"] = form.yes_no[not row["diabetes"]]
    # The registry and areas.csv keep their zeros.
    for name, value in row.items():
        is_key = name in ("person_id", "area") and table != "registry"
        if value and (is_key or name in ("diagnosis_1", "diagnosis_2")) and value.isdigit():
            if form.point_zero:
                row[name] = float(value) if form.is_typed else f"{int(value)}.0"
            elif form.lost_zeros and is_key:
                row[name] = int(value) if form.is_typed else str(int(value))
    return row if form.is_typed else {name: _text(name, value, form) for name, value in row.items()}


def _text(name, value, form):
    if value is None:
        return form.missing
    if isinstance(value, date):
        return DATES[form.dates](value)
    if name in ("weight", "population"):
        return f"{value:,}".translate({ord(","): form.thousands, ord("."): form.decimal})
    return str(value)


def _save(path, names, rows, form):
    if form.container in ("xpt", "dta", "sav"):
        return _save_statistical(path, [HEADERS[form.headers](name).strip().replace(" ", "_") for name in names], rows)
    header = [HEADERS[form.headers](name) for name in names]
    if form.padded:
        rows = [[f" {cell}  " if isinstance(cell, str) else cell for cell in row] for row in rows]
    if form.container == "parquet":
        columns = [pa.array([row[n] for row in rows], None if rows else pa.string()) for n in range(len(header))]
        return pq.write_table(pa.table(columns, names=header), path)
    if form.blank_rows:
        rows = [*rows[:2], [], *rows[2:4], [""] * len(header), *rows[4:], []]
    titles = [["Ministère de la Santé"], ["Extract of 3 May 2007, confidential"], []] if form.titles else []
    footer = [[], [f"({len(rows)} rows affected)"], ["Source: synthetic, for tests"]] if form.footer else []
    lines = [*titles, header, *rows, *footer]
    return _save_workbook(path, lines) if form.container == "xlsx" else _save_text(path, lines, form)


def _save_text(path, lines, form):
    stream = io.StringIO()
    delimiter = "\t" if form.container.startswith("tsv") else form.delimiter
    quoting = csv.QUOTE_ALL if form.quote_all else csv.QUOTE_MINIMAL
    csv.writer(stream, delimiter=delimiter, lineterminator=form.line_end, quoting=quoting).writerows(lines)
    content = stream.getvalue().encode(form.encoding)
    if form.container == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("export/data.csv", content)
            archive.writestr("__MACOSX/export/._data.csv", b"\x00\x05")
    else:
        path.write_bytes(gzip.compress(content) if form.container.endswith(".gz") else content)


def _save_workbook(path, lines):
    workbook = openpyxl.Workbook()
    for line in lines:
        workbook.active.append([datetime(c.year, c.month, c.day) if isinstance(c, date) else c for c in line])
    workbook.save(path)


def _save_statistical(path, header, rows):
    frame = pd.DataFrame(rows, columns=header)
    write = {".xpt": pyreadstat.write_xport, ".dta": pyreadstat.write_dta, ".sav": pyreadstat.write_sav}[path.suffix]
    write(frame, path)
