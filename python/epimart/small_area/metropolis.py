"""The compiled Metropolis steps.

Each cell's binomial log-likelihood has a fixed quadratic stand-in, with curvature `weight` and a slope at the
current logit of `slope`. A proposal that is reversible under the stand-in is accepted by how much the true
log-likelihood gains beyond it. Arrays of cells have a row per class and a column per area.
"""

import math

import numpy as np

from epimart.compiler import compiled

# The layers of the array `cells`.
TRIALS, CASES, WEIGHT, SLOPE, LOGIT, LOG_LIKELIHOOD, PROPOSED = range(7)
SCALE_STEPS = 6


@compiled
def softplus(values: np.ndarray) -> None:
    """Overwrites each x with log(1 + exp(x)), to within 1e-13. A loop that called exp or log would not vectorize."""
    for i in range(len(values)):
        size = abs(values[i])
        # exp(−size) is the 256th power of a Padé approximant.
        r = (size if size < 40.0 else 40.0) * (-1 / 256)
        even, odd = 1 + r * r * (3 / 28 + r * r * (1 / 1680)), r * (1 / 2 + r * r * (1 / 84))
        power = (even + odd) / (even - odd)
        power *= power
        power *= power
        power *= power
        power *= power
        power *= power
        power *= power
        power *= power
        power *= power
        # log(1 + power) is 2 artanh(t), as its series.
        t = power / (2 + power)
        s = t * t
        tail = 1 / 13 + s * (1 / 15 + s * (1 / 17 + s * (1 / 19 + s * (1 / 21 + s * (1 / 23 + s * (1 / 25))))))
        series = 1 + s * (1 / 3 + s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s * (1 / 11 + s * tail)))))
        values[i] = 0.5 * (values[i] + size) + 2 * t * series


@compiled
def _add_gains(cells: np.ndarray, j: int, step: np.ndarray, gains: np.ndarray) -> None:
    proposed = cells[PROPOSED, j]
    for i in range(len(step)):
        proposed[i] = cells[LOGIT, j, i] + step[i]
    softplus(proposed)
    for i in range(len(step)):
        proposed[i] = cells[CASES, j, i] * (cells[LOGIT, j, i] + step[i]) - cells[TRIALS, j, i] * proposed[i]
    for i in range(len(step)):
        expected = step[i] * (cells[SLOPE, j, i] - 0.5 * cells[WEIGHT, j, i] * step[i])
        gains[i] += proposed[i] - cells[LOG_LIKELIHOOD, j, i] - expected


@compiled
def _move(cells: np.ndarray, j: int, step: np.ndarray, accepted: np.ndarray) -> None:
    for i in range(len(step)):
        if accepted[i] > 0:
            cells[LOGIT, j, i] += step[i]
            cells[SLOPE, j, i] -= cells[WEIGHT, j, i] * step[i]
            cells[LOG_LIKELIHOOD, j, i] = cells[PROPOSED, j, i]


@compiled
def try_steps(cells: np.ndarray, steps: np.ndarray, starts: np.ndarray, margins: np.ndarray, gains: np.ndarray) -> None:
    """Accepts or rejects the steps of each run of areas together.

    `margins` comes as standard exponential draws and leaves positive for the runs that moved. `gains` comes as zeros.
    """
    for j in range(len(steps)):
        _add_gains(cells, j, steps[j], gains)
    for run in range(len(margins)):
        for i in range(starts[run], starts[run + 1]):
            margins[run] += gains[i]
        for i in range(starts[run], starts[run + 1]):
            gains[i] = margins[run]
    for j in range(len(steps)):
        _move(cells, j, steps[j], gains)


