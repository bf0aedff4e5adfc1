"""Hiding and the audit where subgroups add up to their jurisdiction."""

import numpy as np
import pandas as pd
import pytest

from disclosure_reader import recovered
from disclosure_steps import after_rounding, primary
from disclosure_tables import AGES
from epimart.demo.rate_tables import random_rates, with_totals
from epimart.disclosure.audit import audit
from epimart.disclosure.policy import Policy
from epimart.errors import EpimartError

ROUNDING = Policy(suppress_below=8, release_policy="rounding", round_to=5)


def broken_down(cells, breakdowns):
    """From the finest rates of every combination of subgroups, the rows that a release protects together."""
    tables = [with_totals(cells).assign(breakdown="all", subgroup="all", is_listed=True)]
    for breakdown in breakdowns:
        for subgroup, own in cells.groupby(breakdown):
            rates = with_totals(own).query("is_pooled_age or (jurisdiction != 'all' and sex != 'all')")
            tables.append(rates.assign(breakdown=breakdown, subgroup=str(subgroup), is_listed=rates["is_pooled_age"]))
    return primary(pd.concat(tables, ignore_index=True), ROUNDING)


def random_cells(seed):
    sizes = np.exp(np.random.default_rng(seed).uniform(np.log(5), np.log(600), 8)).astype(int)
    events = {"mortality": (0.05, 0.05)}
    rates = random_rates(seed, sizes, conditions=[(1, 0.3), (20, 0.08)], events=events, ages=AGES)
    cells = rates.query("jurisdiction != 'all' and sex != 'all' and not is_pooled_age").drop(columns="is_pooled_age")
    site = cells["jurisdiction"].str[-1].astype(int)
    return cells.assign(
        jurisdiction=np.where(site < 6, "east", "west"),
        region=site % 3,
        income=site % 2,
        minimum_age=cells.groupby("condition")["age_from"].transform("min"),
    )


def three_regions(cases):
    rows = [
        {"region": region, "age_from": age_from, "age_to": age_to, "numerator": count * (age_to is None)}
        for region, count in enumerate(cases)
        for age_from, age_to in [(20, 59), (60, None)]
    ]
    usual = {"jurisdiction": "here", "condition": "a", "year": 2000, "sex": "F", "minimum_age": 20, "per": 100}
    cells = pd.DataFrame(rows).astype({"age_to": "Int64"})
    return cells.assign(**usual, measure="prevalence", case_status="all", denominator=1000)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_linear_program_pins_no_small_count_of_two_breakdowns(seed):
    frame, alternatives = after_rounding(broken_down(random_cells(seed), ["region", "income"]), ROUNDING)
    subgroups = frame.query("breakdown != 'all' and is_listed")
    assert subgroups["numerator"].between(1, 7).sum() > 50
    assert subgroups.query("numerator >= 8")["is_numerator_shown"].mean() > 0.7
    assert recovered(frame, 8, 5, whole_numbers=False) == []
    result = audit(frame, ROUNDING, alternatives)
    assert result.pinned == []
    assert result.cleared_by_alternatives == result.small_counts


def test_a_region_that_its_jurisdiction_gives_away_is_found_and_protected():
    # 40 and 90 are at least 38 and 88, and the jurisdiction's 125 is at most 127, which leaves 1.
    rows = broken_down(three_regions([1, 38, 88]), ["region"])
    bare, alternatives = after_rounding(rows, ROUNDING, further=False)
    assert set(bare.loc[[row for _, row in recovered(bare, 8, 5)], "subgroup"]) == {"0"}
    assert "breakdown region, subgroup 0" in audit(bare, ROUNDING, alternatives).pinned[0]
    protected, _ = after_rounding(rows, ROUNDING)
    assert recovered(protected, 8, 5) == audit(protected, ROUNDING).pinned == []
    assert protected.query("breakdown == 'all'")["is_numerator_shown"].all()


def test_the_audit_refuses_subgroups_that_do_not_add_up():
    frame, _ = after_rounding(broken_down(three_regions([20, 40, 90]), ["region"]), ROUNDING)
    with pytest.raises(EpimartError, match="subgroups do not add up"):
        audit(frame.query("subgroup != '1'").reset_index(drop=True), ROUNDING)
