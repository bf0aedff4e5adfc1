"""Carries changes of a jurisdiction's counts into its subgroups, so that they still add up.

A person who is added, or who becomes a case, is in one subgroup of every breakdown. Unless another is chosen, that is
the largest of their sex and age group.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from epimart.disclosure.table import Integers, Table, matrix

LARGEST = -1


class Subgroups:
    def __init__(self, table: Table) -> None:
        self.table = table
        axes = [table.codes[key] for key in ("jurisdiction", "sex", "age")]
        self.place = np.ravel_multi_index(axes, [axis.max() + 1 for axis in axes])
        rows = np.flatnonzero(table.is_subgroup & table.is_finest & table.is_prevalence & (table.denominator > 0))
        self.peopled = pd.DataFrame(
            {
                "people": table.denominator[rows],
                "place": self.place[rows],
                "breakdown": table.breakdown[rows],
                "subgroup": table.codes["subgroup"][rows],
            }
        ).drop_duplicates(["place", "subgroup"])
        self.breakdown_of = np.full(table.codes["subgroup"].max() + 2, -1)
        self.breakdown_of[table.codes["subgroup"]] = table.breakdown
        largest = self.peopled.sort_values(["people", "subgroup"]).drop_duplicates(["breakdown", "place"], keep="last")
        self.largest = np.full((table.breakdown.max() + 1, self.place.max() + 1), -1)
        self.largest[largest["breakdown"], largest["place"]] = largest["subgroup"]
        self.others = self.peopled.drop(largest.index)

    def variants(self, moves: sparse.csr_array) -> tuple[Integers, Integers]:
        """Pairs of a move and a subgroup: each move with LARGEST, and then with every other that it would alter."""
        entries = moves.tocoo()
        rows = entries.row % self.table.size
        wholes = self.table.find(np.flatnonzero(self.table.is_subgroup & self.table.is_finest), subgroup="all")
        is_split = np.isin(rows, wholes)
        split = pd.DataFrame({"move": entries.col[is_split], "place": self.place[rows[is_split]]}).drop_duplicates()
        pairs, each = split.merge(self.others), np.arange(moves.shape[1])
        return np.append(each, pairs["move"]), np.append(np.full(len(each), LARGEST), pairs["subgroup"])

    def placed(self, moves: sparse.csr_array, chosen: Integers) -> sparse.csr_array:
        """Parts × moves, each also made in its `chosen` subgroup, and in the largest of every other breakdown."""
        entries = moves.tocoo()
        offsets, rows = np.divmod(entries.row, self.table.size)
        wanted = chosen[entries.col]
        for breakdown, largest in enumerate(self.largest):
            subgroup = np.where(self.breakdown_of[wanted] == breakdown, wanted, largest[self.place[rows]])
            found = self.table.find(rows, subgroup=subgroup)
            kept = found >= 0
            parts = found + offsets * self.table.size
            moves = moves + matrix(parts[kept], entries.col[kept], entries.shape, entries.data[kept])
        return moves
