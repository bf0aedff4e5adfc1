"""Reads the pages of tests/spec, makes an extract of their rows, and holds a build to their figures."""

import re
from collections import defaultdict
from dataclasses import dataclass

import pandas as pd
import pytest

from harness import PROJECT

SETTINGS = {"max_unusable_share": 1}
RATES = "+claims_rate_ratios"
USUAL_PERSON = {"sex": "F", "birth_date": "1952-05-05", "coverage_start": "1990-01-01"}
SHARED_TABLES = ["case_definitions", "code_sets", "comorbidities"]
RECORDS = {"physician_claims": "service_date", "hospital_stays": "admission_date"}
DATED = RECORDS | {"drug_claims": "dispense_date"}
RATE_KEY = ["jurisdiction", "condition", "year", "sex", "age_group", "measure", "case_status"]


@dataclass
class Specification:
    name: str
    quotes: list
    is_for_spark: bool
    given: dict
    then: dict

    def __repr__(self):
        return self.name

    def placed(self, row):
        return row | {"jurisdiction": " ".join(filter(None, [self.name, row.get("jurisdiction")]))}


def read_table(text):
    header, _, *rows = ([cell.strip() or None for cell in line.split("|")[1:-1]] for line in text.splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def read_specification(section):
    tables = {"Given": {}, "Then": {}}
    for kind, name, table in re.findall(r"^(Given|Then) `(\w+)`:\n\n((?:\|.*\n)+)", section, re.MULTILINE):
        assert name not in tables[kind], section
        tables[kind][name] = read_table(table)
    assert tables["Then"] and section.count("\n\n|") == len(tables["Given"]) + len(tables["Then"]), section
    name = "_".join(re.findall(r"\w+", section.splitlines()[0].lower().replace("'", "")))
    quotes = re.findall(r"^> (.+)", section, re.MULTILINE)
    return Specification(name, quotes, "\nDuckDB only: " not in section, tables["Given"], tables["Then"])


def read_page(page):
    return [read_specification(section) for section in page.read_text(encoding="utf-8").split("\n## ")[1:]]


PAGES = {
    page.stem: read_page(page) for page in sorted((PROJECT / "tests" / "spec").glob("*.md")) if page.stem != "README"
}
# These need the libraries, whose conditions would multiply the rates of all the others.
OF_RULES = PAGES.pop("rules")
ALL = [one for page in PAGES.values() for one in page]


def expanded(row, table):
    row = dict(row)
    copies = int(row.pop("copies", None) or 1)
    if table == "registry":
        ids = [f"{row['person_id']}_{number}" for number in range(copies)] if copies > 1 else [row["person_id"]]
        return [USUAL_PERSON | row | {"person_id": person_id} for person_id in ids]
    if listed := DATED.get(table, "year" if "year" in row else None):
        return [row | {listed: value} for value in row[listed].split(", ")] * copies
    return [row]


def extract(specifications):
    """A frame of text for each input table."""
    added = [row for one in specifications for row in one.given.get("comorbidities", [])]
    comorbidities = [
        *pd.read_csv(PROJECT / "seeds/claims/comorbidities.csv").comorbidity,
        *(row["comorbidity"] for row in added),
    ]
    measures = ["mortality", "gp_visits", "specialist_visits", "hospital_days"]
    measures += [f"hospitalized_{name}" for name in comorbidities]

    tables = defaultdict(list, {table: [] for table in RECORDS})
    for one in specifications:
        own = defaultdict(list)
        for table, rows in one.given.items():
            rows = rows if table in SHARED_TABLES else map(one.placed, rows)
            own[table] = [each for row in rows for each in expanded(row, table)]
        registered = {(row["jurisdiction"], row["person_id"]) for row in own["registry"]}
        recorded = {(row["jurisdiction"], row["person_id"]) for table in DATED for row in own.get(table, [])}
        for jurisdiction, person_id in sorted(recorded - registered):
            own["registry"].append({"jurisdiction": jurisdiction, "person_id": person_id} | USUAL_PERSON)
        # With every measure, so many jurisdictions would make millions of counts.
        named = {row.get("measure", "").replace("deaths", "mortality") for rows in one.then.values() for row in rows}
        own["missing_measures"] += [
            {"jurisdiction": jurisdiction, "measure": measure}
            for jurisdiction in sorted({place for place, _ in registered | recorded})
            for measure in measures
            if measure not in named
        ]
        for table, rows in own.items():
            tables[table] += rows
    empty = {table: ["person_id", day, "diagnosis_1"] for table, day in RECORDS.items()}
    return {table: pd.DataFrame(rows or None, columns=None if rows else empty[table]) for table, rows in tables.items()}


def select(built, columns, table, key):
    where = " and ".join(f"{name}::text = ?" for name in key)
    return built.rows(f"select {', '.join(columns)} from {table} where {where}", *key.values())


def check_cases(built, rows, cases):
    columns = [
        name for name in ("jurisdiction", "condition", "person_id", "case_date", "case_source") if name in rows[0]
    ]
    found = [
        case
        for place, condition in {(row["jurisdiction"], row["condition"]) for row in rows}
        for case in select(
            built, [f"{name}::text" for name in columns], cases, {"jurisdiction": place, "condition": condition}
        )
    ]
    assert sorted(found) == sorted(tuple(row[name] for name in columns) for row in rows if row["case_date"])


def check_count(built, row):
    key = {name: value for name, value in row.items() if value and name != "value"}
    assert select(built, ["sum(value)::text"], "marts.claims_counts", key) == [(row["value"],)], row


def check_rate(built, mart, row):
    key = {"sex": "F"} | {name: value for name, value in row.items() if name in RATE_KEY}
    figures = {name: value for name, value in row.items() if name not in RATE_KEY}
    (found,) = select(built, figures, f"marts.{mart}", key)
    for (name, expected), actual in zip(figures.items(), found, strict=True):
        if expected is None:
            assert actual is None, (name, row)
        elif name in ("note", "warning"):
            assert expected in actual, row
        else:
            decimals = len(expected.partition(".")[2])
            assert actual == pytest.approx(float(expected), abs=0.5 / 10**decimals), (name, row)


def check(specification, built, cases="marts.claims_cases"):
    """All but data_quality, which has no jurisdiction, and so is checked for all specifications together."""
    for table, rows in specification.then.items():
        rows = [{"condition": "diabetes"} | specification.placed(row) for row in rows]
        if table == "claims_cases":
            check_cases(built, rows, cases)
        elif table != "data_quality":
            for row in rows:
                if table == "claims_counts":
                    check_count(built, row)
                elif table in ("log", "error"):
                    assert row["says"] in built.log
                    assert built.returncode == (table == "error")
                else:
                    check_rate(built, table, row)
