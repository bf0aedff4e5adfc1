"""The layer of one measure's events, such as deaths, among cases and non-cases."""

import numpy as np
from numpy.typing import NDArray

from epimart.disclosure.hypercube import DIRECTION, EDITS, ORIGIN, PARTNER
from epimart.disclosure.layer import Alternatives, Layer
from epimart.disclosure.people import CASES, NON_CASES, People
from epimart.disclosure.rows import Integers, Mask

# The quantities are the events of cases and of non-cases.
EFFECTS = np.array([[1, -1], [0, 0], [0, 1], [1, 0]])
IS_SHARED = np.arange(len(EFFECTS)) >= 1


def protect_events(
    people: People, index: Integers, loss: NDArray[np.float64], alternatives: Alternatives, across_conditions: bool
) -> Mask:
    """Returns which of the measure's rows, `index`, have to be hidden. What it cannot move it leaves to `people`."""
    rows = people.rows
    layer = Layer(rows.grid, EFFECTS, IS_SHARED & across_conditions)
    cells = rows.cells(index, rows.is_non_case[index].astype(np.int64))
    np.add.at(layer.cost, cells, loss)

    finest = index[rows.is_finest[index]]
    leaves = rows.cells(finest, rows.is_non_case[finest].astype(np.int64))
    layer.value[leaves], layer.is_present[leaves], layer.slot[leaves] = rows.numerator[finest], True, finest
    is_full = np.zeros_like(layer.is_present)
    is_full[leaves] = rows.counts_people[finest] & (rows.numerator[finest] == rows.denominator[finest])
    common = (layer.value.sum(axis=1), layer.is_present.all(axis=1))
    within_groups = layer.allowed((layer.value > 0) & ~is_full, layer.value > 1, *common)

    is_small = (rows.has_small_numerator | rows.is_of_small_group)[index]
    # A complement is already in doubt if its denominator is.
    has_complement = rows.has_small_complement[index] & ~people.moved[people.denominators(index)]
    sensitive = np.zeros_like(layer.moved)
    sensitive[cells] = is_small | has_complement
    alternatives.add(layer, layer.protect(sensitive, within_groups))
    people.sensitive[people.denominators(index[has_complement & ~layer.moved[cells]])] = True

    # Where a group's only member had the event, the count can rise only if the group grows too.
    sensitive[cells] = is_small
    moves = layer.protect(sensitive, within_groups, layer.allowed(layer.value > 0, layer.value > 1, *common))
    if len(moves):
        edits = moves[:, EDITS:]
        rises = (EFFECTS[edits] * (1 - 2 * moves[:, DIRECTION, None, None]) > 0) & (edits >= 0)[..., None]
        needed = np.zeros((*edits.shape, people.effects.shape[1]), dtype=bool)
        needed[..., [CASES, NON_CASES]] = rises & np.moveaxis(is_full[:, :, *moves[:, ORIGIN:PARTNER].T], 2, 0)
        for number, room in zip(alternatives.add(layer, moves), people.make_room(moves, needed), strict=True):
            alternatives.add(people, room, np.full(len(room), number))
    return layer.moved[cells]
