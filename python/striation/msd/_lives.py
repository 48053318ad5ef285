"""The life to initiation at each site, from distributions or from an S-N curve."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import Array
from striation._distributions import Constant, Distribution, DistributionLike, as_distribution
from striation._errors import ValidityWarning
from striation.fatigue import SNCurve
from striation.msd._engine import DamageTable

if TYPE_CHECKING:
    from striation.msd._trials import Study

LifeLike: TypeAlias = DistributionLike | SNCurve | Sequence[Any]

#: The damage table's step in ln stress and its reach below and above the sites' own stresses.
_STEP, _BELOW, _ABOVE = 0.005, 0.7, 3.5
_SCORES = (-8.0, 0.125, 129)


def _nested(life: Any) -> Any:
    if isinstance(life, list | tuple | pd.Series) or (isinstance(life, np.ndarray) and life.ndim):
        return tuple(map(_nested, life))
    if isinstance(life, float) and life == math.inf:
        return Constant(life)
    return as_distribution("life", life)


def checked_life(life: Any, stress_factor: ArrayLike) -> tuple[Any, Array]:
    factor = _checks.array("stress_factor", stress_factor, above=1e-3, below=1e3)
    if isinstance(life, SNCurve):
        life._require_single("serve as life; give stress_factor per site instead")
        return life, factor
    _checks.require("stress_factor", factor, factor == 1, "1 unless life is an S-N curve")
    return _nested(life), factor


def _per_site(name: str, values: Any, holes: int) -> Any:
    if values.shape == (holes,):
        return np.repeat(values, 2)
    if values.shape in ((), (holes, 2), (2 * holes,)):
        return np.resize(values, 2 * holes)
    raise ValueError(
        f"{name} must be one for all, one for each of the {holes} holes, or one per site as "
        f"({holes}, 2), got shape {values.shape}"
    )


class SiteLives:
    """Lives in the study's unit, at standard normal scores with a column per site."""

    def __init__(self, life: Any, stress_factor: ArrayLike, study: Study) -> None:
        holes, self._load, self._cycles = study.panel.holes, study.load, study.cycles_per_unit
        self.factors: Array = _per_site("stress_factor", np.asarray(stress_factor), holes)
        self._curve: SNCurve | None = None
        if isinstance(life, SNCurve):
            self._curve = life if life.units is None else life.to(study.material.units)
            self._mu, self._sigma = self._curve._under(study.load, self.factors)
            return
        self._sites = _per_site("life", np.array(life, dtype=object), holes)
        if not all(isinstance(site, Distribution) for site in self._sites):
            raise ValueError(f"life must have two entries for every hole or one, got {life}")

    def at(self, z: Array) -> Array:
        if self._curve is not None:
            with np.errstate(over="ignore"):
                return np.asarray(10 ** (self._mu + self._sigma * z) / self._cycles)
        lives = np.stack(
            [site._at_score(column) for site, column in zip(self._sites, z.T, strict=True)], axis=1
        )
        if not lives.min(initial=0) >= 0:
            raise ValueError(
                f"life must be at least 0, but a draw gave {lives.min():g}; see sn.Truncated"
            )
        return lives

    def draws(self, z: Array) -> Array:
        """What the core takes for each site: the score on a curve, and otherwise the life."""
        return z.copy() if self._curve is not None else np.maximum(self.at(z), 1e-100)

    def table(self) -> DamageTable | None:
        """A curve's damage per unit of life, against the stress and the score."""
        if self._curve is None:
            return None
        first = math.log(self.factors.min()) - _BELOW
        count = math.ceil((math.log(self.factors.max()) + _ABOVE - first) / _STEP)
        with warnings.catch_warnings():
            # The table spans more stresses than a run meets. The sites' own were checked above.
            warnings.simplefilter("ignore", ValidityWarning)
            mu, sigma = self._curve._under(self._load, np.exp(first + _STEP * np.arange(count)))
        scores = _SCORES[0] + _SCORES[1] * np.arange(_SCORES[2])
        log_damage = math.log10(self._cycles) - mu[:, None] - sigma[:, None] * scores
        return 10 ** (np.minimum(log_damage, 50).ravel() / 4), ((first, _STEP, count), _SCORES)
