"""The intrinsic CAR prior as independent patterns over the regions."""

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.sparse.csgraph import connected_components


def spatial_patterns(neighbors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The positive eigenvalues of the graph's Laplacian, and their eigenvectors as columns.

    Any mix of these sums to zero within each connected group of regions and is zero for an island.
    """
    matrix = np.diag(neighbors.sum(axis=1)) - neighbors.astype(float)
    # Householder's reduction is spelled out because LAPACK's, and so every later draw, depends on the number of cores.
    reflections = []
    for column in range(len(matrix) - 2):
        normal = np.where(np.arange(len(matrix)) > column, matrix[column], 0.0)
        normal[column + 1] += np.copysign(np.sqrt((normal**2).sum()), normal[column + 1])
        length = np.sqrt((normal**2).sum())
        if length > 1e-12:
            reflections.append(normal / length)
            matrix = _reflect(_reflect(matrix, reflections[-1]).T, reflections[-1])
    values, vectors = eigh_tridiagonal(np.diag(matrix), np.diag(matrix, 1), lapack_driver="stev")
    for normal in reversed(reflections):
        vectors = _reflect(vectors, normal)
    groups = connected_components(neighbors, directed=False)[0]
    return values[groups:], np.ascontiguousarray(vectors[:, groups:])


def _reflect(matrix: np.ndarray, normal: np.ndarray) -> np.ndarray:
    return matrix - 2 * normal[:, None] * np.einsum("i,ij->j", normal, matrix)
