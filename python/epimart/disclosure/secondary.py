"""Secondary suppression: hides more counts until none that primary suppression hid can be worked out.

It treats one year at a time, with all conditions together. Counts are offered for release in order of importance,
totals first, and each is shown unless that would pin a sensitive one down.
"""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from epimart.disclosure.counts import list_counts
from epimart.disclosure.elimination import BITS, MASK, ZERO, eliminate
from epimart.disclosure.moves import distinct, first_possible, is_blocked, outcome
from epimart.disclosure.parts import Parts
from epimart.disclosure.policy import Policy
from epimart.disclosure.table import Table

# A count of 1 can only rise, so a move that alters one is far harder to combine with others.
WEIGHT_OF_ONE = 60


def suppress(frame: pd.DataFrame, policy: Policy) -> pa.Table:
    """For each row of one year, what to hide, and the alternative tables that change its counts."""
    table = Table(frame)
    parts = Parts(table, policy.protect_across_conditions)
    counts, rows, changes = list_counts(frame, table, policy), parts.rows(), parts.changes()

    number, examples = distinct(counts, rows, changes[-1])
    room, is_sensitive = counts.room[examples], np.bincount(number, counts.is_sensitive) > 0
    np.minimum.at(room, number, counts.room)

    moves = first_possible(sparse.csc_array(counts.sums[examples] @ rows), changes, room)
    starts, entries = moves.indptr.astype(np.int64), (moves.indices.astype(np.int64) << BITS) + moves.data + ZERO
    weight = 1 + WEIGHT_OF_ONE // (np.minimum(room, WEIGHT_OF_ONE) + 1) ** 4
    starts, entries = eliminate(starts, entries, room, weight, is_sensitive, counts.is_wanted[examples].sum())
    moves = sparse.csc_array(((entries & MASK) - ZERO, entries >> BITS, starts), shape=moves.shape)
    moves = sparse.csr_array(moves * np.where(is_blocked(moves, room), -1, 1))

    is_hidden = ((np.diff(moves.indptr) > 0) | is_sensitive)[number] | ~counts.is_wanted
    return outcome(frame, table, is_hidden, moves, number)
