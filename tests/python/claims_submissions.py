"""Counts as a site would send them, for tests that start below the people. All are synthetic or published."""

import pandas as pd


def stratum(age_from, age_to, cases, non_cases, **events):
    """Each of `events` is a measure's counts for cases and for non-cases, with None for one that is not supplied."""
    return [
        {"age_from": age_from, "age_to": age_to, "case_status": status, "measure": measure, "value": value}
        for measure, values in ({"population": (cases, non_cases)} | events).items()
        for status, value in zip(["case", "non_case"], values, strict=True)
        if value is not None
    ]


def submission(jurisdiction, condition, rows_by_year, **columns):
    frame = pd.DataFrame([row | {"year": year} for year, rows in rows_by_year.items() for row in rows])
    usual = {
        "jurisdiction": jurisdiction,
        "condition": condition,
        "sex": "F",
        "age_to": frame["age_to"].astype("Int64"),
        "is_run_in": False,
        "minimum_age": frame["age_from"].min(),
        "uses_census": False,
        "year_start_month": 4,
        "definition_hash": "md5:same",
        "measure_hash": None,
        "site_rows": len(frame),
        "format_version": 1,
    }
    return frame.assign(**usual | columns)


def write_tables(folder, tables):
    """Each table is CSV text or a frame."""
    for name, table in tables.items():
        path = folder / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        text = table.to_csv(index=False) if isinstance(table, pd.DataFrame) else table
        path.write_text("".join(f"{line.strip()}\n" for line in text.strip().splitlines()), encoding="utf-8")
    return folder
