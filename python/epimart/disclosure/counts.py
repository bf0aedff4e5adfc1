"""The counts that secondary suppression keeps track of: which to protect, and which matter most to readers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from epimart.disclosure.elimination import LARGEST_CHANGE
from epimart.disclosure.policy import Policy
from epimart.disclosure.table import OLDEST, Integers, Mask, Table

# Many rates share a count of people, so those are offered before any count of events.
EVENTS, NEW_CASES, CASES, POPULATION = range(4)


@dataclass(frozen=True)
class Counts:
    """Every numerator, every denominator, and then the differences that are small or could fall below 0."""

    sums: sparse.csr_array  # counts × the finest rows' numerators and then their denominators
    value: Integers
    room: Integers  # how far a reader would let it fall
    is_sensitive: Mask
    is_wanted: Mask  # to be shown if it can be
    importance: Integers


def list_counts(frame: pd.DataFrame, table: Table, policy: Policy) -> Counts:
    def flagged(*names: str) -> Mask:
        return frame[list(names)].to_numpy(bool).any(axis=1)

    size, own = table.size, np.append(table.numerator, table.denominator)
    rest = table.denominator - table.numerator
    is_tight = table.is_finest & table.counts_people & (rest >= 0) & (rest < 2 * LARGEST_CHANGE)
    with_rest = np.flatnonzero(flagged("has_small_complement") | is_tight)
    with_old = np.flatnonzero(flagged("has_few_old_cases") | (table.is_finest & table.is_incidence))
    whole, part = np.append(size + with_rest, table.prevalence_of(with_old)), np.append(with_rest, with_old)

    # Zeros are shown, so a reader knows that a hidden count is at least 1.
    least = np.minimum(own, 1)
    if policy.protect_small_groups:
        # A numerator that is shown tells the reader that its denominator is not small.
        least[size:][(table.denominator >= policy.suppress_below) & (table.numerator > 0)] = policy.suppress_below
    is_listed = np.tile(table.is_listed, 2)
    least *= is_listed
    is_small, has_small_group = flagged("has_small_numerator", "is_of_small_group"), flagged("has_small_denominator")
    # Rounding blurs a small difference, which then needs nothing hidden for its own sake.
    gives_difference = flagged("has_small_complement", "has_few_old_cases") & (not policy.relies_on_rounding)
    is_primary = (is_small | gives_difference) & (table.numerator > 0)
    is_few = np.append(flagged("has_small_complement")[with_rest], flagged("has_few_old_cases")[with_old])

    sums = sparse.block_diag([table.sums()] * 2, format="csr")
    difference = own[whole] - own[part]
    return Counts(
        sparse.vstack([sums, sums[whole] - sums[part]], format="csr"),
        np.append(own, difference),
        np.append(own - least, difference),
        np.concatenate([is_small, has_small_group, is_few]),
        np.append(np.append(~is_primary, ~has_small_group) & is_listed, np.zeros_like(is_few)),
        np.append(_importance(table), np.zeros_like(difference)),
    )


def _importance(table: Table) -> Integers:
    """Of each numerator and then each denominator. Totals come before their parts."""
    age, condition = table.codes["age"], table.codes["condition"]
    youngest = np.full(condition.max() + 1, OLDEST)
    np.minimum.at(youngest, condition, table.first_age[age])
    # Where few children have a condition, either all ages or the adults must go. All ages is the headline.
    is_all_ages = (table.first_age[age] == youngest[condition]) & (table.last_age[age] == OLDEST)
    level = (
        np.sum([table.has("jurisdiction", "all"), table.has("sex", "all"), table.is_pooled], axis=0) + 2 * is_all_ages
    )
    # Of a headline, the cases' count matters more than the non-cases'.
    level = 2 * level + (is_all_ages & table.has("case_status", "case"))
    # Within a level, one condition at a time and the commonest first hides fewer counts than going by size alone.
    cases = np.bincount(condition, table.numerator * (table.is_prevalence & table.is_finest))
    level = level * len(cases) + cases.argsort(kind="stable").argsort()[condition]
    kinds = [table.is_prevalence, table.is_incidence]
    # Measures hardly affect each other, and it is quicker to finish one before the next.
    numerator = np.select(kinds, [CASES, NEW_CASES], EVENTS - table.codes["measure"])
    return np.append(numerator, np.select(kinds, [POPULATION, NEW_CASES], CASES)) * (level.max() + 1) + np.tile(
        level, 2
    )
