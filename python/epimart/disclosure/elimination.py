"""The compiled core of secondary suppression: Gaussian elimination that keeps its solutions possible.

A move is a change to the table that alters no count shown so far. It is possible if it, or its opposite, takes no
count below what a reader knows. Showing a count replaces the moves that alter it by combinations that do not. If that
would leave a sensitive count with no possible move, the count is hidden instead.

A move is an array of entries in order of count. An entry packs the count's number and its change.
"""

import numpy as np
from numpy.typing import NDArray

from epimart.compiler import compiled

Integers = NDArray[np.int64]
BITS, MASK, ZERO = 8, 255, 128
# A move that alters a count by more than this is given up.
LARGEST_CHANGE = 8
# How many of the best moves are tried as partners. More hide no less.
PARTNERS = 2
IMPOSSIBLE = 1 << 30


@compiled
def eliminate(
    starts: Integers, entries: Integers, room: Integers, weight: Integers, is_sensitive: NDArray[np.bool_], offered: int
) -> tuple[Integers, Integers]:
    """Tries to show the first `offered` counts, in order. Returns possible moves that alter every sensitive count.

    `room` is how far each count can fall. Moves are preferred that alter counts of little `weight`.
    """
    size = len(starts) - 1
    moves = [entries[starts[move] : starts[move + 1]] for move in range(size)]
    score, new_score, waiting = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    cover, buffer = np.zeros(len(room), np.int64), np.zeros(len(room), np.int64)
    # Each move waits in the list of the next count that it alters, and `change` is by how much.
    first, following, change = np.full(len(room), -1), np.zeros(size, np.int64), np.zeros(size, np.int64)
    for move in range(size):
        score[move] = _score(moves[move], room, weight)
        _cover(moves[move], score[move], 1, cover, is_sensitive)
        _queue(move, moves[move], -1, first, following, change)

    for count in range(offered):
        found, move = 0, first[count]
        while move >= 0:
            waiting[found] = move
            # The best come to the front.
            for place in range(min(found, PARTNERS), 0, -1):
                last = found if place == PARTNERS else place
                if score[waiting[last]] < score[waiting[place - 1]]:
                    waiting[last], waiting[place - 1] = waiting[place - 1], waiting[last]
            found, move = found + 1, following[move]

        combined = [entries[:0] for _ in range(found)]
        for place in range(found):
            move, new_score[place] = waiting[place], IMPOSSIBLE * IMPOSSIBLE
            for partner in waiting[: min(place, PARTNERS)]:
                length = _combine(moves[move], change[move], moves[partner], change[partner], buffer)
                result = _score(buffer[:length], room, weight)
                if length and result < new_score[place]:
                    combined[place], new_score[place] = buffer[:length].copy(), result
            _cover(combined[place], new_score[place], 1, cover, is_sensitive)
        bare = 0
        for move in waiting[:found]:
            bare += _cover(moves[move], score[move], -1, cover, is_sensitive)
        for place in range(found):
            move = waiting[place]
            if bare:
                _cover(moves[move], score[move], 1, cover, is_sensitive)
                _cover(combined[place], new_score[place], -1, cover, is_sensitive)
            else:
                moves[move], score[move] = combined[place], new_score[place]
            _queue(move, moves[move], count, first, following, change)

    # Of what is left, keep only the moves that some sensitive count depends on.
    ends = np.zeros(size + 1, np.int64)
    for move in range(size):
        ends[move + 1] = ends[move]
        if _cover(moves[move], score[move], -1, cover, is_sensitive):
            _cover(moves[move], score[move], 1, cover, is_sensitive)
            ends[move + 1] += len(moves[move])
    kept = np.zeros(ends[size], np.int64)
    for move in range(size):
        for place in range(ends[move + 1] - ends[move]):
            kept[ends[move] + place] = moves[move][place]
    return ends, kept


@compiled
def _score(move: Integers, room: Integers, weight: Integers) -> int:
    """Lower is better. It is below IMPOSSIBLE just if the move is possible."""
    total = too_low = too_high = 0
    for entry in move:
        count, change = entry >> BITS, (entry & MASK) - ZERO
        total += abs(change) * weight[count]
        too_low += -change > room[count]
        too_high += change > room[count]
    return total + IMPOSSIBLE * min(too_low, too_high)


@compiled
def _cover(move: Integers, score: int, step: int, cover: Integers, is_sensitive: NDArray[np.bool_]) -> int:
    """Adds or removes a move in each count's tally of possible moves. Returns how many sensitive ones have none."""
    bare = 0
    if score < IMPOSSIBLE:
        for entry in move:
            cover[entry >> BITS] += step
            bare += is_sensitive[entry >> BITS] & (cover[entry >> BITS] == 0)
    return bare


@compiled
def _queue(number: int, move: Integers, after: int, first: Integers, following: Integers, change: Integers) -> None:
    for entry in move:
        if entry >> BITS > after:
            following[number], first[entry >> BITS] = first[entry >> BITS], number
            change[number] = (entry & MASK) - ZERO
            return


@compiled
def _combine(move: Integers, change: int, partner: Integers, partner_change: int, result: Integers) -> int:
    """Writes the combination in which the two changes cancel. Returns its length, or 0 if it is too large."""
    own, other = (1, -change // partner_change) if change % partner_change == 0 else (partner_change, -change)
    i = j = length = 0
    while i < len(move) or j < len(partner):
        left = move[i] >> BITS if i < len(move) else len(result)
        right = partner[j] >> BITS if j < len(partner) else len(result)
        total = 0
        if left <= right:
            total += own * ((move[i] & MASK) - ZERO)
            i += 1
        if right <= left:
            total += other * ((partner[j] & MASK) - ZERO)
            j += 1
        if abs(total) > LARGEST_CHANGE:
            return 0
        if total:
            result[length] = (min(left, right) << BITS) + total + ZERO
            length += 1
    return length
