"""The small-area models in NumPyro, written from their definitions, in the forms that suit NUTS."""

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
from jax.scipy.linalg import solve_triangular
from numpyro import distributions
from scipy.sparse.csgraph import connected_components
from scipy.special import logit

from epimart.small_area.likelihood import class_rates
from epimart.small_area.part import Layout, Part, Priors


class Model:
    """Effects are non-centered, but for those of regions that are well measured."""

    def __init__(self, name: str, part: Part, layout: Layout, priors: Priors, centers_regions: bool = True) -> None:
        self.name, self.part, self.layout, self.priors = name, part, layout, priors
        self.centers_regions = centers_regions
        self.classes, self.areas = part.trials.shape
        self.region_of = np.repeat(np.arange(layout.regions), np.diff(layout.region_starts))
        links = np.zeros((self.areas, self.areas) if name == "neighbors" else (0, 0), bool)
        if name == "neighbors":
            links[tuple(layout.borders.T)] = True
        links |= links.T
        labels = connected_components(links, directed=False)[1]
        self.islands = np.flatnonzero(~links.any(axis=1))
        self.groups = []
        for label in np.flatnonzero(np.bincount(labels) > 1):
            group = np.flatnonzero(labels == label)
            own = links[np.ix_(group, group)]
            variances = np.diag(np.linalg.inv(np.diag(own.sum(axis=1)) - own + 1 / len(group))) - 1 / len(group)
            self.groups.append((group, np.nonzero(np.triu(own)), np.exp(np.log(variances).mean())))

    def __call__(self) -> None:
        part, pooled = self.part, logit(class_rates(self.part))[:, None]
        intercepts = numpyro.sample("intercepts", distributions.Normal().expand([self.classes, 1]).mask(False))
        effects = {"basic": self._basic, "neighbors": self._neighbors}.get(self.name, self._extended)(intercepts)
        logits = numpyro.deterministic("logits", pooled + effects + self._regression())
        # Each cell's constant keeps the sum small enough for single precision.
        constant = part.cases * pooled - part.trials * np.logaddexp(0, pooled)
        numpyro.factor("likelihood", (part.cases * logits - part.trials * jax.nn.softplus(logits) - constant).sum())

    def _regression(self) -> jax.Array | float:
        covariates = self.layout.covariates
        if not covariates.names:
            return 0.0
        noise = covariates.errors * _normal("noise", *covariates.errors.shape) if covariates.errors.any() else 0
        return _normal("coefficients", len(covariates.names)) @ (covariates.values + noise)

    def _basic(self, intercepts: jax.Array) -> jax.Array:
        return intercepts + numpyro.sample("deviation", distributions.HalfCauchy(1)) * _normal("areas", self.areas)

    def _neighbors(self, intercepts: jax.Array) -> jax.Array:
        space = jnp.zeros(self.areas)
        if len(self.islands):
            space = space.at[self.islands].set(_normal("islands", len(self.islands)))
        for number, (group, (one, other), variance) in enumerate(self.groups):
            flat = distributions.ImproperUniform(distributions.constraints.zero_sum(1), (), (len(group),))
            own = numpyro.sample(f"space_{number}", flat)
            numpyro.factor(f"car_{number}", -variance * ((own[one] - own[other]) ** 2).sum() / 2)
            space = space.at[group].set(own)
        share = numpyro.sample("share", distributions.Beta(0.5, 0.5))
        area, cell, region = numpyro.sample("deviations", distributions.HalfNormal(0.5).expand([3]))
        bym2 = area * (jnp.sqrt(share) * space + jnp.sqrt(1 - share) * _normal("areas", self.areas))
        regions = region * _normal("regions", self.layout.regions)[self.region_of]
        return intercepts + bym2 + regions + cell * _normal("cells", self.classes, self.areas)

    def _extended(self, intercepts: jax.Array) -> jax.Array:
        regions = self.layout.regions
        if self.name == "spatial":
            borders = self.layout.neighbors
            roughness, patterns = np.linalg.eigh(np.diag(borders.sum(axis=1)) - borders)
            patterns = patterns[:, roughness > 1e-9] / np.sqrt(roughness[roughness > 1e-9])
            intercepts = intercepts + self._non_centered("space", patterns.shape[1]) @ patterns.T
        if self.centers_regions:
            states = numpyro.sample("states", distributions.Normal().expand([self.classes, regions]).mask(False))
            root = self._precision_root("states")
            squares = ((root.T @ (states - intercepts)) ** 2).sum()
            numpyro.factor("state_prior", regions * jnp.log(jnp.diag(root)).sum() - squares / 2)
        else:
            states = intercepts + self._non_centered("states", regions)
        return states[:, self.region_of] + self._non_centered("counties", self.areas)

    def _non_centered(self, name: str, units: int) -> jax.Array:
        root = solve_triangular(self._precision_root(name).T, jnp.eye(self.classes))
        return root @ _normal(name, self.classes, units)

    def _precision_root(self, name: str) -> jax.Array:
        """The Cholesky factor of a Wishart draw, by Bartlett's decomposition."""
        size, df, inverse_scale = self.classes, self.priors.df, jnp.array(np.linalg.inv(self.priors.scale))
        if self.priors.is_learned:
            shared, differing = numpyro.sample(f"{name}_deviations", distributions.HalfNormal(0.5).expand([2]))
            inverse_scale = (1 / (size * shared) ** 2 + (np.eye(size) - 1 / size) / differing**2) / (df - size - 1)
        diagonal = numpyro.sample(f"{name}_diagonal", distributions.Chi2(df - jnp.arange(size)))
        below = _normal(f"{name}_below", size * (size - 1) // 2)
        return jnp.linalg.cholesky(inverse_scale) @ jnp.diag(jnp.sqrt(diagonal)).at[np.tril_indices(size, -1)].set(
            below
        )


def _normal(name: str, *shape: int) -> jax.Array:
    return numpyro.sample(name, distributions.Normal().expand(shape))
