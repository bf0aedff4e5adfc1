"""One build of both libraries, the specifications of the wider rules, and random definitions on random histories."""

import csv
import re
from collections import Counter

import pandas as pd
import pytest

import specifications
from claims_submissions import write_tables
from epimart.cli import main
from harness import PROJECT
from rules_by_hand import work_out
from rules_histories import random_tables, with_specifications

TABLES = random_tables()
# As release 9be3045 gave them.
HASHES = {
    "asthma": "md5:c4b02d2885c31d0c395fab8232aa2f9b",
    "copd": "md5:5dad3280f5a0a6295b742abbccd9ff42",
    "diabetes": "md5:3bd3203b555ee2b45e66165a9a038bad",
    "diabetes_2024": "md5:1c1b4ae116882f925d9e408cb9026bf6",
    "heart_failure": "md5:acd3341c937d3320a15ca58f26430cdb",
    "hypertension": "md5:9cc21dd6e5442a1074882c687a32864d",
    "ischemic_heart_disease": "md5:3cd6195601c100380f478de4a0921d54",
    "hospitalized_lower_limb_amputation": "md5:164ff9305ef7c8af0826f5d38349658f",
}
# Definitions that are not run. Each is `copd` with one change.
COPD = {"code_set": "copd", "minimum_age": "35", "stays_needed": "1", "claims_needed": "1"}
SAME = {"days_apart": "1", "delay_days": "0", "stay_code_set": "copd", "disease": "lungs", "source": "Ours"}
CHANGES = {
    "days_apart": "30",
    "maximum_age": "60",
    "reference_years": "2",
    "delay_days": "30",
    "claim_kinds": "physician",
    "claims_as_stays": "home_health",
    **dict.fromkeys(["stay_code_set", "claim_code_set", "voiding_code_set", "undoing_code_set"], "asthma"),
}
LIMITS = {
    "only_whole": "yes",
    "only_from_year": "2001",
    "only_to_year": "2001",
    "only_from_age": "40",
    "only_in_jurisdiction": "ON",
    "only_of_types": "M",
    "code_to": None,
}


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    frames, settings = with_specifications(TABLES)
    variants = [COPD | SAME | {"condition": "same"}]
    variants += [COPD | {"condition": f"changed_{name}", name: value} for name, value in CHANGES.items()]
    variants += [COPD | {"condition": f"changed_{name}", "code_set": name} for name in LIMITS]
    variants += [COPD | {"condition": f"changed_drugs_{n}", "code_set": "wide_0", "drugs_needed": n} for n in ("", "1")]
    limited = [{"code_set": name, "code_system": "icd9", "code_from": "496", name: one} for name, one in LIMITS.items()]
    for name, rows in {"case_definitions": variants, "code_sets": limited}.items():
        frames[name] = pd.concat([frames[name], pd.DataFrame(rows)])
    select = "+claims_cases +claims_definitions int_followed_counts int_demography_counts +int_projection_checks"
    return build(write_tables(tmp_path_factory.mktemp("rules"), frames), select=select, variables=settings)


@pytest.fixture(scope="module")
def by_hand():
    return work_out(TABLES)


@pytest.mark.parametrize("specification", specifications.OF_RULES, ids=repr)
def test_specification(built, specification):
    specifications.check(specification, built)


def test_random_definitions_find_the_spells_that_brute_force_does(built, by_hand):
    spells, _ = by_hand
    assert len({spell[1] for spell in spells}) > 0.9 * len(TABLES["case_definitions"])
    assert max(Counter(spell[:3] for spell in spells).values()) > 1
    found = built.rows("""select jurisdiction, condition, person_id, case_date, last_year, case_source
        from intermediate.int_cases join intermediate.int_people using (person_key) where condition like 'random%'""")
    assert sorted(found) == spells
    first = {spell[:3]: spell[3] for spell in reversed(spells)}
    cases = (
        "select jurisdiction, condition, person_id, case_date from marts.claims_cases where condition like 'random%'"
    )
    assert sorted(built.rows(cases)) == sorted((*key, day) for key, day in first.items())


def test_their_prevalent_and_new_cases_are_those_counted_by_hand(built, by_hand):
    found = built.rows("""select jurisdiction, condition, year, measure, sum(value) from marts.claims_counts
        where condition like 'random%' and case_status = 'case' and value > 0 group by all""")
    assert {row[:4]: row[4] for row in found} == by_hand[1]


def test_a_hash_changes_with_the_rule_and_with_nothing_else(built):
    hashes = dict(built.rows("select name, definition_hash from intermediate.int_definition_hashes"))
    assert {name: hashes[name] for name in HASHES} == HASHES
    assert hashes["same"] == HASHES["copd"]
    changed = [value for name, value in hashes.items() if name.startswith("changed")]
    assert len({HASHES["copd"], *changed}) == 1 + len(CHANGES) + len(LIMITS) + 2


def test_a_library_stands_for_its_conditions_and_the_default_stays_seven(built, demo):
    run = "select library, count(*) from staging.stg_case_definitions where is_selected and not is_own group by 1"
    assert dict(built.rows(run)) == {"ccdss": 19, "ccw": 30, None: 1}
    assert {name for (name,) in demo.rows("select condition from marts.claims_definitions")} == set(list(HASHES)[:7])


def test_the_page_shows_each_shipped_rule_as_the_mart_words_it(built):
    page = (PROJECT / "docs" / "libraries.md").read_text(encoding="utf-8")
    shown = dict(re.findall(r"^\| `(\w+)` \| (A person.+) \|$", page, re.MULTILINE))
    assert shown == dict(
        built.rows("""select condition, rule from marts.claims_definitions
            where condition in (select condition from seeds.case_definitions) and source || version || caveats <> ''""")
    )
    assert len(shown) == 50


