"""The model `neighbors`: a BYM2 effect between areas, beside effects of regions and of cells.

The effects move all at once, by Hamiltonian steps that follow the stand-in's Gaussian exactly and are nudged by what
the likelihood has beyond it. The spreads move with the effects integrated out, which keep their scores.
"""

import math

import numpy as np

from epimart.small_area.field import Field, Spreads, System
from epimart.small_area.metropolis import CASES, TRIALS
from epimart.small_area.part import Layout, Part, Priors
from epimart.small_area.regression import Level
from epimart.small_area.sampler import Sampler
from epimart.small_area.spreads import SpreadProposals

# With more areas, a move of the spreads costs more than one of the effects, and the estimates hang on it less.
MANY_AREAS, STEPS_PER_SPREAD = 500, 2
# The steps of warm-up at which the spreads' proposals are fitted.
FITTING_STEPS = {12 * 3**power for power in range(9)}
WANTED_ACCEPTANCE, MOST_LEAPS = 0.8, 30


class NeighborsSampler(Sampler):
    def __init__(self, part: Part, priors: Priors, generator: np.random.Generator, layout: Layout) -> None:
        super().__init__(part, priors, generator, layout)
        classes, areas = part.trials.shape
        self.system = System(layout, priors)
        self.proposals = SpreadProposals(classes > 1, layout.regions > 1)
        roots = [math.sqrt(self._starting_deviation() / 2) for _ in self.proposals.center[1:]]
        self.point = np.array([generator.standard_normal(), *roots])
        self.unknowns, self.own = np.zeros(self.system.pattern.size), np.zeros(areas)
        self.unknowns[self.system.parts[2]] = self.intercepts
        self.intercepts, self.regression.coefficients = (self.unknowns[part] for part in self.system.parts[2:])
        self._steps, self._leaps = 0, 2.0
        self._steps_per_spread = STEPS_PER_SPREAD if areas > MANY_AREAS else 1
        self._is_stale = True

    def step(self) -> None:
        self._steps += 1
        self._is_stale |= bool(self._adaptation)
        self._move_effects()
        if self._adaptation and self._steps in FITTING_STEPS:
            self._fit_proposals()
        elif self._steps % self._steps_per_spread == 0:
            self._move_spreads()
        self._move_covariates()

    def _renew(self) -> None:
        """Works out the Gaussian again, after a change in the stand-in or in the covariates."""
        likelihood = self.likelihood
        self._pulls = likelihood.slopes + likelihood.weights * likelihood.logits
        self._surplus = likelihood.cells[CASES] - self._pulls
        self._field = self._field_at(self.proposals.spreads(self.point))
        self._scores = self._field.scores(likelihood.logits, self.unknowns, self.own, self.generator)
        self._is_stale = False

    def _field_at(self, spreads: Spreads) -> Field:
        return Field(self.system, spreads, self.likelihood.weights, self._pulls, self.regression.values)

    def _move_effects(self) -> None:
        if self._is_stale:
            self._renew()
        field, generator = self._field, self.generator
        speed = generator.standard_normal(field.size)
        if self._is_starting:
            self._try_scores(field, speed, math.inf)
            return
        # A quarter turn would be an independent draw. Going a little further overrelaxes, and a short way frees a tail.
        angle = math.pi * (generator.uniform(0.5, 0.7) if generator.random() < 0.95 else generator.uniform(0, 0.2))
        leaps = int(self._leaps + generator.random())
        # As one complex number, the scores and their speed follow the Gaussian by turning.
        state = self._scores + 1j * speed
        energy = _energy(state)
        turn = np.exp(-0.5j * angle / leaps)
        for leap in range(leaps):
            state *= turn * turn if leap else turn
            state.imag += angle / leaps * field.gradient(self._slopes_beyond(field.logits(state.real)[0]))
        state *= turn
        is_accepted = self._try_scores(field, state.real.copy(), energy - _energy(state))
        self._leaps *= math.exp(2 * self._adaptation * (WANTED_ACCEPTANCE - is_accepted))
        self._leaps = min(max(self._leaps, 1), MOST_LEAPS)

    def _slopes_beyond(self, logits: np.ndarray) -> np.ndarray:
        """The log-likelihood's slopes less the stand-in's."""
        expected = self.likelihood.cells[TRIALS] / (1 + np.exp(np.minimum(-logits, 35)))
        return self._surplus + self.likelihood.weights * logits - expected

    def _move_spreads(self) -> None:
        point, correction = self.proposals.propose(self.point, self.generator)
        gain = self.proposals.log_prior(point) - self.proposals.log_prior(self.point) + correction
        if gain > -math.inf:
            field = self._field_at(self.proposals.spreads(point))
            if self._try_scores(field, self._scores, gain + field.log_evidence - self._field.log_evidence):
                self.point = point

    def _fit_proposals(self) -> None:
        self.proposals.fit(lambda spreads: self._field_at(spreads).log_evidence)
        if self._steps == min(FITTING_STEPS):
            self.point = self.proposals.center
            field = self._field_at(self.proposals.spreads(self.point))
            self._try_scores(field, self.generator.standard_normal(field.size), math.inf)

    def _try_scores(self, field: Field, scores: np.ndarray, gain: float) -> bool:
        logits, unknowns, own = field.logits(scores)
        margin = gain + self.generator.standard_exponential(1)
        is_accepted = bool(self.likelihood.try_steps(logits - self.likelihood.logits, self.all_areas, margin)[0])
        if is_accepted:
            self._field, self._scores, self.unknowns[:], self.own = field, scores, unknowns, own
        return is_accepted

    def _move_covariates(self) -> None:
        """The coefficients are part of the Gaussian, which leaves the true values behind noisy covariates."""
        if self.regression.noisy:
            spread = self.proposals.spreads(self.point).area
            effects = spread * self.own
            self.regression.move_values(self, Level(self.each_area, effects, spread**-2, -self.own / spread))
            self.own, self._is_stale = effects / spread, True


def _energy(state: np.ndarray) -> float:
    return float(np.einsum("i,i", state.view(float), state.view(float))) / 2
