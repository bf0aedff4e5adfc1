"""Runs the chains, and keeps of each draw only its coefficients, and its cases by age band and place."""

from collections.abc import Callable, Sequence

import numpy as np

from epimart.small_area.basic import BasicSampler
from epimart.small_area.bym2 import NeighborsSampler
from epimart.small_area.extended import ExtendedSampler
from epimart.small_area.loo import LeaveOneOut, leave_one_out
from epimart.small_area.part import Layout, Part, Priors
from epimart.small_area.predictive import PredictiveCheck, pool_checks
from epimart.small_area.sampler import Sampler
from epimart.small_area.study import MODELS, FitSettings, Study

BLOCK = 20
KEPT_DRAWS = 4000


def new_sampler(model: str, part: Part, layout: Layout, priors: Priors, generator: np.random.Generator) -> Sampler:
    if model == "basic":
        return BasicSampler(part, priors, generator, layout)
    if model == "neighbors":
        return NeighborsSampler(part, priors, generator, layout)
    return ExtendedSampler(part, priors, generator, layout, is_spatial=model == "spatial")


class Chains:
    """Each chain steps one sampler per part, so that incidence is known for each draw.

    Every sampler has a random stream of its own, so the draws do not depend on how `spread` shares out the chains.
    """

    def __init__(self, study: Study, models: Sequence[str], settings: FitSettings, spread: Callable = map) -> None:
        self.study, self.settings, self._spread = study, settings, spread
        self.kept, self.thinning = 0, 1
        self._capacity = max(KEPT_DRAWS, 5 * settings.min_ess) // settings.chains
        shape = (len(models), len(study.bands), len(study.places), settings.chains, self._capacity)
        self._cases = np.empty(shape, np.float32)
        self._coefficients = np.empty((len(models), len(study.layout.covariates.names), *shape[3:]), np.float32)
        self._samplers: list[list[Sampler]] = [[] for _ in range(settings.chains)]
        self._checks: list[list[PredictiveCheck]] = [[] for _ in range(settings.chains)]
        for chain in range(settings.chains):
            for number, (model, part) in enumerate(zip(models, study.parts, strict=False)):
                seed = [settings.random_seed, MODELS.index(model), number, chain]
                sampling, replicating = np.random.default_rng(seed).spawn(2)
                priors = settings.priors(part).learned() if study.prior == "learned" else settings.priors(part)
                self._samplers[chain].append(new_sampler(model, part, study.layout, priors, sampling))
                self._checks[chain].append(PredictiveCheck(part, replicating, settings.chains))

    @property
    def iterations(self) -> int:
        return self.kept * self.thinning

    @property
    def cases(self) -> np.ndarray:
        """By part (all cases, new cases), band, place, chain and draw."""
        return self._cases[..., : self.kept]

    @property
    def coefficients(self) -> np.ndarray:
        """By part, covariate, chain and draw."""
        return self._coefficients[..., : self.kept]

    def leave_one_out(self, part: int) -> LeaveOneOut:
        return leave_one_out(self.study.parts[part], [checks[part].kept_risks for checks in self._checks])

    def checks(self, part: int) -> dict[str, float]:
        return pool_checks([checks[part] for checks in self._checks])

    def warm_up(self) -> None:
        samplers = [sampler for chain in self._samplers for sampler in chain]
        list(self._spread(lambda sampler: sampler.warm_up(self.settings.warmup), samplers))

    def run_to(self, iterations: int, on_progress: Callable[[], None] = lambda: None) -> None:
        """When the store is full, every other draw is dropped, so memory does not grow with the run."""
        while iterations // self.thinning > self._capacity:
            for band in [*self._cases.reshape(-1, *self._cases.shape[2:]), self._coefficients]:
                band[..., : self.kept // 2] = band[..., 1 : self.kept : 2]
            self.kept, self.thinning = self.kept // 2, self.thinning * 2
        wanted = iterations // self.thinning // 2 * 2
        while self.kept < wanted:
            stop = min(self.kept + max(5 * BLOCK // self.thinning, BLOCK), wanted)
            list(self._spread(lambda chain, stop=stop: self._draw(chain, stop), range(self.settings.chains)))
            self.kept = stop
            on_progress()

    def _draw(self, chain: int, stop: int) -> None:
        for start in range(self.kept, stop, BLOCK):
            risks = np.empty((min(BLOCK, stop - start), *self.study.population.shape))
            cases = self.study.population
            for part, (sampler, check) in enumerate(zip(self._samplers[chain], self._checks[chain], strict=True)):
                for number, draw in enumerate(risks, start):
                    for _ in range(self.thinning):
                        sampler.step()
                    draw[:] = sampler.likelihood.risks()
                    self._coefficients[part, :, chain, number] = sampler.regression.coefficients
                check.add(risks)
                cases = cases * risks
                summed = self.study.by_band_and_place(cases)
                self._cases[part, :, :, chain, start : start + len(risks)] = np.moveaxis(summed, 0, -1)
