from collections import Counter

import pytest

from claims_by_hand import COMORBIDITIES, RULES, work_out
from claims_histories import FIRST_YEAR, LAST_YEAR, random_extract, write_extract


@pytest.fixture(scope="module", params=[(1, 4, "csv"), (2, 9, "parquet")], ids=["april", "september"])
def run(request, build, tmp_path_factory):
    seed, month, file_format = request.param
    extract = random_extract(seed, people=900)
    variables = {"year_start_month": month, "first_year": FIRST_YEAR, "last_year": LAST_YEAR, "max_unusable_share": 1}
    folder = write_extract(extract, tmp_path_factory.mktemp("extract"), file_format)
    built = build(folder, select="+claims_cases +claims_counts +data_quality", variables=variables)
    return extract, built, *work_out(extract, month)


def test_cases_are_those_found_by_hand(run):
    _, built, cases, _, _ = run
    found = built.rows("select jurisdiction, condition, person_id, case_date, case_source from marts.claims_cases")
    assert Counter(condition for _, condition, _ in cases).keys() == RULES.keys()
    assert sorted(found) == sorted(key + case for key, case in cases.items())


def test_counts_are_those_made_by_hand(run):
    _, built, _, counts, _ = run
    found = built.rows(
        "select jurisdiction, condition, year, sex, age_from, case_status, measure, value "
        "from marts.claims_counts where value <> 0"
    )
    assert len({key[-1] for key in counts}) == 6 + len(COMORBIDITIES)
    assert sorted(found) == sorted((*key, value) for key, value in counts.items())


def test_every_row_is_used_or_set_aside_for_a_reason(run):
    extract, built, _, _, used = run
    quality = built.frame("from marts.data_quality")
    rows = quality.groupby(["input_table", "action"])["rows"].sum()
    for table, records in extract.items():
        assert rows[table, "read"] == len(records) == rows[table, "used"] + rows[table, "set aside"]
    assert {table: rows[table, "used"] for table in used} == used
    set_aside = quality[quality.action == "set aside"]
    assert set(set_aside["check"]) == {
        "unknown person",
        "before birth",
        "after death",
        "death before birth",
        "not insured",
        "outside the period",
        "conflicting birth dates",
        "coverage ends before it starts",
        "discharge before admission",
    }
    assert set_aside.example_location.str.contains("person_id").all()
