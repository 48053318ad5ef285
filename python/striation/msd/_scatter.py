"""Scatter in growth rate, between panels or between the ligaments of each."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

import striation._checks as _checks
from striation._checks import Array
from striation._distributions import (
    Distribution,
    DistributionLike,
    LogNormal,
    as_distribution,
    normal_cdf,
)
from striation._fracture import Law, Material, ModifiedParis
from striation._frozen import Frozen
from striation.msd._panel import Panel

_PER = ("panel", "ligament")


class Scatter(Frozen, ABC):
    #: The standard normal numbers that one draw takes.
    _numbers: ClassVar[int] = 1
    per: str

    @abstractmethod
    def _apply(self, material: Material, *z: Array) -> tuple[Material, Array | float]:
        """The material of each draw, and a factor on its rate."""

    def _width(self, panel: Panel) -> int:
        return self._numbers * (panel.holes + 1 if self.per == "ligament" else 1)

    def _drawn(self, material: Material, z: Array) -> tuple[Material, Array]:
        """Like `_apply`, with a row per trial and one column, or one per ligament."""
        scores = np.split(z, self._numbers, axis=1)
        drawn, factors = self._apply(material, *scores)
        return drawn, np.broadcast_to(factors, scores[0].shape)


class RateScatter(Scatter):
    """A random factor on the growth rate (Chacon, 2021, Eq. 46).

    Parameters
    ----------
    factor
        Its distribution.
    per
        "panel" for one draw in each trial, or "ligament" for one in each ligament, the two at the
        edges included.

    Examples
    --------
    >>> msd.RateScatter(sn.LogNormal(mu=0, sigma=0.043, base=10)).per
    'panel'
    """

    factor: Distribution

    def __init__(self, factor: DistributionLike, per: str = "panel") -> None:
        super().__init__(
            factor=as_distribution("factor", factor), per=_checks.choice("per", per, _PER)
        )

    def _apply(self, material: Material, *z: Array) -> tuple[Material, Array]:
        factors = self.factor._at_score(z[0])
        if not 0 <= factors.min(initial=0) <= factors.max(initial=0) < 1e100:
            raise ValueError(
                f"scatter must give finite factors of at least 0, but {self.factor} gave "
                f"{factors.min():g} to {factors.max():g}"
            )
        return material, factors


class LawScatter(Scatter):
    """Growth laws drawn from a set, such as those fitted to replicate specimens.

    They take the place of the material's law, and keep any dependence between their parameters.

    Parameters
    ----------
    laws
        A law whose parameters are one-dimensional arrays, such as `LawFit.laws`.
    per
        "panel" or "ligament".

    Examples
    --------
    >>> laws = sn.Paris(C=[5e-11, 7e-11], m=[2.63, 2.58], units="mm-MPa")
    >>> msd.LawScatter(laws, per="ligament").per
    'ligament'
    """

    laws: Law

    def __init__(self, laws: Law, per: str = "panel") -> None:
        shape = _checks.instance("laws", laws, Law, "a growth law with arrays of parameters")._shape
        if len(shape) != 1 or shape[0] < 2:
            raise ValueError(
                f"laws must have one-dimensional arrays of two or more values, got shape {shape}"
            )
        super().__init__(laws=laws, per=_checks.choice("per", per, _PER))

    def _apply(self, material: Material, *z: Array) -> tuple[Material, float]:
        laws, (count,) = self.laws.to(material.units), self.laws._shape
        index = np.minimum((normal_cdf(z[0]) * count).astype(int), count - 1)
        picked = {
            name: np.broadcast_to(value, count)[index] for name, value in laws._values().items()
        }
        return material._replace(law=laws._replace(**picked)), 1.0


class OstergaardScatter(Scatter):
    """Ostergaard and Hillberry's scatter of C and m for 2024-T3, from Virkler's 68 tests.

    As given by Rohrbaugh and others (1994), Eqs. 7 to 12. It takes the place of the material's law
    with C (ΔK − 2.75)^m, in inches and ksi, converted to the material's units. log10 m is normal
    with mean 0.35508 and variance 7.1162e-4; log10(F − 0.807) is normal with mean −0.737 and
    variance 0.025; and C = 10^(−5.7792 − 4.6150 log10 m) / F. The tests were at R = 0.2.

    Parameters
    ----------
    per
        "panel" or "ligament".

    Examples
    --------
    >>> round(msd.OstergaardScatter.mean_law().m, 3)
    2.269
    """

    _numbers = 2
    _M = LogNormal(mu=0.35508, sigma=7.1162e-4**0.5, base=10)
    _F = LogNormal(mu=-0.737, sigma=0.025**0.5, base=10, shift=0.807)

    def __init__(self, per: str = "panel") -> None:
        super().__init__(per=_checks.choice("per", per, _PER))

    @staticmethod
    def _law(m: Array | float, F: Array | float) -> ModifiedParis:
        return ModifiedParis(
            C=10 ** (-5.7792 - 4.6150 * np.log10(m)) / F, m=m, threshold=2.75, units="in-ksi"
        )

    @classmethod
    def mean_law(cls) -> ModifiedParis:
        """The law at the means of m and F, in inches and ksi."""
        return cls._law(cls._M.mean(), cls._F.mean())

    def _apply(self, material: Material, *z: Array) -> tuple[Material, float]:
        law = self._law(self._M._at_score(z[0]), self._F._at_score(z[1]))
        return material._replace(law=law.to(material.units)), 1.0