@compiled
def walk_deviation(
    deviation: float, weights: np.ndarray, pulls: np.ndarray, steps: np.ndarray, margins: np.ndarray
) -> float:
    """A random walk on the basic model's log standard deviation, with the area effects integrated out."""
    density = -math.inf
    for turn in range(len(steps) + 1):
        candidate = deviation * math.exp(steps[turn - 1]) if turn else deviation
        variance = candidate * candidate
        proposed = math.log(candidate / (1 + variance))
        for i in range(len(weights)):
            spread = 1 + variance * weights[i]
            proposed += 0.5 * (variance * pulls[i] * pulls[i] / spread - math.log(spread))
        if proposed + margins[turn - 1] > density:
            deviation, density = candidate, proposed
    return deviation


@compiled
def _draw_normal(precision: np.ndarray, linear: np.ndarray, noise: np.ndarray) -> None:
    """Overwrites `linear` with a draw from exp(linear'x − x'Px / 2), by Cholesky's method."""
    size = len(linear)
    for j in range(size):
        precision[size, j] = linear[j]
    # The extra row solves the lower triangular system along the way.
    for j in range(size + 1):
        for k in range(min(j + 1, size)):
            rest = precision[j, k]
            for m in range(k):
                rest -= precision[j, m] * precision[k, m]
            precision[j, k] = math.sqrt(rest) if j == k else rest / precision[k, k]
    for j in range(size - 1, -1, -1):
        rest = precision[size, j] + noise[j]
        for k in range(j + 1, size):
            rest -= precision[k, j] * linear[k]
        linear[j] = rest / precision[j, j]


@compiled
def _walk_scale(
    scale: float, power: float, square: float, slope: float, curvature: float, noise: np.ndarray, margins: np.ndarray
) -> float:
    """A random walk on t, whose density is t^−power exp(−square / 2t²) times a Gaussian in the distance moved."""
    stride = 2.4 / math.sqrt(curvature + 2 * power * power / square)
    current = scale
    density = -power * math.log(scale) - 0.5 * square / (scale * scale)
    for turn in range(SCALE_STEPS):
        candidate = current + stride * noise[turn]
        moved = candidate - scale
        proposed = moved * (slope - 0.5 * curvature * moved) - power * math.log(candidate)
        proposed -= 0.5 * square / (candidate * candidate)
        if candidate > 0 and proposed + margins[turn] > density:
            current, density = candidate, proposed
    return current


@compiled
def _sum_regression(cells: np.ndarray, j: int, starts: np.ndarray, design: np.ndarray, sums: np.ndarray) -> None:
    """Class j's information about the regressors, in the lower triangle of `sums`, and under it their scores.

    The last three rows of `design` are work space.
    """
    size, units = len(design) - 3, design.shape[1]
    for unit in range(units):
        weight = slope = 0.0
        i = starts[unit]
        while i < starts[unit + 1]:
            weight += cells[WEIGHT, j, i]
            slope += cells[SLOPE, j, i]
            i += 1
        design[size, unit], design[size + 1, unit] = weight, slope
    for k in range(size + 1):
        for unit in range(units):
            design[size + 2, unit] = design[size, unit] * design[k, unit] if k < size else design[size + 1, unit]
        for m in range(min(k + 1, size)):
            total = 0.0
            for unit in range(units):
                total += design[size + 2, unit] * design[m, unit]
            sums[k, m] = total


