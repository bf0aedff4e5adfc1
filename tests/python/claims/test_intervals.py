import numpy as np
import pytest
from scipy.stats import chi2

from epimart.rates.intervals import count_limits, standardized_limits

METHODS = ["anderson_rosenberg", "fay_feuer", "tiwari"]


def limits(events, steps, method):
    events, steps = np.atleast_2d(events), np.asarray(steps)
    sums = events @ steps, events @ steps**2, steps.max(), steps.mean(), (steps**2).mean()
    return standardized_limits(*sums, method=method, confidence_level=0.95)


def test_counts_get_garwoods_tabled_limits():
    lower, upper = count_limits(np.array([0.0, 1, 10, 100]), 0.95)
    assert lower == pytest.approx([0, 0.0253, 4.7954, 81.3640], abs=1e-4)
    assert upper == pytest.approx([3.6889, 5.5716, 18.3904, 121.6268], abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_with_equal_steps_every_method_is_the_exact_poisson_interval(method):
    assert np.ravel(limits([3, 7], [0.01, 0.01], method)) == pytest.approx([0.047954, 0.183904], abs=1e-6)


@pytest.mark.parametrize(
    ("method", "mean", "variance"),
    [("anderson_rosenberg", 20 + 2, 40 + 4), ("fay_feuer", 20 + 6, 40 + 36), ("tiwari", 20 + 3, 40 + 41 / 3)],
)
def test_the_methods_differ_in_the_event_that_they_add(method, mean, variance):
    # Ten events of 2 make a rate of 20 with variance 40. The largest step is 6, and the mean step 3.
    lower, upper = limits([0, 10, 0], [1, 2, 6], method)
    assert lower == pytest.approx([9.591], abs=1e-3)  # the tabled 2.5% point of chi-square with 20 degrees of freedom
    assert upper == pytest.approx([variance / (2 * mean) * chi2.ppf(0.975, 2 * mean**2 / variance)])


@pytest.mark.parametrize("method", METHODS)
def test_a_rate_of_zero_gets_fay_and_feuers_limit(method):
    assert np.ravel(limits([0, 0], [0.01, 0.1], method)) == pytest.approx([0, 0.36889], abs=1e-5)


@pytest.mark.parametrize(("method", "least"), [("anderson_rosenberg", 0.94), ("fay_feuer", 0.95), ("tiwari", 0.95)])
def test_the_intervals_cover(method, least):
    means, steps = np.array([1, 3, 8, 12]), np.array([4, 3, 2, 1]) / 1000
    lower, upper = limits(np.random.default_rng(1).poisson(means, (10_000, 4)), steps, method)
    assert least < np.mean((lower <= means @ steps) & (means @ steps <= upper)) < 0.985
