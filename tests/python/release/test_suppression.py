import duckdb
import numpy as np
import pyarrow as pa
import pytest

from disclosure_reader import recovered
from disclosure_steps import DEFAULT, SETTINGS, after_primary, after_secondary, primary
from disclosure_tables import AGES, by_hand, hidden, sparse_table
from epimart.demo.rate_tables import random_rates
from epimart.disclosure.audit import audit
from epimart.disclosure.policy import Policy
from epimart.disclosure.years import audit_years
from epimart.errors import EpimartError


@pytest.mark.parametrize("seed", range(24))
def test_no_small_count_of_a_random_sparse_table_can_be_recovered(seed):
    policy = Policy(suppress_below=[6, 6, 10, 3][seed % 4], protect_small_groups=seed % 5 > 0)
    frame, alternatives = after_secondary(primary(sparse_table(seed), policy, pool_children=seed % 3 > 0), policy)
    assert recovered(frame, policy.suppress_below) == []
    for part in ["numerator", "denominator"]:
        assert frame.loc[frame[part] == 0, f"is_{part}_shown"].all()
    result = audit(frame, policy, alternatives)
    assert result.pinned == []
    assert result.cleared_by_alternatives == result.small_counts > 0


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_audit_passes_on_linear_programs_alone(seed):
    result = audit(after_secondary(primary(sparse_table(seed)))[0], DEFAULT)
    assert result.pinned == []
    assert result.cleared_by_programs == result.small_counts > 0


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_after_primary_suppression_alone_the_audit_finds_what_a_reader_does(seed):
    policy = Policy(protect_small_groups=False)
    rates = random_rates(seed, [900, 150], conditions=[(1, 0.3)], events={"mortality": (0.05, 0.05)}, ages=AGES)
    frame = after_primary(primary(rates, policy))
    assert len(audit(frame, policy, stop_after=10_000).pinned) == len(recovered(frame)) > 10


def test_a_failed_audit_stops_the_build_and_names_the_count():
    frame = after_primary(primary(by_hand({"a": [3, 40, 90]})))
    rows = duckdb.from_df(frame).project(
        "*, []::int[] as numerator_alternatives, []::int[] as denominator_alternatives"
    )
    with pytest.raises(
        EpimartError, match=r"(?s)nothing was published.*condition a, year 2000.*age_from 20, age_to 59"
    ):
        audit_years(rows, SETTINGS)


def test_the_audit_takes_no_alternative_on_trust():
    rows = primary(by_hand({"a": [3, 40, 90]}))
    _, alternatives = after_secondary(rows)
    # They would fit, had the counts that they change been hidden.
    assert audit(after_primary(rows), DEFAULT, alternatives).pinned
    everything = pa.array([[1]] * len(rows), pa.list_(pa.int32()))
    forged = pa.table({"numerator_alternatives": everything, "denominator_alternatives": everything})
    assert audit(after_primary(rows), DEFAULT, forged).pinned


def test_the_audit_refuses_totals_that_do_not_add_up():
    frame, _ = after_secondary(primary(by_hand({"a": [3, 40, 90]})))
    frame.loc[frame["is_pooled_age"] & (frame["measure"] == "prevalence"), "numerator"] += 1
    with pytest.raises(EpimartError, match="is not the sum of its parts"):
        audit(frame, DEFAULT)


@pytest.mark.parametrize(
    ("cases", "expected"),
    [
        ([6, 40, 90], []),
        ([0, 40, 90], []),
        ([5, 40, 90], [5, 40]),
        ([2, 3, 90], [2, 3]),
        # Two hidden counts that add up to 2 are both 1, since zeros are shown.
        ([1, 1, 90], [1, 1, 90]),
        # The total goes only when nothing else can.
        ([0, 0, 4], [4, 4]),
        # Three people are not cases.
        ([997, 40, 90], [40, 997]),
    ],
)
def test_as_little_is_hidden_as_can_be(cases, expected):
    frame, _ = after_secondary(primary(by_hand({"a": cases})))
    assert hidden(frame, "prevalence") == expected


def test_one_condition_does_not_give_away_anothers_deaths():
    rates = by_hand({"a": [100, 100, 100], "b": [300, 300, 300]}, deaths={"a": [2, 10, 12], "b": [20, 21, 22]})
    apart, _ = after_secondary(primary(rates), Policy(protect_across_conditions=False))
    assert hidden(apart, "mortality") == [2, 10]
    # b shows that 20 + 30 died, and a that 48 of them were non-cases.
    assert set(apart.loc[[row for _, row in recovered(apart)], "numerator"]) == {2}
    assert audit(apart, DEFAULT).pinned

    together, _ = after_secondary(primary(rates))
    assert len(hidden(together, "mortality")) == 4
    assert recovered(together) == []


def test_conditions_may_differ_in_their_population():
    rates = by_hand({"a": [3, 40, 90], "b": [2, 50, 60]})
    is_b = rates["condition"] == "b"
    rates.loc[is_b, "denominator"] += np.where(rates.loc[is_b, "is_pooled_age"], 21, 7)
    frame, alternatives = after_secondary(primary(rates))
    assert hidden(frame, "prevalence") == [2, 3, 40, 50]
    assert audit(frame, DEFAULT, alternatives).pinned == []


def test_a_table_without_people_hides_nothing():
    frame, alternatives = after_secondary(primary(random_rates(0, [0], ages=AGES)))
    assert frame["is_numerator_shown"].all()
    assert audit(frame, DEFAULT, alternatives).small_counts == 0
