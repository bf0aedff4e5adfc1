"""A whole build under random rounding, of a synthetic cohort that nobody joins or leaves alive."""

import shutil

import pytest

from claims_submissions import write_tables
from epimart.disclosure.secret import read_or_make
from epimart.errors import EpimartError
from installing_helpers import copy_of, rebuild_release

SETTINGS = {"conditions": ["diabetes"], "year_start_month": 1, "first_year": 2016, "last_year": 2019, "run_in_years": 1}
RANDOM = {"release_policy": "random_rounding"}
DRAWS = "from release.claims_rates order by all"


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    """Of 1,500 people, 615 are cases from 2016, and 2 of those die in 2018."""
    people = [f"{n},{'FM'[n % 2]},{1930 + n % 41}-03-01,2000-01-01,{'2018-06-01' * (n in (0, 2))}" for n in range(1500)]
    tables = {
        "registry": "\n".join(["person_id,sex,birth_date,coverage_start,death_date", *people]),
        "physician_claims": "person_id,service_date,diagnosis_1\n1499,2019-12-01,J45",
        "hospital_stays": "\n".join(
            ["person_id,admission_date,diagnosis_1", *(f"{n},2016-05-01,E11" for n in range(615))]
        ),
    }
    return build(write_tables(tmp_path_factory.mktemp("cohort"), tables), variables=SETTINGS | RANDOM)


def test_only_tens_are_shown_and_rates_made_from_them(built):
    rows = built.frame(
        """select shown.*, mart.numerator as events, mart.denominator as people, mart.ci_lower as exact_lower
        from release.claims_rates as shown join marts.claims_rates as mart
            using (jurisdiction, condition, year, sex, age_group, measure, case_status)"""
    )
    assert rows.loc[rows["events"].between(1, 9), "is_suppressed"].all()
    shown = rows.query("not is_suppressed and events > 0")
    assert (shown["numerator"] > shown["events"]).any() and (shown["numerator"] < shown["events"]).any()
    assert not (shown[["numerator", "denominator"]] % 10).any(axis=None)
    assert (shown["denominator"] - shown["people"]).abs().max() < 10
    assert list(shown["estimate"]) == pytest.approx(list(shown["per"] * shown["numerator"] / shown["denominator"]))
    assert (shown["ci_lower"] != shown["exact_lower"]).all()
    assert not built.rows("from release.claims_standardized_rates where estimate > 0 and rounded_to is null")
    assert "rounded at random to 10" in (built.release / "report.html").read_text(encoding="utf-8")


def test_the_secret_is_private_and_in_nothing_that_is_handed_on(built):
    path = built.folder / "epimart.secret"
    secret = path.read_text().strip()
    assert path.stat().st_mode & 0o077 == 0
    assert str(path) in built.log and secret not in built.log
    for file in [*built.release.rglob("*"), *(built.folder / "target").rglob("*")]:
        assert file.is_dir() or secret.encode() not in file.read_bytes(), file


@pytest.mark.parametrize("keeps_secret", [True, False])
def test_the_draws_follow_the_secret(build, built, tmp_path, keeps_secret):
    if keeps_secret:
        shutil.copy(built.folder / "epimart.secret", tmp_path)
    again = rebuild_release(build, copy_of(built, tmp_path), RANDOM)
    assert (again.rows(DRAWS) == built.rows(DRAWS)) == keeps_secret
    assert ("a new secret" in again.log) != keeps_secret


def test_a_damaged_secret_is_not_replaced(tmp_path):
    (path := tmp_path / "epimart.secret").write_text("")
    with pytest.raises(EpimartError, match=r"epimart\.secret does not hold a secret"):
        read_or_make(path)
    assert path.read_text() == ""


def test_deaths_that_two_years_give_away_draw_a_warning_unless_counts_are_rounded(build, built, tmp_path):
    exact = rebuild_release(build, copy_of(built, tmp_path), {})
    cases = """select numerator from release.claims_rates where jurisdiction = 'all' and sex = 'all' and year > 2017
        and age_from = 20 and age_to is null and measure = 'prevalence' order by year"""
    assert exact.rows(cases) == [(615,), (613,)]
    assert "follow from two years together, since no case comes or goes. Set release_policy: rounding" in exact.log
    assert "follow from two years together" not in built.log
