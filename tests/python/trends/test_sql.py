"""Which years make a series, and what it is warned of."""

import pandas as pd

from disclosure_steps import run_model

MEASURE = {"condition": "c", "measure": "incidence", "case_status": "all"}
CHANGING = "the total is not of the same jurisdictions in every year"


def series(years, warned=(), run_in=None):
    """From each jurisdiction's years, and (jurisdiction, year, words) of warnings."""
    years = years | {"all": sorted({year for own in years.values() for year in own})}
    rates = pd.DataFrame(
        [(name, year) for name, own in years.items() for year in own], columns=["jurisdiction", "year"]
    )
    labels = {"sex": "F", "age_from": 20, "age_to": None, "age_group": "20+", "per": 1000, "estimate": 5.0, "se": 1.0}
    rates = pd.concat([rates.assign(breakdown=name) for name in ["all", "income"]]).assign(**MEASURE, **labels)
    warnings = pd.DataFrame(
        [row for name, year, words in warned for row in [(name, year, words, None), ("all", year, words, name)]],
        columns=["jurisdiction", "year", "words", "place"],
    ).astype({"jurisdiction": "str", "year": int, "words": "str", "place": "str"})
    warnings = warnings.assign(**MEASURE, is_run_in=False, is_in_demography=warnings["words"] != "partial")
    counts = pd.DataFrame((run_in or {"none": 0}).items(), columns=["jurisdiction", "year"])
    tables = {"int_standardized_rates": rates, "int_rate_warnings": warnings}
    table = run_model("int_trend_rates", claims_counts=counts.assign(condition="c", is_run_in=True), **tables)
    assert len(table) == len(rates) / 2
    return table.set_index(["jurisdiction", "year"]).sort_index()


def warnings(table):
    return table["warning"].dropna().groupby("jurisdiction").unique().map(list).to_dict()


def test_a_partial_year_is_marked_in_its_total_too_and_its_warnings_go_with_it():
    table = series({"a": [1, 2, 3], "b": [1, 2, 3]}, [("a", 3, "partial"), ("a", 3, "thin"), ("b", 2, "gap")])
    assert list(table.index[table["is_partial"]]) == [("a", 3), ("all", 3)]
    assert warnings(table) == {"all": ["gap (b)"], "b": ["gap"]}
    assert table.groupby("jurisdiction")["series"].unique().map(list).to_dict() == {"a": [1], "all": [2], "b": [3]}


def test_a_total_is_warned_when_its_members_change_even_if_their_number_does_not():
    assert warnings(series({"a": [1, 2], "b": [3, 4]})) == {"all": [CHANGING]}
    assert warnings(series({"a": [1, 2, 3], "b": [1, 2]}, [("a", 3, "partial")])) == {}


def test_a_total_has_as_few_earlier_years_as_the_last_of_its_members_to_start():
    table = series({"a": [10], "b": [10], "counted": [10]}, run_in={"a": 2, "b": 7})
    assert table["earlier_years"].dropna().droplevel("year").to_dict() == {"a": 8, "all": 3, "b": 3}
