"""Carries changes of a jurisdiction's counts into its subgroups, so that they still add up.

A person who is added, or who becomes a case, is in one subgroup of every breakdown. Each transfer is made in the
subgroups that have most of what it adds, so that it can be undone too. Its variants differ from that in one breakdown.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from epimart.disclosure.parts import Parts
from epimart.disclosure.table import Integers, matrix


class Variants:
    """The transfers in their order, and then their variants. Without subgroups, there are just the former."""

    def __init__(self, parts: Parts, transfers: sparse.csr_array) -> None:
        self.table, count = parts.table, transfers.shape[1]
        holders = _holders(parts, transfers).sort_values(["held", "people", "subgroup"])
        usual = holders.drop_duplicates(["transfer", "breakdown"], keep="last")
        others = holders.drop(usual.index).sort_values("held", ascending=False, kind="stable")
        # The rest would change a subgroup's zeros. They only show which counts always change together.
        self.useful = count + int((others["held"] > 0).sum())
        self.transfer = np.append(np.arange(count), others["transfer"])
        subgroups = np.full((self.table.breakdown.max() + 1, count), -1)
        subgroups[usual["breakdown"], usual["transfer"]] = usual["subgroup"]
        self.subgroups = subgroups[:, self.transfer]
        self.subgroups[others["breakdown"], count + np.arange(len(others))] = others["subgroup"]

    def placed(self, moves: sparse.csr_array, chosen: Integers | slice = slice(None)) -> sparse.csr_array:
        """Parts × moves. `moves` has a change of the jurisdiction's parts for each `chosen` variant, or for the first ones."""
        entries = moves.tocoo()
        offsets, rows = np.divmod(entries.row, self.table.size)
        for subgroup in self.subgroups[:, chosen]:
            found = self.table.find(rows, subgroup=subgroup[entries.col])
            kept = found >= 0
            parts = found + offsets * self.table.size
            moves = moves + matrix(parts[kept], entries.col[kept], entries.shape, entries.data[kept])
        return moves


def _holders(parts: Parts, transfers: sparse.csr_array) -> pd.DataFrame:
    """For each transfer, every subgroup with people of its sex and age, and how many it holds of what that adds."""
    table, added = parts.table, transfers.maximum(0).tocoo()
    axes = [table.codes[key] for key in ("jurisdiction", "sex", "age")]
    place = np.ravel_multi_index(axes, [axis.max() + 1 for axis in axes])
    rows = np.flatnonzero(table.is_subgroup & table.is_finest & table.is_prevalence & (table.denominator > 0))
    subgroups = pd.DataFrame(
        {
            "place": place[rows],
            "breakdown": table.breakdown[rows],
            "subgroup": table.codes["subgroup"][rows],
            "people": table.denominator[rows],
        }
    ).drop_duplicates(["place", "subgroup"])
    entries = pd.DataFrame({"transfer": added.col, "part": added.row, "place": place[added.row % table.size]})
    pairs = entries.merge(subgroups)
    offsets, wholes = np.divmod(pairs["part"].to_numpy(), table.size)
    found = table.find(wholes, subgroup=pairs["subgroup"].to_numpy())
    pairs["held"] = np.where(found >= 0, parts.value[found + offsets * table.size], 0)
    return pairs.groupby(["transfer", "breakdown", "subgroup", "people"])["held"].sum().reset_index()
