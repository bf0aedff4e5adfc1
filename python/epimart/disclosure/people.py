"""The layer of people: population, cases and new cases, and the denominators made from them."""

import numpy as np
from numpy.typing import NDArray

from epimart.disclosure.hypercube import ORIGIN, PARTNER
from epimart.disclosure.layer import Layer
from epimart.disclosure.rows import Integers, Mask, Rows

NEW_CASES, OLD_CASES, NON_CASES, CASES, AT_RISK, POPULATION = range(6)
# What one more person of each kind adds to each of those quantities.
_NEW, _OLD, _NON = np.array([[1, 0, 0, 1, 1, 1], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]])
EFFECTS = np.array([_NEW - _OLD, _OLD - _NON, _NEW - _NON, 0 * _NON, _NON, _OLD, _NEW])
IS_SHARED = np.arange(len(EFFECTS)) >= 3


class People(Layer):
    def __init__(self, rows: Rows, loss: NDArray[np.float64]) -> None:
        super().__init__(rows.grid, EFFECTS, IS_SHARED)
        self.rows = rows
        kinds = [rows.is_prevalence, rows.is_incidence, rows.is_non_case]
        self.denominator = np.select(kinds, [POPULATION, AT_RISK, NON_CASES], CASES)
        self.numerator = np.where(rows.is_prevalence, CASES, NEW_CASES)
        self.own_rows = np.flatnonzero(~rows.is_event)

        self.sensitive = np.zeros_like(self.moved)
        self.sensitive[self.numerators(np.flatnonzero(~rows.is_event & rows.has_small_numerator))] = True
        self.sensitive[self.denominators(np.flatnonzero(rows.has_small_denominator))] = True
        self.sensitive[rows.cells(np.flatnonzero(~rows.is_event & rows.has_small_complement), NON_CASES)] = True
        self.sensitive[rows.cells(np.flatnonzero(rows.has_few_old_cases), OLD_CASES)] = True
        self.primary = self.sensitive.copy()
        self.primary[self.numerators(np.flatnonzero(~rows.is_event & rows.is_primary))] = True
        self.is_positive = np.zeros_like(self.moved)
        self.is_positive[self.numerators(self.own_rows)] = rows.numerator[self.own_rows] > 0

        np.add.at(self.cost, self.denominators(np.arange(len(loss))), loss)
        np.add.at(self.cost, self.numerators(self.own_rows), loss[self.own_rows])
        self.cost[self.hidden()] = 0
        self.cost[:, POPULATION] += self.cost[:, CASES]
        self.cost[:, POPULATION][self.primary[:, POPULATION]] = 0
        self._fill_leaves()
        self.free_moves = self._allowed(spare=0)

    def numerators(self, rows: Integers) -> tuple[Integers | int, ...]:
        return self.rows.cells(rows, self.numerator[rows])

    def denominators(self, rows: Integers) -> tuple[Integers | int, ...]:
        return self.rows.cells(rows, self.denominator[rows])

    def hidden(self) -> Mask:
        """A hidden denominator takes its numerator along, wherever else that appears."""
        hidden = self.primary | self.moved
        hidden[:, CASES] |= hidden[:, POPULATION] & self.is_positive[:, CASES]
        hidden[:, NEW_CASES] |= (hidden[:, CASES] | hidden[:, AT_RISK]) & self.is_positive[:, NEW_CASES]
        return hidden

    def protect_sensitive(self) -> Integers:
        return self.protect(self.sensitive, self.free_moves)

    def make_room(self, event_moves: Integers, needed: Mask) -> list[Integers]:
        """For each event move, one that adds a person to its origin in every condition × quantity `needed`."""
        allowed = self._allowed(spare=1)
        found = []
        for move, need in zip(event_moves, needed, strict=True):
            leaf = move[ORIGIN:PARTNER]
            at_origin = allowed.copy()
            wanted = np.argwhere(need)
            for condition, quantity in wanted:
                at_origin[condition, :, :, *leaf] &= EFFECTS[:, quantity, None] * [1, -1] > 0
            if len(wanted) > 1:
                at_origin[:, ~IS_SHARED, :, *leaf] = False
            found.append(self.search(np.array([[*wanted[0], *leaf]]), allowed, at_origin, always=True))
        return found

    def _fill_leaves(self) -> None:
        rows, value = self.rows, self.value
        finest = np.flatnonzero(rows.is_finest & ~rows.is_event)
        prevalence = finest[rows.is_prevalence[finest]]
        value[self.numerators(finest)], value[self.denominators(finest)] = (
            rows.numerator[finest],
            rows.denominator[finest],
        )
        self.is_present[self.numerators(finest)] = self.is_present[self.denominators(finest)] = True
        self.slot[self.numerators(finest)] = finest
        self.slot[self.denominators(prevalence)] = len(rows.numerator) + prevalence
        value[:, NON_CASES] = value[:, POPULATION] - value[:, CASES]
        value[:, OLD_CASES] = value[:, CASES] - value[:, NEW_CASES]
        self.is_present[:, NON_CASES] = self.is_present[:, CASES]
        self.is_present[:, OLD_CASES] = self.is_present[:, NEW_CASES]

    def _allowed(self, spare: int) -> Mask:
        """Zeros stand, other counts stay above zero, and a group keeps room for its events and `spare` more."""
        rows = self.rows
        events = np.flatnonzero(rows.is_finest & rows.is_event & rows.counts_people & (rows.numerator > 0))
        least = np.ones_like(self.value)
        np.maximum.at(least, self.denominators(events), rows.numerator[events] + spare)
        # Old cases are never shown, so a zero among them is not known.
        least[:, OLD_CASES] = 0
        can_rise = self.value >= np.minimum(least, 1)
        return self.allowed(can_rise, self.value > least, self.value[:, POPULATION], self.is_present[:, POPULATION])