@compiled
def _propose_loadings(
    j: int,
    sums: np.ndarray,
    contrast: np.ndarray,
    scale: float,
    prior_scale: np.ndarray,
    power: float,
    intercept_slope: float,
    intercept_precision: float,
    noise: np.ndarray,
    margins: np.ndarray,
    system: np.ndarray,
    change: np.ndarray,
) -> float:
    """Fills `change` with the coefficients' moves, the intercept's in place j, and returns the new scale."""
    size = len(contrast)
    new_scale = scale
    for k in range(size):
        change[k] = 0.0
    # The two blocks go in random order, which makes the pair reversible.
    for turn in range(2):
        if (turn == 0) == (noise[-1] > 0):
            square, slope = 0.0, sums[size + 1, size]
            for k in range(size):
                slope -= sums[size, k] * change[k]
                for m in range(size):
                    left = contrast[k] - change[k] * (k != j)
                    square += left * prior_scale[k, m] * (contrast[m] - change[m] * (m != j))
            new_scale = _walk_scale(scale, power, square, slope, sums[size, size], noise[size:], margins)
            continue
        for k in range(size):
            change[k] = sums[size + 1, k] - sums[size, k] * (new_scale - scale)
            for m in range(size):
                prior = (k != j) * prior_scale[k, m] / (new_scale * new_scale)
                change[k] += prior * contrast[m]
                system[k, m] = sums[k, m] + prior * (m != j)
        change[j] += intercept_slope
        system[j, j] += intercept_precision
        _draw_normal(system, change, noise)
    return new_scale


@compiled
def _combine(coefficients: np.ndarray, design: np.ndarray, result: np.ndarray) -> None:
    for unit in range(design.shape[1]):
        result[unit] = 0.0
    for k in range(len(coefficients)):
        for unit in range(design.shape[1]):
            result[unit] += coefficients[k] * design[k, unit]


@compiled
def move_loadings(
    cells: np.ndarray,
    starts: np.ndarray,
    design: np.ndarray,
    precision: np.ndarray,
    intercepts: np.ndarray,
    intercept_means: np.ndarray,
    intercept_precisions: np.ndarray,
    prior_scale: np.ndarray,
    prior_df: float,
    noise: np.ndarray,
    margins: np.ndarray,
    by_class: np.ndarray,
    by_area: np.ndarray,
) -> None:
    """Moves a covariance together with its effects, one class at a time: the non-centered half of the interweaving.

    Class j's effects are a regression on the other classes' plus `scale` times a standard normal residual. With the
    residuals held, the coefficients, the scale and the intercept are those of a logistic regression.
    The effects are the first rows of `design`. Its other four rows, `by_class` and `by_area` are work space.
    """
    size, units = len(precision), design.shape[1]
    sums, system, contrast, change = by_class[0], by_class[1], by_class[2, 0, :size], by_class[2, 1, : size + 1]
    step, gains, unit_step, held = by_area[0], by_area[1], by_area[2], by_area[3]
    for j in range(size):
        scale = 1 / math.sqrt(precision[j, j])
        for k in range(size):
            contrast[k] = precision[j, k] * scale * scale
        _combine(contrast, design, unit_step)
        for unit in range(units):
            held[unit] = design[j, unit]
            design[j, unit] = 1.0
            design[size, unit] = unit_step[unit] / scale
        _sum_regression(cells, j, starts, design, sums)
        new_scale = _propose_loadings(
            j, sums, contrast, scale, prior_scale, prior_df + size,
            intercept_precisions[j] * (intercept_means[j] - intercepts[j]), intercept_precisions[j],
            noise[j], margins[j], system, change[:size],
        )  # fmt: skip
        change[size] = new_scale - scale
        _combine(change, design, unit_step)
        unit = 0
        for i in range(len(step)):
            unit += i == starts[unit + 1]
            step[i] = unit_step[unit]
            gains[i] = 0.0
        _add_gains(cells, j, step, gains)
        margin = margins[j, SCALE_STEPS]
        for i in range(len(step)):
            margin += gains[i]
        for unit in range(units):
            design[j, unit] = held[unit] + (unit_step[unit] - change[j] if margin > 0 else 0.0)
        if margin > 0:
            for i in range(len(step)):
                gains[i] = 1.0
            _move(cells, j, step, gains)
            intercepts[j] += change[j]
            change[j] = 0.0
            for k in range(size):
                for m in range(size):
                    precision[k, m] += (contrast[k] - change[k]) * (contrast[m] - change[m]) / (new_scale * new_scale)
                    precision[k, m] -= contrast[k] * contrast[m] / (scale * scale)
