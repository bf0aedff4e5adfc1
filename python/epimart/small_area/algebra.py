"""Linear algebra on thousands of small matrices at once.

The last axis runs over the matrices, so that every inner loop is long and vectorizes. BLAS is not used,
since its last digits can depend on the number of cores.
"""

import math

import numpy as np

from epimart.compiler import compiled


@compiled
def _invert_cholesky(matrices: np.ndarray, factor_row: np.ndarray, total: np.ndarray) -> None:
    size, _, count = matrices.shape
    for j in range(size):
        for k in range(j):
            for m in range(k + 1):
                for i in range(count):
                    total[i] += matrices[k, m, i] * matrices[j, m, i]
            for i in range(count):
                factor_row[k, i] = total[i]
                matrices[j, j, i] -= total[i] * total[i]
                total[i] = 0.0
        for i in range(count):
            matrices[j, j, i] = 1.0 / math.sqrt(matrices[j, j, i])
        for k in range(j):
            for m in range(k, j):
                for i in range(count):
                    total[i] -= factor_row[m, i] * matrices[m, k, i]
            for i in range(count):
                matrices[j, k, i] = total[i] * matrices[j, j, i]
                total[i] = 0.0


def covariance_roots(precisions: np.ndarray) -> np.ndarray:
    """Overwrites each precision's lower triangle with the M for which M'M is its inverse."""
    _invert_cholesky(precisions, np.empty(precisions.shape[1:]), np.zeros(precisions.shape[2]))
    return precisions


@compiled
def _multiply_roots(roots: np.ndarray, vectors: np.ndarray, transposed: bool, result: np.ndarray) -> None:
    for j in range(roots.shape[0]):
        for k in range(j + 1):
            target, source = (k, j) if transposed else (j, k)
            for i in range(roots.shape[2]):
                result[target, i] += roots[j, k, i] * vectors[source, i]


def whiten(roots: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """M v for each matrix."""
    result = np.zeros(vectors.shape)
    _multiply_roots(roots, vectors, False, result)
    return result


def color(roots: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """M'v for each matrix, which gives standard normal noise the covariance M'M."""
    result = np.zeros(vectors.shape)
    _multiply_roots(roots, vectors, True, result)
    return result


@compiled
def _sum_information(
    roots: np.ndarray, weights: np.ndarray, starts: np.ndarray, total: np.ndarray, result: np.ndarray
) -> None:
    size, _, count = roots.shape
    for j in range(size):
        for k in range(j + 1):
            for m in range(j, size):
                for i in range(count):
                    total[i] += roots[m, j, i] * roots[m, k, i]
            diagonal = 1.0 if j == k else 0.0
            for group in range(result.shape[2]):
                information = 0.0
                for i in range(starts[group], starts[group + 1]):
                    information += weights[j, i] * (diagonal - weights[k, i] * total[i])
                    total[i] = 0.0
                result[j, k, group] = information


def collapsed_information(roots: np.ndarray, weights: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The lower triangle of W − W M'M W, summed over each run of matrices. W is diagonal."""
    result = np.zeros((len(roots), len(roots), len(starts) - 1))
    _sum_information(roots, weights, starts.view(np.uint64), np.zeros(roots.shape[2]), result)
    return result


@compiled
def _multiply(left: np.ndarray, right: np.ndarray, result: np.ndarray) -> None:
    for j in range(left.shape[0]):
        for k in range(left.shape[1]):
            for i in range(right.shape[1]):
                result[j, i] += left[j, k] * right[k, i]


def multiply(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    result = np.zeros((left.shape[0], right.shape[1]))
    _multiply(left, right, result)
    return result


def draw_normal(precisions: np.ndarray, linear: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """One draw from each density exp(linear'x − x'Px / 2). Overwrites the precisions."""
    roots = covariance_roots(precisions)
    return color(roots, whiten(roots, linear) + generator.standard_normal(linear.shape))
