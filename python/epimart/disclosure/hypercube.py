"""The compiled search for the cheapest way to put a count in doubt.

A move makes one edit, such as "a case more, a non-case fewer", at a leaf of the grid. Along each axis it either makes
the opposite edit at a partner leaf, so that their common totals stand, or has no partner and changes the totals. That
gives a box of up to eight corners. Once every number that a move changes is hidden, the edited table is as good an
explanation of the release as the true one.

An edit that changes the sum of cases and non-cases is shared: every other condition has to make one too.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

# The columns of a move: its target, its direction, its box, and from EDITS on the edit in each condition or -1.
TARGET, DIRECTION, ORIGIN, PARTNER, EDITS = 0, 1, 2, 5, 8
# A total's first few leaves offer nearly all the choice that its others would.
ORIGINS_TRIED = 6


class Search(NamedTuple):
    """Direction 0 makes an edit and direction 1 undoes it."""

    effects: NDArray[np.int64]  # edit × quantity
    is_shared: NDArray[np.bool_]  # edit
    allowed: NDArray[np.bool_]  # condition × edit × direction × leaves
    allowed_at_origin: NDArray[np.bool_]
    cost: NDArray[np.float64]  # condition × quantity × positions; set to 0 as cells are hidden
    moved: NDArray[np.bool_]  # the same shape; set as moves change cells
    members: tuple[NDArray[np.bool_], ...]
    paths: tuple[NDArray[np.int64], ...]


@njit(cache=True, nogil=True, inline="always")
def _price(
    price: NDArray[np.float64], search: Search, c: int, e: int, d: int, box: tuple[int, ...], limit: float, ages: int
) -> float:
    """What the first `ages` ages of the box would hide; infinite if a corner cannot take its edit."""
    j0, s0, a0, j1, s1, a1 = box
    if not search.allowed_at_origin[c, e, d, j0, s0, a0]:
        return np.inf
    for corner in range(1, 8):
        far_j, far_s, far_a = corner & 1, corner >> 1 & 1, corner >> 2
        if (far_j and j0 == j1) or (far_s and s0 == s1) or (far_a and a0 == a1):
            continue
        direction = d ^ far_j ^ far_s ^ far_a
        if not search.allowed[c, e, direction, j1 if far_j else j0, s1 if far_s else s0, a1 if far_a else a0]:
            return np.inf
    paths_j, paths_s, paths_a = search.paths
    total, step_a = 0.0, 0
    while step_a < ages and paths_a[a0, a1, step_a] >= 0 and total < limit:
        step_j = 0
        while paths_j[j0, j1, step_j] >= 0:
            step_s = 0
            while paths_s[s0, s1, step_s] >= 0:
                total += price[c, e, paths_j[j0, j1, step_j], paths_s[s0, s1, step_s], paths_a[a0, a1, step_a]]
                step_s += 1
            step_j += 1
        step_a += 1
    return total


@njit(cache=True, nogil=True)
def find_moves(
    search: Search, price: NDArray[np.float64], targets: NDArray[np.int64], moves: NDArray[np.int64], always: bool
) -> int:
    """Makes the cheapest move for each target that has not moved (or `always`), and returns how many it made."""
    members_j, members_s, members_a = search.members
    conditions, edits, _, leaves_j, leaves_s, leaves_a = search.allowed.shape
    chosen = np.empty(conditions, np.int64)
    count = 0
    for target in range(len(targets)):
        c, q, j, s, a = (
            targets[target, 0],
            targets[target, 1],
            targets[target, 2],
            targets[target, 3],
            targets[target, 4],
        )
        if search.moved[c, q, j, s, a] and not always:
            continue
        best = np.inf
        for edit in range(2 * edits):
            e, d, tried = edit >> 1, edit & 1, 0
            if search.effects[e, q] == 0:
                continue
            for origin in range(leaves_j * leaves_s * leaves_a):
                j0, s0, a0 = origin // (leaves_s * leaves_a), origin // leaves_a % leaves_s, origin % leaves_a
                if not (members_j[j, j0] and members_s[s, s0] and members_a[a, a0]):
                    continue
                if best == 0 or tried == ORIGINS_TRIED:
                    break
                tried += search.allowed_at_origin[c, e, d, j0, s0, a0]
                for partner in range(leaves_j * leaves_s):
                    j1, s1 = partner // leaves_s, partner % leaves_s
                    if (j1 != j0 and members_j[j, j1]) or (s1 != s0 and members_s[s, s1]):
                        continue
                    # The origin's own age is part of every box, so its price is a floor for them all.
                    if _price(price, search, c, e, d, (j0, s0, a0, j1, s1, a0), best, 1) >= best:
                        continue
                    for a1 in range(leaves_a):
                        if a1 != a0 and members_a[a, a1]:
                            continue
                        box = (j0, s0, a0, j1, s1, a1)
                        total = _price(price, search, c, e, d, box, best, price.shape[4])
                        for other in range(conditions):
                            chosen[other] = e if other == c else -1
                            if other == c or not search.is_shared[e] or total >= best:
                                continue
                            least = np.inf
                            for shared in range(edits):
                                if search.is_shared[shared] and least > 0:
                                    added = _price(price, search, other, shared, d, box, least, price.shape[4])
                                    if added < least:
                                        least, chosen[other] = added, shared
                            total += least
                        if total < best:
                            best = total
                            moves[count, TARGET], moves[count, DIRECTION] = target, d
                            for column in range(6):
                                moves[count, ORIGIN + column] = box[column]
                            for other in range(conditions):
                                moves[count, EDITS + other] = chosen[other]
        if best < np.inf:
            _make(search, price, moves[count])
            count += 1
    return count


@njit(cache=True, nogil=True)
def _make(search: Search, price: NDArray[np.float64], move: NDArray[np.int64]) -> None:
    paths_j, paths_s, paths_a = search.paths
    edits, quantities = search.effects.shape
    for c in range(len(move) - EDITS):
        edit = move[EDITS + c]
        if edit < 0:
            continue
        for j in paths_j[move[ORIGIN], move[PARTNER]]:
            for s in paths_s[move[ORIGIN + 1], move[PARTNER + 1]]:
                for a in paths_a[move[ORIGIN + 2], move[PARTNER + 2]]:
                    if j < 0 or s < 0 or a < 0:
                        break
                    for q in range(quantities):
                        if search.effects[edit, q] != 0:
                            search.moved[c, q, j, s, a] = True
                            search.cost[c, q, j, s, a] = 0
                    for e in range(edits):
                        price[c, e, j, s, a] = 0
                        for q in range(quantities):
                            price[c, e, j, s, a] += abs(search.effects[e, q]) * search.cost[c, q, j, s, a]
