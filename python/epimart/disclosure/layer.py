"""A set of quantities on the grid that edits change together, and the moves made on them."""

import numpy as np
import pyarrow as pa

from epimart.disclosure.grid import Grid
from epimart.disclosure.hypercube import DIRECTION, EDITS, ORIGIN, PARTNER, Search, find_moves
from epimart.disclosure.rows import Integers, Mask

SEX_AXIS = 3


class Layer:
    """Arrays are condition × quantity × jurisdiction × sex × age, over all positions or over leaves."""

    def __init__(self, grid: Grid, effects: Integers, is_shared: Mask) -> None:
        self.grid, self.effects, self.is_shared = grid, effects, is_shared
        stem = (grid.conditions, effects.shape[1])
        self.cost = np.zeros(stem + grid.shape)
        self.moved = np.zeros(stem + grid.shape, dtype=bool)
        self.value = np.zeros(stem + grid.leaf_shape, dtype=np.int64)
        self.is_present = np.zeros(stem + grid.leaf_shape, dtype=bool)
        # Where a change is listed in the result: a row's number, or for its denominator that plus the number of rows.
        self.slot = np.full(stem + grid.leaf_shape, -1)

    def allowed(self, can_rise: Mask, can_fall: Mask, total: Integers, has_total: Mask) -> Mask:
        """Where each edit can be made, and where undone. `total` is what the conditions have in common."""
        # What has no rows is unknown, and so is free. A sex without rows is known to be empty.
        is_free = ~self.is_present.any(axis=SEX_AXIS, keepdims=True)
        can = {1: can_rise | is_free, -1: can_fall | is_free}
        allowed = np.ones((self.grid.conditions, len(self.effects), 2, *self.grid.leaf_shape), dtype=bool)
        for edit, quantity in zip(*np.nonzero(self.effects), strict=True):
            allowed[:, edit, 0] &= can[self.effects[edit, quantity]][:, quantity]
            allowed[:, edit, 1] &= can[-self.effects[edit, quantity]][:, quantity]
        # Census figures can leave the conditions with different totals. There, one may change without the others.
        disagree = (has_total & (total < np.where(has_total, total, 0).max(axis=0))).any(axis=0)
        allowed[:, ~self.effects.any(axis=1)] &= disagree
        return allowed

    def protect(self, sensitive: Mask, allowed: Mask, allowed_at_origin: Mask | None = None) -> Integers:
        """Moves the sensitive cells, totals first, since their moves also serve the leaves under them."""
        targets = np.argwhere(sensitive & ~self.moved)
        totals = (targets[:, 2:] >= self.grid.leaf_shape).sum(axis=1)
        return self.search(targets[np.argsort(-totals, kind="stable")], allowed, allowed_at_origin)

    def search(
        self, targets: Integers, allowed: Mask, allowed_at_origin: Mask | None = None, always: bool = False
    ) -> Integers:
        moves = np.empty((len(targets), EDITS + self.grid.conditions), dtype=np.int64)
        if len(targets) == 0:
            return moves
        at_origin = allowed if allowed_at_origin is None else allowed_at_origin
        members = tuple(axis.members for axis in self.grid.axes)
        paths = tuple(axis.paths for axis in self.grid.axes)
        search = Search(self.effects, self.is_shared, allowed, at_origin, self.cost, self.moved, members, paths)
        price = np.ascontiguousarray(np.einsum("eq,cq...->ce...", np.abs(self.effects), self.cost))
        return moves[: find_moves(search, price, np.ascontiguousarray(targets), moves, always)]


class Alternatives:
    """Collects moves as numbered tables that the audit can try."""

    def __init__(self) -> None:
        self.count = 0
        self.slots = [np.empty(0, dtype=np.int64)]
        self.numbers = [np.empty(0, dtype=np.int64)]

    def add(self, layer: Layer, moves: Integers, numbers: Integers | None = None) -> Integers:
        """Pass the `numbers` of earlier moves to join them."""
        if numbers is None:
            numbers = self.count + 1 + np.arange(len(moves))
            self.count += len(moves)
        effects = np.where(moves[:, EDITS:, None] >= 0, layer.effects[moves[:, EDITS:]], 0)
        move, condition, quantity = np.nonzero(effects)
        signed = numbers[move] * effects[move, condition, quantity] * (1 - 2 * moves[move, DIRECTION])
        origin, partner = moves[move, ORIGIN:PARTNER], moves[move, PARTNER:EDITS]
        for corner in np.ndindex(2, 2, 2):
            is_far = np.array(corner, dtype=bool)
            slot = layer.slot[condition, quantity, *np.where(is_far, partner, origin).T]
            listed = (slot >= 0) & (origin != partner)[:, is_far].all(axis=1)
            self.slots.append(slot[listed])
            self.numbers.append(signed[listed] * (-1) ** sum(corner))
        return numbers

    def by_slot(self, slots: int) -> pa.ListArray:
        slot = np.concatenate(self.slots)
        offsets = np.append(0, np.cumsum(np.bincount(slot, minlength=slots)))
        numbers = np.concatenate(self.numbers)[np.argsort(slot, kind="stable")]
        return pa.ListArray.from_arrays(offsets.astype(np.int32), numbers.astype(np.int32))
