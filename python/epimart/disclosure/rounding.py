"""Further hiding under rounding: the few counts that must go because ranges, taken together, would pin a small one."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from epimart.disclosure.counts import Counts, list_counts
from epimart.disclosure.moves import distinct, first_possible, is_impossible, outcome
from epimart.disclosure.parts import Parts
from epimart.disclosure.policy import Policy
from epimart.disclosure.search import FALL, NO_LONGER_SMALL, PRICE, RISE, ROOM, UNLIMITED, Lists, search
from epimart.disclosure.subgroups import Variants
from epimart.disclosure.table import Integers, Table, matrix


def hide_further(frame: pd.DataFrame, policy: Policy) -> pa.Table:
    """Like `secondary.suppress`, for a reader who knows each shown count only as a range."""
    table = Table(frame)
    parts = Parts(table, policy.protect_across_conditions)
    counts, rows = list_counts(frame, table, policy), parts.rows()
    own, own_from_old = parts.transfers()
    variants = Variants(parts, own)
    number, examples = distinct(counts, rows, variants.placed(own[:, variants.transfer]))
    useful = variants.transfer[: variants.useful]
    transfers, from_old = (variants.placed(moves[:, useful]) for moves in (own, own_from_old))
    limits = _limits(counts, table, policy, number, examples)
    is_sensitive = np.bincount(number, counts.is_sensitive) > 0

    effect = sparse.csc_array(counts.sums[examples] @ rows)
    smallest = effect @ transfers.tocsc()
    # Every sensitive count needs a move that is possible, so that hiding can always make way for one.
    blocked = np.flatnonzero(is_impossible(smallest, limits[:, ROOM]))
    forms = [variants.placed(form, blocked) for form in parts.changes(useful[blocked])]
    possible = first_possible(effect, forms, limits[:, ROOM])
    new_for_old = effect @ (transfers + from_old).tocsc()[:, np.unique(from_old.indices)]
    # A transfer in one subgroup, undone in another, leaves the jurisdiction as it is.
    swaps = smallest[:, own.shape[1] :] - smallest[:, useful[own.shape[1] :]]
    moves = sparse.hstack([smallest, new_for_old, possible, swaps], format="csc")

    steps, is_hidden = search(_lists(moves), _lists(moves.tocsr()), limits, is_sensitive)
    alternative, move, sign = steps.T
    alternatives = moves @ matrix(move, alternative, (moves.shape[1], alternative.max(initial=0) + 1), sign)
    # A jurisdiction's zeros never change. A subgroup's may have to.
    own_counts = slice(2 * table.size)
    can_change = (counts.value[own_counts] > 0) | np.tile(table.is_subgroup, 2)
    is_hidden = (is_hidden[number[own_counts]] & can_change) | ~counts.is_wanted[own_counts]
    return outcome(frame, table, is_hidden, sparse.csr_array(alternatives), number)


def _limits(counts: Counts, table: Table, policy: Policy, number: Integers, examples: Integers) -> Integers:
    """For each distinct count, the tightest limits of those that it stands for."""
    value = counts.value
    least, most = policy.range_of(policy.rounded(value))
    # Nearly every hidden count is small, and a reader will guess as much. At a threshold of 2, that is to know it.
    is_listed = np.tile(table.is_listed, 2)
    is_small = np.pad(is_listed, (0, len(value) - len(is_listed))) & (value > 0) & (value < policy.suppress_below)
    is_small &= policy.suppress_below > 2
    each = {
        ROOM: counts.room,
        FALL: np.where(counts.is_wanted, np.minimum(value - least, counts.room), counts.room),
        RISE: np.select([counts.is_wanted, is_small], [most - value, policy.suppress_below - 1 - value], UNLIMITED),
    }
    limits = np.full((len(examples), 4), UNLIMITED)
    for column, values in each.items():
        np.minimum.at(limits[:, column], number, values)
    # A count costs the rates that it takes with it, a total more than one of its parts, and a subgroup's least.
    totals = 1 * table.has("jurisdiction", "all") + table.has("sex", "all") + table.is_pooled
    prices = 3**totals * np.where(table.is_subgroup, 1, 9)
    limits[:, PRICE] = np.bincount(number[: 2 * table.size], np.tile(prices, 2) * is_listed, len(examples))
    limits[number[is_small], PRICE] = NO_LONGER_SMALL
    return limits


def _lists(moves: sparse.csr_array | sparse.csc_array) -> Lists:
    return moves.indptr.astype(np.int64), moves.indices.astype(np.int64), moves.data.astype(np.int64)
