"""Secondary suppression: hides more counts until none that primary suppression hid can be worked out.

It treats one year at a time, with all conditions together. Counts are offered for release in order of importance,
totals first, and each is shown unless that would pin a sensitive one down.
"""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from epimart.disclosure.counts import Counts, list_counts
from epimart.disclosure.elimination import BITS, MASK, ZERO, eliminate
from epimart.disclosure.parts import Parts
from epimart.disclosure.policy import Policy
from epimart.disclosure.table import Integers, Mask, Table

# A count of 1 can only rise, so a move that alters one is far harder to combine with others.
WEIGHT_OF_ONE = 60


def suppress(frame: pd.DataFrame, policy: Policy) -> pa.Table:
    """For each row of one year, what to hide, and the alternative tables that change its counts.

    An alternative's number is listed once for each person or event that it adds to the count, and negated for each that
    it takes away. They are listed on the finest rows, and for denominators only on those of prevalence.
    """
    table = Table(frame)
    parts = Parts(table, policy.protect_across_conditions)
    counts, rows, changes = list_counts(frame, table, policy), parts.rows(), parts.changes()

    # Counts that always change together, such as one denominator of many rates, are treated as one.
    mixture = changes[-1] @ np.random.default_rng(0).integers(-(2**62), 2**62, changes[-1].shape[1])
    number, examples = _distinct(counts.sums @ (rows @ mixture), counts)
    room, is_sensitive = counts.room[examples], np.bincount(number, counts.is_sensitive) > 0
    np.minimum.at(room, number, counts.room)

    moves = _first_possible(sparse.csc_array(counts.sums[examples] @ rows), changes, room)
    starts, entries = moves.indptr.astype(np.int64), (moves.indices.astype(np.int64) << BITS) + moves.data + ZERO
    weight = 1 + WEIGHT_OF_ONE // (np.minimum(room, WEIGHT_OF_ONE) + 1) ** 4
    starts, entries = eliminate(starts, entries, room, weight, is_sensitive, counts.is_wanted[examples].sum())
    moves = sparse.csc_array(((entries & MASK) - ZERO, entries >> BITS, starts), shape=moves.shape)
    moves = sparse.csr_array(moves * np.where(_is_blocked(moves, room), -1, 1))

    is_hidden = ((np.diff(moves.indptr) > 0) | is_sensitive)[number] | ~counts.is_wanted
    numerators, denominators = slice(table.size), slice(table.size, 2 * table.size)
    return pa.table(
        {
            "row_id": frame["row_id"].to_numpy(np.int64),
            "is_numerator_hidden": is_hidden[numerators],
            "is_denominator_hidden": is_hidden[denominators],
            "numerator_alternatives": _listed(moves, number[numerators], table.is_finest),
            "denominator_alternatives": _listed(moves, number[denominators], table.is_finest & table.is_prevalence),
        }
    )


def _distinct(signature: Integers, counts: Counts) -> tuple[Integers, Integers]:
    """Numbers the counts in the order in which they are offered, and gives the first count of each number."""
    order = np.lexsort((-counts.value, -counts.importance, ~counts.is_wanted))
    in_order, _ = pd.factorize(signature[order])
    number = np.empty_like(in_order)
    number[order] = in_order
    return number, order[np.diff(np.maximum.accumulate(in_order), prepend=-1) > 0]


def _is_blocked(moves: sparse.csc_array, room: Integers) -> Mask:
    entries = np.flatnonzero(-moves.data > room[moves.indices])
    return np.bincount(np.searchsorted(moves.indptr, entries, "right") - 1, minlength=moves.shape[1]) > 0


def _first_possible(counts: sparse.csc_array, forms: list[sparse.csr_array], room: Integers) -> sparse.csc_array:
    """Counts × moves, each move in the first of its forms that is possible."""
    found, left = [], np.arange(forms[0].shape[1])
    for form in forms:
        moves = counts @ form.tocsc()[:, left]
        is_blocked = _is_blocked(moves, room) & _is_blocked(-moves, room)
        found.append(moves[:, ~is_blocked])
        left = left[is_blocked]
    return sparse.hstack(found, format="csc").sorted_indices()


def _listed(moves: sparse.csr_array, numbers: Integers, is_listed: Mask) -> pa.ListArray:
    entries = moves[numbers[is_listed]].tocoo()
    times = np.abs(entries.data)
    lengths = np.bincount(np.flatnonzero(is_listed)[entries.row], times, len(numbers))
    signed = np.repeat((entries.col + 1) * np.sign(entries.data), times)
    return pa.ListArray.from_arrays(np.append(0, lengths.cumsum()).astype(np.int32), signed.astype(np.int32))
