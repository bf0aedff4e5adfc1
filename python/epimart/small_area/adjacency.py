"""The intrinsic CAR prior between areas, scaled as BYM2 needs it (Riebler et al. 2016)."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.sparse.linalg import splu

# Makes the precision invertible, so that the sums can be held to zero afterward.
JITTER = 1e-7
# A larger group's scale comes from this many of its areas, evenly spread.
MOST_VARIANCES = 4000


class Adjacency:
    """Each connected group of areas sums to zero and has a typical variance of 1. An island is standard normal."""

    def __init__(self, pairs: np.ndarray, areas: int) -> None:
        links = sparse.csr_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(areas, areas))
        structure = sparse.csr_array(laplacian(((links + links.T) > 0).astype(float)))
        labels = connected_components(structure, directed=False)[1]
        sizes = np.bincount(labels)
        self.groups = [np.flatnonzero(labels == label) for label in np.flatnonzero(sizes > 1)]
        scales = np.ones(areas)
        for group in self.groups:
            scales[group] = _typical_variance(structure[group][:, group])
        own = sparse.diags_array(np.where(sizes[labels] == 1, 1, JITTER))
        self.lower_precision = sparse.coo_array(sparse.tril(sparse.diags_array(scales) @ structure + own))


def _typical_variance(structure: sparse.csr_array) -> float:
    """The geometric mean of the diagonal of a connected graph's generalized inverse."""
    size = structure.shape[0]
    grounded = splu(sparse.csc_array(structure[1:, 1:]), permc_spec="MMD_AT_PLUS_A")
    chosen = np.linspace(0, size - 1, min(size, MOST_VARIANCES)).round().astype(int)
    variances = []
    for areas in np.array_split(chosen, -(-len(chosen) // 64)):
        contrasts = (np.arange(1, size)[:, None] == areas) - 1 / size
        variances.append((contrasts * grounded.solve(contrasts)).sum(axis=0))
    # The last digits can depend on the number of cores, and every later draw would too.
    return float(f"{np.exp(np.log(np.concatenate(variances)).mean()):.6g}")
