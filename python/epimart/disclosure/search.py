"""The compiled core of further hiding: a search for tables that would be rounded to the same release.

It alters a sensitive count by one move. That pushes some counts out of their ranges, so it adds the move that best puts
one of those back, and so on. If no attempt puts them all back, the cheapest that were left outside are hidden.
"""

import numpy as np
from numpy.typing import NDArray

from epimart.compiler import compiled

Integers = NDArray[np.int64]
# A sparse matrix as its starts, indices and values.
Lists = tuple[Integers, Integers, Integers]
# The columns of `limits`: how far a count can fall at all, how far it can fall and rise unseen, and the price of more.
ROOM, FALL, RISE, PRICE = range(4)
UNLIMITED = 1 << 40
# The price of taking a small count to the threshold. No hiding widens that range, and nearly any is preferred.
NO_LONGER_SMALL = 1 << 24
ATTEMPTS, PATIENCE, CANDIDATES, MOST_STEPS = 40, 4, 64, 200
# A move that alters this many counts changes a total that many conditions share. It is slow, and seldom a repair.
WIDE = 200
# The price of a total over all places, sexes and ages. Before hiding one, the search tries much harder, with any move.
HEADLINE, LAST_ATTEMPTS = 243, 400


@compiled
def search(
    moves: Lists, by_count: Lists, limits: Integers, is_sensitive: NDArray[np.bool_]
) -> tuple[Integers, NDArray[np.bool_]]:
    """Returns the alternative tables, as rows of number, move and sign, and the counts to hide. Widens `limits`."""
    np.random.seed(0)
    starts, counts, _ = moves
    is_open, is_hidden = is_sensitive.copy(), np.zeros(len(limits), np.bool_)
    change, path = np.zeros(len(limits), np.int64), np.zeros((MOST_STEPS, 2), np.int64)
    scratch = (change, np.zeros(2 * len(limits), np.int64))
    found, size, number = np.zeros((MOST_STEPS, 3), np.int64), 0, 0
    for target in range(len(limits)):
        if not is_open[target]:
            continue
        if size + MOST_STEPS > len(found):
            found = np.concatenate((found, found))
        best, least = found[size:size], UNLIMITED
        first, openings = by_count[0][target], 2 * (by_count[0][target + 1] - by_count[0][target])
        usual = max(ATTEMPTS, openings)
        for attempt in range(usual + LAST_ATTEMPTS if openings else 0):
            if attempt >= usual and least % NO_LONGER_SMALL < HEADLINE:
                break
            widest = WIDE if attempt < usual else UNLIMITED
            entry, sign = first + attempt % openings // 2, 1 - 2 * (attempt % 2)
            move = by_count[1][entry]
            is_worthwhile = starts[move + 1] - starts[move] < widest or (
                least >= NO_LONGER_SMALL and attempt < openings
            )
            if is_worthwhile and -sign * by_count[2][entry] <= limits[target, ROOM]:
                path[0, 0], path[0, 1] = move, sign
                steps, price = _repair(moves, by_count, limits, target, scratch, path, attempt >= openings, widest)
                if price < least:
                    best, least = found[size : size + steps], price
                    for step in range(steps):
                        best[step, 0], best[step, 1], best[step, 2] = number, path[step, 0], path[step, 1]
                if least == 0:
                    break

        for step in range(len(best)):
            _apply(moves, best[step, 1], best[step, 2], change)
        for step in range(len(best)):
            for count in counts[starts[best[step, 1]] : starts[best[step, 1] + 1]]:
                if change[count] and least < NO_LONGER_SMALL:
                    is_open[count] = False
                if _excess(limits, count, change[count]) and limits[count, PRICE] < NO_LONGER_SMALL:
                    is_hidden[count], limits[count, FALL], limits[count, RISE] = True, limits[count, ROOM], UNLIMITED
                change[count] = 0
        size, number = size + len(best), number + 1
    return found[:size], is_hidden


@compiled
def _repair(
    moves: Lists,
    by_count: Lists,
    limits: Integers,
    target: int,
    scratch: tuple[Integers, Integers],
    path: Integers,
    at_random: bool,
    widest: int,
) -> tuple[int, int]:
    """Extends `path` from its first move. Returns how many of its steps make the cheapest table, and that price."""
    starts, counts, _ = moves
    change, altered = scratch
    best_steps, best_price, least_excess, idle, steps, kept = 0, UNLIMITED, UNLIMITED, 0, 0, 0
    while True:
        move, listed = path[steps, 0], kept
        for count in counts[starts[move] : starts[move + 1]]:
            if change[count] == 0:
                altered[listed], listed = count, listed + 1
        _apply(moves, move, path[steps, 1], change)
        steps += 1

        # Start with the count that the fewest moves alter, since putting it back often puts its totals back too.
        price, excess, chosen, rank, kept = 0, 0, -1, UNLIMITED, 0
        for count in altered[:listed]:
            if change[count]:
                altered[kept], kept = count, kept + 1
            outside = _excess(limits, count, change[count])
            if outside:
                price += UNLIMITED if -change[count] > limits[count, ROOM] else limits[count, PRICE]
                excess += outside
                own = np.random.randint(1000) if at_random else by_count[0][count + 1] - by_count[0][count]
                if own < rank:
                    chosen, rank = count, own
        if price < best_price:
            best_steps, best_price = steps, price
        idle, least_excess = (0, excess) if excess < least_excess else (idle + 1, least_excess)
        if chosen < 0 or idle == PATIENCE or steps == MOST_STEPS:
            break
        path[steps, 0], path[steps, 1] = _best_move(
            moves, by_count, limits, target, change, chosen, move, excess, widest
        )
        if path[steps, 1] == 0:
            break
    for count in altered[:kept]:
        change[count] = 0
    return best_steps, best_price


@compiled
def _best_move(
    moves: Lists,
    by_count: Lists,
    limits: Integers,
    target: int,
    change: Integers,
    chosen: int,
    last: int,
    excess: int,
    widest: int,
) -> tuple[int, int]:
    """The move and sign that take `chosen` back toward its range and leave the least outside. The sign is 0 if none."""
    starts, counts, values = moves
    first, size = by_count[0][chosen], by_count[0][chosen + 1] - by_count[0][chosen]
    best, best_sign, least, offset = 0, 0, UNLIMITED, np.random.randint(size)
    for candidate in range(min(size, CANDIDATES)):
        entry = first + (offset + candidate * size // min(size, CANDIDATES)) % size
        move, sign = by_count[1][entry], -1 if by_count[2][entry] * change[chosen] > 0 else 1
        outside, untouched = UNLIMITED if move == last or starts[move + 1] - starts[move] >= widest else 0, excess
        for place in range(starts[move], starts[move + 1]):
            if outside >= least:
                break
            count = counts[place]
            after = change[count] + sign * values[place]
            outside += UNLIMITED if count == target and after == 0 else _excess(limits, count, after)
            untouched -= _excess(limits, count, change[count])
        if outside + untouched < least:
            best, best_sign, least = move, sign, outside + untouched
    return best, best_sign


@compiled
def _excess(limits: Integers, count: int, change: int) -> int:
    """How far outside its range a count is. What no table can have weighs more."""
    if change > 0:
        return max(change - limits[count, RISE], 0)
    return max(-change - limits[count, FALL], 0) + 2 * max(-change - limits[count, ROOM], 0)


@compiled
def _apply(moves: Lists, move: int, sign: int, change: Integers) -> None:
    starts, counts, values = moves
    for place in range(starts[move], starts[move + 1]):
        change[counts[place]] += sign * values[place]
