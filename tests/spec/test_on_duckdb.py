import re
from collections import Counter

import pytest

from claims_submissions import write_tables
from harness import PROJECT
from specifications import ALL, OF_RULES, RATES, SETTINGS, check, extract

REFUSED = [one for one in ALL if "error" in one.then]
BUILT = [one for one in ALL if "error" not in one.then]
METHOD = "".join((PROJECT / "docs" / page).read_text(encoding="utf-8") for page in ["claims.md", "case-definitions.md"])


def test_each_decision_has_a_specification():
    tables = re.findall(r"^\|.* Reason \|\n\|[-|]+\n((?:\|.*\n)+)", METHOD, re.MULTILINE)
    decisions = [row.removeprefix("| ") for table in tables for row in table.splitlines()]
    quotes = tuple(quote for one in ALL + OF_RULES for quote in one.quotes)
    assert len(tables) == METHOD.count("| Reason |") > 0
    assert [decision for decision in decisions if not decision.startswith(quotes)] == []


def test_each_specification_quotes_the_method():
    words = " ".join(METHOD.split())
    every = ALL + OF_RULES
    assert [one for one in every if not one.quotes or any(quote not in words for quote in one.quotes)] == []
    assert len({one.name for one in every}) == len(every)


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    folder = write_tables(tmp_path_factory.mktemp("specifications"), extract(BUILT))
    return build(folder, select=f"{RATES} +claims_cases +data_quality", variables=SETTINGS)


@pytest.mark.parametrize("specification", BUILT, ids=repr)
def test_specification(built, specification):
    check(specification, built)


def test_data_quality_has_what_the_specifications_add_up_to(built):
    expected = Counter()
    for one in BUILT:
        for row in one.then.get("data_quality", []):
            expected[row["input_table"], row["check"]] += int(row["rows"])
    found = built.rows('select input_table, "check", "rows" from marts.data_quality')
    assert {(table, name): rows for table, name, rows in found if (table, name) in expected} == expected


@pytest.mark.parametrize("specification", REFUSED, ids=repr)
def test_refusal(build, tmp_path, specification):
    folder = write_tables(tmp_path, extract([specification]))
    check(specification, build(folder, select="+claims_counts", variables={"run_in_years": 0}, check=False))
