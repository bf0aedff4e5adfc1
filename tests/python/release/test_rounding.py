"""Further hiding and the audit, where each shown count is a range."""

import numpy as np
import pytest

from disclosure_reader import recovered
from disclosure_steps import after_rounding, primary
from disclosure_tables import AGES, by_hand, hidden, sparse_table
from epimart.demo.rate_tables import random_rates
from epimart.disclosure.audit import audit
from epimart.disclosure.policy import Policy

ROUNDING = Policy(suppress_below=8, release_policy="rounding", round_to=5)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_linear_program_pins_no_small_count_of_a_sparse_table(seed):
    threshold, step = [(8, 5), (8, 5), (11, 10), (3, 2)][seed % 4]
    policy = Policy(threshold, protect_small_groups=seed % 5 > 0, release_policy="rounding", round_to=step)
    frame, alternatives = after_rounding(primary(sparse_table(seed), policy, pool_children=seed % 3 > 0), policy)
    assert recovered(frame, threshold, step, whole_numbers=False) == []
    for part in ["numerator", "denominator"]:
        assert frame.loc[frame[part] == 0, f"is_{part}_shown"].all()
        assert not frame.loc[frame[part].between(1, threshold - 1), f"is_{part}_shown"].any()
    result = audit(frame, policy, alternatives)
    assert result.cleared_by_alternatives == result.small_counts > 0


def test_without_further_hiding_the_program_and_the_audit_both_pin_counts():
    # Each condition alone leaves doubt. But b's 20 and 30 deaths are at most 22 and 32, and a's 55 at least 53.
    rates = by_hand({"a": [100] * 3, "b": [300] * 3}, deaths={"a": [1, 10, 10], "b": [22, 20, 20]}, of=54)
    rows = primary(rates, ROUNDING)
    bare, alternatives = after_rounding(rows, ROUNDING, further=False)
    assert set(bare.loc[[row for _, row in recovered(bare, 8, 5, whole_numbers=False)], "numerator"]) == {1}
    assert audit(bare, ROUNDING, alternatives).pinned
    protected, _ = after_rounding(rows, ROUNDING)
    assert recovered(protected, 8, 5, whole_numbers=False) == audit(protected, ROUNDING).pinned == []
    assert len(hidden(protected, "mortality")) == 2


@pytest.mark.parametrize(
    ("cases", "expected"),
    [
        ([8, 40, 90], []),
        ([3, 40, 90], [3]),
        # Rounding blurs the three who are not cases.
        ([997, 40, 90], []),
        # 40 and 90 are at least 38 and 88, and 125 is at most 127, which leaves 1.
        ([1, 38, 88], [1, 38]),
        # 40 and 90 are at most 42 and 92, and 140 at least 138, which leaves from 4 to 7.
        ([7, 42, 92], [7]),
    ],
)
def test_a_count_is_hidden_only_where_the_ranges_leave_no_doubt(cases, expected):
    frame, _ = after_rounding(primary(by_hand({"a": cases}), ROUNDING), ROUNDING)
    assert len(hidden(frame, "prevalence")) == len(expected)
    assert recovered(frame, 8, 5) == []


def test_a_reader_who_takes_hidden_counts_to_be_small_pins_none():
    # 100 is at least 98 and 90 at most 92, so a count that is under 7 would be 6.
    policy = Policy(suppress_below=7, release_policy="rounding", round_to=5)
    rates = by_hand({"a": [6, 0, 92]})
    assert hidden(after_rounding(primary(rates, policy), policy)[0], "prevalence") != [6]


def test_the_audit_takes_a_count_that_was_not_rounded_as_exact():
    frame, alternatives = after_rounding(primary(by_hand({"a": [3, 41, 92]}), ROUNDING), ROUNDING)
    assert audit(frame, ROUNDING, alternatives).pinned == []
    assert audit(frame.assign(shown_numerator=frame["numerator"]), ROUNDING, alternatives).pinned


@pytest.mark.parametrize(("threshold", "step"), [(8, 5), (1, 5), (3, 10), (11, 10), (6, 1)])
def test_a_range_holds_just_the_counts_that_are_shown_alike(threshold, step):
    policy, counts = Policy(threshold, round_to=step), np.array([0, *range(threshold, 200)])
    shown = policy.rounded(counts)
    for value in np.unique(shown)[:-1]:
        alike = counts[shown == value]
        assert policy.range_of(value) == (alike.min(), alike.max())


def test_a_table_without_people_hides_nothing():
    frame, alternatives = after_rounding(primary(random_rates(0, [0], ages=AGES), ROUNDING), ROUNDING)
    assert frame["is_numerator_shown"].all()
    assert audit(frame, ROUNDING, alternatives).small_counts == 0