def test_a_users_rule_is_worded_too(built):
    assert built.rows("from marts.claims_definitions where condition = 'treated'") == [
        (
            "treated",
            "A person is a case after 2 dispensings on different days within 365 days with a drug code "
            "(ATC A10B; NDC 000028215, 50090012304).",
            *[None] * 3,
        )
    ]


def test_only_cases_that_stay_for_life_get_life_tables_and_forecasts(built):
    followed = {name for (name,) in built.rows("select distinct condition from intermediate.int_demography_counts")}
    assert followed >= {"diabetes", "dementia", "rheumatoid_arthritis"}
    assert followed.isdisjoint({"ccw_diabetes", "autism"})
    noted = built.rows("select condition from marts.claims_definitions where caveats like '%no life tables%'")
    assert followed | {name for (name,) in noted} == set(built.frame("from marts.claims_definitions").condition)
    assert "There are no life tables, forecasts or backtests for ccw_acute_myocardial_infarction, ccw_" in built.log


def test_the_log_says_what_is_simplified_or_absent(built):
    assert "Only a person's first infarction is counted. This bears on acute_myocardial_infarction." in built.log
    assert re.search("drug_claims has no usable rows.* for no_dispensings .*definitions of dementia", built.log)


def test_every_dispensing_is_used_or_set_aside(built):
    counted = dict(
        built.rows("""select action, sum(row_count) from intermediate.int_claims_quality
            where input_table = 'drug_claims' group by action""")
    )
    assert (
        counted["read"] == len(with_specifications(TABLES)[0]["drug_claims"]) == counted["used"] + counted["set aside"]
    )


def test_medicares_lists_are_the_published_ones(public_data):
    def rows(path):
        with path.open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    ours = {
        (row["code_set"], row["code_from"], row["only_from_year"])
        for row in rows(PROJECT / "seeds/claims/code_sets.csv")
        if row["code_set"].startswith("ccw_") and row["only_whole"]
    }
    assert ours == {
        (
            f"ccw_{row['condition']}" + "_voiding" * (row["role"] == "exclude_claim"),
            row["icd10cm"],
            "2022" * (row["role"] == "include_later"),
        )
        for row in rows(public_data / "data/case_definitions/ccw30_codes.csv")
    }


@pytest.fixture
def explain(built, capsys):
    def run(*words, status=0):
        assert main(["explain", *words, "--warehouse", str(built.warehouse)]) == status
        printed = capsys.readouterr()
        return [" ".join(line.split()) for line in (printed.err if status else printed.out).splitlines()]

    return run


def test_explain_gives_coverage_and_records_in_order_with_the_chain(explain):
    lines = explain("between")
    assert lines[0] == "between in any_chain_that_fits_counts: sex F, born 1930-05-05."
    assert lines[3] == "dementia: a case since 2003-06-30."
    assert lines[4].startswith("A person aged 65 or over is a case after")
    assert lines[-7:] == [
        "1990-01-01 coverage starts",
        "2003-05-01 claim 290 age 73 counts",
        "2003-05-10 claim 290 age 73 counts, 9 days after the last",
        "2003-05-31 claim 290 age 73 counts, 21 days after the last",
        "2003-06-15 claim 290 age 73 counts, 15 days after the last",
        "2003-06-30 claim 290 age 73 counts, 15 days after the last",
        "2003-06-30 THE RULE IS MET, by 3 claims at least 30 days apart within 730 days: "
        "2003-05-01, 2003-05-31, 2003-06-30",
    ]


@pytest.mark.parametrize(
    ("person", "condition", "line"),
    [
        ("day_29", "dementia", "730 days, and the 3 that count are not spaced as it asks."),
        ("four", "multiple_sclerosis", "730 days, and the 4 that count are too few."),
        ("transfer", "readmitted", "2003-07-01 stay 042 age 51 counts, once for the episode that began on 2003-05-01"),
        ("young", "dementia", "2004-03-31 dispensing 02232043 age 64 does not count: below the minimum age"),
        ("reversed", "dementia", "does not count: cancelled by a reversal"),
        ("same_row", "ccw_stroke_tia", "I63.9 age 51 does not count: voided by another code on the record"),
        ("hospice", "ccw_diabetes", "other claim E11.9 age 51 does not count: this kind of record does not count"),
        ("secondary", "acute_myocardial_infarction", "does not count: the diagnosis is of another type"),
        ("returns", "ccw_diabetes", "ccw_diabetes: a case in 2000 to 2001, 2003 to 2004, first on 2000-05-01."),
        ("returns", "ccw_diabetes", "2002-04-01 THE CASE LAPSES: the rule is not met for 2002"),
        ("undone", "rheumatoid_arthritis", "2003-05-01 THE CASE IS UNDONE, by a second claim for one other diagnosis"),
        ("leaves", "rheumatoid_arthritis", "2003-05-01 NO CASE: not insured from the case date on (730 days later)"),
        ("leaves", "asthma", "asthma: not a case: no record counts."),
    ],
)
def test_explain_says_why(explain, person, condition, line):
    assert any(printed.endswith(line) for printed in explain(person, "--condition", condition))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["7"], "The registry has no 7, but has 0007 in east, 0007 in l'ouest."),
        (["0007", "--jurisdiction", "north"], "The registry has no 0007 in north, but has 0007 in east"),
        (["o'neil"], "has no usable row for o'neil"),
        (["0007", "--condition", "same"], "The last build did not run same."),
    ],
)
def test_explain_refuses_what_the_warehouse_lacks(explain, words, message):
    assert message in explain(*words, status=1)[0]
