"""Splits a year's counts into parts that do not overlap, and lists the smallest changes that they allow.

The people of a stratum are new cases, old cases or non-cases of each condition, and its events are those of cases or
of non-cases. Every condition splits the same people and the same events, so its parts have the same total.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from epimart.disclosure.table import Integers, Table, matrix


class Parts:
    """A part has the number of its finest row: new cases that of incidence, and old cases that of prevalence.

    Non-cases, having no row, take that of prevalence plus the number of rows.
    """

    def __init__(self, table: Table, link_events: bool) -> None:
        self.table, self.count = table, 2 * table.size
        finest = np.flatnonzero(table.is_finest)
        self.people, self.events = finest[table.is_prevalence[finest]], finest[table.is_event[finest]]
        self.new = finest[table.is_incidence[finest]]

        size, numerator = table.size, table.numerator
        self.value = np.concatenate([numerator, table.denominator - numerator])
        self.value[table.prevalence_of(self.new)] -= numerator[self.new]
        # A zero is shown, so it cannot change. Old cases are not shown as such.
        parts = np.concatenate([finest[numerator[finest] > 0], size + self.people[self.value[size + self.people] > 0]])
        # A subgroup's parts change only with their jurisdiction's, as subgroups.py arranges.
        parts = parts[~table.is_subgroup[parts % size]]
        self.movable = parts

        # A family is one condition's parts of a total, and a group is the families of one total.
        row = parts % size
        is_event = table.is_event[row]
        case, non_case = (table.find(row, case_status=status) for status in ["case", "non_case"])
        is_linked = ~is_event | ((case >= 0) & (non_case >= 0) & link_events)
        family = np.where(is_event, np.where(is_linked, case, row), table.prevalence_of(row))
        # Census figures can leave the conditions with different totals, which then are not linked.
        total = np.where(is_event, numerator[case] + numerator[non_case], table.denominator[family])
        keys = table.stratum(family) * (total.max(initial=0) + 1) + total
        self.group = np.full(self.count, -1)
        self.group[parts] = pd.factorize(np.where(is_linked, keys, -1 - row))[0]
        largest = np.full(size, -1)
        by_value = np.argsort(self.value[parts], kind="stable")
        largest[family[by_value]] = parts[by_value]
        self.largest = np.full(self.count, -1)
        self.largest[parts] = largest[family]

    def rows(self) -> sparse.csr_array:
        """The finest rows' numerators and then their denominators, as sums of parts."""
        table, shape = self.table, (self.table.size, self.count)
        finest = np.flatnonzero(table.is_finest)
        numerators = matrix(finest, finest, shape) + matrix(table.prevalence_of(self.new), self.new, shape)
        with_cases = finest[~(table.is_incidence | table.is_non_case)[finest]]
        with_non_cases = finest[(~table.is_event | table.is_non_case)[finest]]
        denominators = (
            matrix(with_cases, table.prevalence_of(with_cases), (table.size, table.size)) @ numerators
            + matrix(with_non_cases, table.size + table.prevalence_of(with_non_cases), shape)
            + matrix(self.new, self.new, shape)
        )
        return sparse.vstack([numerators, denominators], format="csr")

    def transfers(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Parts × moves. Each part but its family's largest takes one from that, and then each group gains one.

        The second matrix, added to the first, takes a new case from the old ones, which leaves prevalence as it is.
        """
        others, additions = self._others(), self._additions()
        shape, moves = (self.count, len(others)), np.arange(len(others))
        taken = matrix(others, moves, shape) - matrix(self.largest[others], moves, shape)
        transfers = sparse.hstack([taken, additions], format="csr")
        new = np.flatnonzero(np.isin(others, self.new))
        old = self.table.prevalence_of(others[new])
        return transfers, matrix(self.largest[old], new, transfers.shape) - matrix(old, new, transfers.shape)

    def changes(self, chosen: Integers | slice = slice(None)) -> list[sparse.csr_array]:
        """The chosen transfers in several forms, from the least disturbing to one that is always possible."""
        table, square = self.table, (self.count, self.count)
        others, additions = self._others(), self._additions()
        transfers, from_old = self.transfers()
        groups = additions.shape[1]
        joined = matrix(self.group[others], np.arange(len(others)), (groups, transfers.shape[1]))[:, chosen]
        transfers, from_old = transfers[:, chosen], from_old[:, chosen]
        rises = transfers + additions @ joined

        # Where everyone has had the event, one more event takes one more person.
        events = self.events[(table.counts_people & (table.numerator > 0))[self.events]]
        person = table.prevalence_of(events) + table.size * table.is_non_case[events]
        events, person = events[self.group[person] >= 0], person[self.group[person] >= 0]
        is_full = table.numerator[events] == table.denominator[events]
        statuses = matrix(person, events, square, is_full) - matrix(self.largest[person], events, square, is_full)
        newcomers = additions @ (matrix(self.group[person], events, (groups, self.count)) @ rises).sign()
        all_statuses = matrix(person, events, square) - matrix(self.largest[person], events, square)
        return [
            transfers + from_old,
            transfers,
            transfers + statuses @ transfers.maximum(0),
            rises,
            rises + statuses @ rises,
            rises + all_statuses @ rises + newcomers,
        ]

    def _others(self) -> Integers:
        return self.movable[self.largest[self.movable] != self.movable]

    def _additions(self) -> sparse.csr_array:
        """Parts × groups: one more for the largest part of each of the group's families."""
        largest = self.movable[self.largest[self.movable] == self.movable]
        return matrix(largest, self.group[largest], (self.count, self.group.max() + 1))
