"""How cracks come to be in a panel: the three kinds of damage that a simulation takes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import Array
from striation._distributions import Distribution, DistributionLike, as_distribution
from striation._frozen import Frozen
from striation.msd._engine import Index, InitiationSpec
from striation.msd._lives import LifeLike, SiteLives, checked_life

if TYPE_CHECKING:
    from striation.msd._trials import Study, Trials


class Damage(Frozen, ABC):
    """Each kind takes one standard normal number per site and trial."""

    def _lives(self, study: Study) -> SiteLives | None:
        return None

    def _miner(self, study: Study) -> InitiationSpec | None:
        """What the core needs to start cracks by itself."""
        return None

    def _new_sizes(self, z: Array) -> Array:
        """The cracks at sites that are as new."""
        return np.zeros_like(z)

    @abstractmethod
    def _begin(self, trials: Trials, z: Array) -> None:
        """Set the state of new panels."""

    def _renew(self, trials: Trials, rows: Index, found: Array, z: Array) -> None:
        """Take note that the `found` sites of these trials have just been repaired."""

    def _start_due(self, trials: Trials, rows: Index) -> None:
        """Start the cracks of the trials whose `due` time has come."""


class InitialCracks(Damage):
    """Every site is cracked from the start, with a size drawn from a distribution.

    Parameters
    ----------
    size_distribution
        The size from the bore, such as an equivalent initial flaw size grown to today.
    symmetric
        Whether the two cracks at a hole have one size.

    Examples
    --------
    >>> msd.InitialCracks(sn.LogNormal(mu=np.log(0.2), sigma=0.6)).symmetric
    False
    """

    size_distribution: Distribution
    symmetric: bool

    def __init__(self, size_distribution: DistributionLike, symmetric: bool = False) -> None:
        super().__init__(
            size_distribution=as_distribution("size_distribution", size_distribution),
            symmetric=_checks.flag("symmetric", symmetric),
        )

    def _new_sizes(self, z: Array) -> Array:
        sizes = drawn_sizes(
            "size_distribution", self.size_distribution, z[:, ::2] if self.symmetric else z
        )
        return np.repeat(sizes, 2, axis=1) if self.symmetric else sizes

    def _begin(self, trials: Trials, z: Array) -> None:
        trials.sizes = self._new_sizes(z)


def drawn_sizes(name: str, distribution: Distribution, z: Array) -> Array:
    sizes = distribution._at_score(z)
    if not sizes.min(initial=0) >= 0:
        raise ValueError(
            f"{name} must give sizes of at least 0, but {distribution} gave {sizes.min():g}; "
            "see sn.Truncated"
        )
    return np.minimum(sizes, 1e100, out=sizes)


class LeadCrack(Damage):
    """The first site to initiate gets a lead crack, and the sites around it secondary cracks.

    The model of Chacon (2021), section 3.1.2. Secondary cracks start at the same moment on the
    other side of the lead crack's hole and on both sides of the holes next to it. No other site
    cracks.

    Parameters
    ----------
    life
        The life to initiation: a distribution, one per hole, one per site as (holes, 2), or a
        `fatigue.SNCurve` with scatter. `inf` marks a site that never initiates.
    lead, secondary
        Crack sizes from the bore.
    stress_factor
        For an S-N curve, its stress over the gross stress: one value, one per hole or one per site.
    outer_sites
        Whether the two sites that face the panel's edges may initiate. In the thesis they do not.

    Examples
    --------
    >>> life = sn.LogNormal(mu=5.636, sigma=0.208, base=10)
    >>> msd.LeadCrack(life=life, lead=1.0, secondary=0.127).lead
    1.0
    """

    life: LifeLike
    lead: float
    secondary: float
    stress_factor: float | Array
    outer_sites: bool

    def __init__(
        self,
        *,
        life: LifeLike,
        lead: float,
        secondary: float,
        stress_factor: ArrayLike = 1,
        outer_sites: bool = False,
    ) -> None:
        life, stress_factor = checked_life(life, stress_factor)
        lead = _checks.number("lead", lead, above=0, below=1e100)
        super().__init__(
            life=life,
            lead=lead,
            secondary=_checks.number("secondary", secondary, at_least=0, at_most=lead),
            stress_factor=stress_factor,
            outer_sites=_checks.flag("outer_sites", outer_sites),
        )

    def _lives(self, study: Study) -> SiteLives:
        if study.panel.holes == 1 and not self.outer_sites:
            raise ValueError(
                "damage: with one hole every site is an outer one, so LeadCrack needs "
                "outer_sites=True"
            )
        return SiteLives(self.life, self.stress_factor, study)

    def _drawn(self, trials: Trials, z: Array) -> Array:
        lives = trials.study.lives.at(z)
        if not self.outer_sites:
            lives[:, [0, -1]] = np.inf
        return lives

    def _begin(self, trials: Trials, z: Array) -> None:
        trials.site_times = self._drawn(trials, z)
        trials.due = trials.site_times.min(axis=1)
        trials.initiation = trials.due.copy()
        trials.first_site = trials.site_times.argmin(axis=1)

    def _start_due(self, trials: Trials, rows: Index) -> None:
        site = trials.site_times[rows].argmin(axis=1)
        near = np.abs(np.arange(trials.sizes.shape[1]) // 2 - site[:, None] // 2) <= 1
        sizes = np.where(near, self.secondary, 0.0)
        sizes[np.arange(len(rows)), site] = self.lead
        trials.sizes[rows] = np.maximum(trials.sizes[rows], sizes)
        trials.due[rows] = np.inf

    def _renew(self, trials: Trials, rows: Index, found: Array, z: Array) -> None:
        # The lead site stays the earliest until it is repaired. Then the next site takes the lead.
        times, now = trials.site_times[rows], trials.now[rows]
        waiting = np.isfinite(trials.due[rows]) | found[np.arange(len(rows)), times.argmin(axis=1)]
        trials.site_times[rows] = times = np.where(
            found, now[:, None] + self._drawn(trials, z), times
        )
        trials.due[rows] = np.where(waiting, np.maximum(times.min(axis=1), now), np.inf)


class Initiation(Damage):
    """Every site starts a crack in its own time, sooner as cracks nearby raise its stress.

    Each site draws the life it would have in the uncracked panel, and gathers damage by Miner's
    rule at a rate that follows its local stress.

    Parameters
    ----------
    life
        The life to initiation: a distribution, one per hole, one per site as (holes, 2), or a
        `fatigue.SNCurve` with scatter. `inf` marks a site that never initiates.
    size
        The size at which a crack starts.
    exponent
        With distributions, life goes as local stress to the power −exponent. The default is that of
        Chacon's Eq. 13 for 2024-T3 lap joints, and 0 makes the sites independent. An S-N curve
        has its own slope, and does not use this.
    stress_factor
        For an S-N curve, its stress over the gross stress: one value, one per hole or one per site.

    Examples
    --------
    >>> msd.Initiation(life=sn.LogNormal(mu=5.636, sigma=0.208, base=10), size=1.0).exponent
    6.2
    """

    life: LifeLike
    size: float
    exponent: float
    stress_factor: float | Array

    def __init__(
        self, *, life: LifeLike, size: float, exponent: float = 6.2, stress_factor: ArrayLike = 1
    ) -> None:
        life, stress_factor = checked_life(life, stress_factor)
        super().__init__(
            life=life,
            size=_checks.number("size", size, above=0, below=1e100),
            exponent=_checks.number("exponent", exponent, at_least=0, at_most=50),
            stress_factor=stress_factor,
        )

    def _lives(self, study: Study) -> SiteLives:
        return SiteLives(self.life, self.stress_factor, study)

    def _miner(self, study: Study) -> InitiationSpec:
        return InitiationSpec(self.size, self.exponent, study.lives.table(), study.lives.factors)

    def _begin(self, trials: Trials, z: Array) -> None:
        # Until the first crack nothing changes, so each trial starts there.
        lives = trials.study.lives.at(z)
        trials.initiation, trials.first_site = lives.min(axis=1), lives.argmin(axis=1)
        trials.now = trials.initiation.copy()
        trials.damage = np.divide(
            trials.now[:, None], lives, out=np.ones_like(lives), where=lives > trials.now[:, None]
        )
        trials.draws = trials.study.lives.draws(z)

    def _renew(self, trials: Trials, rows: Index, found: Array, z: Array) -> None:
        trials.damage[rows] = np.where(found, 0.0, trials.damage[rows])
        trials.draws[rows] = np.where(found, trials.study.lives.draws(z), trials.draws[rows])
