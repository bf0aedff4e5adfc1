"""What both ways of choosing counts to hide do with moves: the changes to a table that a reader cannot rule out."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from epimart.disclosure.counts import Counts
from epimart.disclosure.table import Integers, Mask, Table


def distinct(counts: Counts, rows: sparse.csr_array, changes: sparse.csr_array) -> tuple[Integers, Integers]:
    """Numbers the counts in the order in which they are offered, and gives the first count of each number.

    Counts that always change together, such as one denominator of many rates, have one number.
    """
    mixture = changes @ np.random.default_rng(0).integers(-(2**62), 2**62, changes.shape[1])
    signature = counts.sums @ (rows @ mixture)
    order = np.lexsort((-counts.value, -counts.importance, ~counts.is_wanted))
    in_order, _ = pd.factorize(signature[order])
    number = np.empty_like(in_order)
    number[order] = in_order
    return number, order[np.diff(np.maximum.accumulate(in_order), prepend=-1) > 0]


def is_blocked(moves: sparse.csc_array, room: Integers) -> Mask:
    entries = np.flatnonzero(-moves.data > room[moves.indices])
    return np.bincount(np.searchsorted(moves.indptr, entries, "right") - 1, minlength=moves.shape[1]) > 0


def is_impossible(moves: sparse.csc_array, room: Integers) -> Mask:
    return is_blocked(moves, room) & is_blocked(-moves, room)


def first_possible(counts: sparse.csc_array, forms: list[sparse.csr_array], room: Integers) -> sparse.csc_array:
    """Counts × moves, each move in the first of its forms that is possible."""
    found, left = [], np.arange(forms[0].shape[1])
    for form in forms:
        moves = counts @ form.tocsc()[:, left]
        is_left = is_impossible(moves, room)
        found.append(moves[:, ~is_left])
        left = left[is_left]
    return sparse.hstack(found, format="csc").sorted_indices()


def outcome(frame: pd.DataFrame, table: Table, is_hidden: Mask, moves: sparse.csr_array, number: Integers) -> pa.Table:
    """For each row, what to hide, and the alternative tables that change its counts.

    An alternative's number is listed once for each person or event that it adds to the count, and negated for each that
    it takes away. They are listed on the finest rows, and for denominators only on those of prevalence.
    """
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


def _listed(moves: sparse.csr_array, numbers: Integers, is_listed: Mask) -> pa.ListArray:
    entries = moves[numbers[is_listed]].tocoo()
    times = np.abs(entries.data)
    lengths = np.bincount(np.flatnonzero(is_listed)[entries.row], times, len(numbers))
    signed = np.repeat((entries.col + 1) * np.sign(entries.data), times)
    return pa.ListArray.from_arrays(np.append(0, lengths.cumsum()).astype(np.int32), signed.astype(np.int32))
