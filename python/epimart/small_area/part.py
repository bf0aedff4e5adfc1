"""One of the method's two binomial models: its counts, its layout and its priors."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.special import logit

from epimart.small_area.adjacency import Adjacency
from epimart.small_area.neighbors import spatial_patterns

WEAK_INTERCEPT_DEVIATION = 2.0
# Of the normal prior on a covariate's log odds ratio per standard deviation.
COEFFICIENT_DEVIATION = 1.0
# Of the half-normal prior on each standard deviation that the learned prior has.
LEARNED_DEVIATION = 0.5


@dataclass(frozen=True)
class Covariates:
    """Standardized, with a row per covariate and a column per area. A true value is normal about `values`."""

    names: tuple[str, ...] = ()
    values: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))
    errors: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))


@dataclass(frozen=True)
class Layout:
    """Areas are sorted by region. Region r holds those from region_starts[r] up to region_starts[r + 1]."""

    region_starts: np.ndarray
    neighbors: np.ndarray  # True where two regions share a border
    borders: np.ndarray = field(default_factory=lambda: np.empty((0, 2), int))  # the pairs of areas that do
    covariates: Covariates = field(default_factory=Covariates)

    @classmethod
    def without_regions(cls, areas: int) -> "Layout":
        return cls(np.array([0, areas]), np.zeros((1, 1), bool))

    @property
    def regions(self) -> int:
        return len(self.region_starts) - 1

    @cached_property
    def patterns(self) -> tuple[np.ndarray, np.ndarray]:
        return spatial_patterns(self.neighbors)

    @cached_property
    def adjacency(self) -> Adjacency:
        return Adjacency(self.borders, int(self.region_starts[-1]))


@dataclass(frozen=True)
class Part:
    """Counts have a row per class and a column per area. Cases may hold halves, and effective counts any fraction."""

    trials: np.ndarray
    cases: np.ndarray
    halves: np.ndarray | None = None  # the respondents who count as half a case

    @property
    def half_share(self) -> float:
        """Of all the cases, the share that came as halves."""
        return 0.0 if self.halves is None or not self.halves.any() else float(self.halves.sum() / 2 / self.cases.sum())

    @property
    def improper_classes(self) -> np.ndarray:
        """The classes whose intercept has no posterior under a flat prior."""
        cases = self.cases.sum(axis=1)
        return (cases == 0) | (cases >= self.trials.sum(axis=1) - 1e-9)

    @property
    def overall_rate(self) -> float:
        return float((self.cases.sum() + 0.5) / (self.trials.sum() + 1))


@dataclass(frozen=True)
class Priors:
    """Each covariance is InverseWishart(scale, df). An intercept with a precision of 0 has a flat prior.

    Where the prior is learned, each level of effects has a scale of its own, which is drawn too.
    """

    scale: np.ndarray
    df: float
    intercept_means: np.ndarray
    intercept_precisions: np.ndarray
    is_learned: bool = False

    @classmethod
    def of(cls, part: Part, diagonal: float = 1.0, off_diagonal: float = 0.001, df: float | None = None) -> "Priors":
        """By default, those of the paper's Appendix 2."""
        classes = len(part.trials)
        return cls(
            np.where(np.eye(classes, dtype=bool), float(diagonal), off_diagonal),
            float(classes if df is None else df),
            np.full(classes, logit(part.overall_rate)),
            part.improper_classes / WEAK_INTERCEPT_DEVIATION**2,
        )

    def learned(self) -> "Priors":
        """With these degrees of freedom a covariance stays near its mean, the scale over one more than the classes."""
        return replace(self, df=2.0 * len(self.scale) + 2, is_learned=True)
