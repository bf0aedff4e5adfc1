import pytest

from claims_by_hand import work_out
from claims_histories import FIRST_YEAR, LAST_YEAR, random_extract
from claims_messes import write_messy


@pytest.mark.parametrize(("seed", "month"), [(3, 4), pytest.param(4, 9, marks=pytest.mark.long)])
def test_a_messy_extract_gives_the_tidy_ones_cases_and_counts(build, tmp_path, seed, month):
    extract = random_extract(seed, people=700)
    cases, counts, _ = work_out(extract, month)
    variables = {"year_start_month": month, "first_year": FIRST_YEAR, "last_year": LAST_YEAR, "max_unusable_share": 1}
    folder = write_messy(extract, month, seed, tmp_path)
    built = build(folder, select="+claims_cases +claims_counts +data_quality", variables=variables)

    found = built.rows("select jurisdiction, condition, person_id, case_date, case_source from marts.claims_cases")
    assert set(found) ^ {key + case for key, case in cases.items()} == set()
    found = built.rows(
        "select jurisdiction, condition, year, sex, age_from, case_status, measure, value "
        "from marts.claims_counts where value <> 0"
    )
    assert set(found) ^ {(*key, value) for key, value in counts.items()} == set()
    checks = {check for (check,) in built.rows('select "check" from marts.data_quality')}
    assert checks >= {"cancelled by a reversal", "denied", "further row of a stay: merged"}
    assert checks >= {f"{column}_date known only by its month or year" for column in ("birth", "death")}
