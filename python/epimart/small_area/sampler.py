"""What the models' samplers share."""

from abc import ABC, abstractmethod

import numpy as np
from scipy.special import logit

from epimart.small_area.likelihood import Likelihood, Stride, class_rates
from epimart.small_area.part import Layout, Part, Priors
from epimart.small_area.regression import Level, Regression

# Overrelaxation offsets the correlation that rejections cause. Much more of it would lower the ESS of the tails.
OVERSHOOT = 0.4


class Sampler(ABC):
    """One chain for one part."""

    def __init__(self, part: Part, priors: Priors, generator: np.random.Generator, layout: Layout) -> None:
        self.priors, self.generator = priors, generator
        classes, areas = part.trials.shape
        self.intercepts = logit(class_rates(part)) + 0.3 * generator.standard_normal(classes)
        self.likelihood = Likelihood(part, np.repeat(self.intercepts[:, None], areas, axis=1))
        self.each_area, self.all_areas = np.arange(areas + 1), np.array([0, areas])
        self.regression = Regression(layout.covariates, areas)
        self._adaptation = 0.0
        self._is_starting = False

    @abstractmethod
    def step(self) -> None:
        """One iteration."""

    @abstractmethod
    def _move_effects(self) -> None:
        """Proposes new intercepts and effects, given the variances."""

    @abstractmethod
    def _move_covariates(self) -> None:
        """Proposes new coefficients, and new true values behind noisy covariates."""

    def warm_up(self, iterations: int) -> None:
        # The start can lie so far out that the way back seems impossible, so the first move is not tested.
        self._is_starting = True
        self._move_effects()
        self._move_covariates()
        self._is_starting = False
        for iteration in range(iterations):
            self._adaptation = 4 / (iteration + 8)
            self.likelihood.adapt(self._adaptation)
            self.step()
        self._adaptation = 0.0

    def propose(self, stride: Stride, distance: np.ndarray) -> np.ndarray:
        return stride.propose(distance, 0.0 if self._is_starting else OVERSHOOT, self.generator)

    def _try(self, steps: np.ndarray, starts: np.ndarray) -> np.ndarray:
        runs = len(starts) - 1
        margins = np.full(runs, np.inf) if self._is_starting else self.generator.standard_exponential(runs)
        return self.likelihood.try_steps(steps, starts, margins)

    def try_by_area(self, steps: np.ndarray, starts: np.ndarray, stride: Stride) -> np.ndarray:
        """Tries steps that all of an area's classes take alike."""
        accepted = self._try(steps[None].repeat(len(self.intercepts), axis=0), starts)
        stride.record(accepted, self._adaptation)
        return accepted

    def _intercept_level(self) -> Level:
        precision, pull = self.priors.intercept_precisions.sum(), self._intercept_pull().sum(keepdims=True)
        return Level(self.all_areas, self.intercepts[:, None], precision, pull)

    def _intercept_pull(self) -> np.ndarray:
        return self.priors.intercept_precisions * (self.priors.intercept_means - self.intercepts)

    def _starting_deviation(self) -> float:
        """Chains start apart, so that R-hat can tell whether they have met."""
        return float(np.exp(self.generator.uniform(np.log(0.15), np.log(0.8))))
