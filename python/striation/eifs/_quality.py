"""The distribution of equivalent initial flaw size, and its link to crack initiation."""

from __future__ import annotations

import numpy as np

import striation._checks as _checks
from striation._checks import Array
from striation._distributions import Distribution, Weibull
from striation.eifs import _power


def reference_lag(b: float, upper: float, name: str, size: Array) -> Array:
    """Qε for reference sizes, which may not be below the upper bound."""
    _checks.require(name, size, size >= upper, f"at least the upper bound, upper={upper:g}")
    return _power.time_between(b, upper, size)


class InitialQuality(Distribution):
    """The equivalent initial flaw size (EIFS) of one hole.

    It is the size that gives a Weibull time to crack initiation under da/dt = Q a^b (Rudd and
    others, 1982, Eqs. 7 and 9). For x up to the upper bound x_u,

        F(x) = exp(−(z / Qβ)^α / ℓ),

    with z = ln(x_u / x) for b = 1, and otherwise z = (x^−c − x_u^−c) / c with c = b − 1.

    For b < 1 the formula leaves some probability at or below zero size. Those holes are given
    size zero, and `cdf(0)` is their share. Under power-law growth with the same b they start to
    crack after a delay, so that the Weibull time to initiation still holds. Under any other
    growth they never crack, and a `ValidityWarning` says so.

    Parameters
    ----------
    upper
        The upper bound x_u, in any unit of length.
    shape, Q_beta
        α and Qβ, fitted to the largest crack of each specimen. Qβ has the unit of x^−c.
    b
        The exponent of growth.
    holes_per_specimen
        ℓ, the number of equally stressed holes from which that largest crack came.

    Examples
    --------
    >>> quality = eifs.InitialQuality(upper=0.762, shape=1.823, Q_beta=1.928, holes_per_specimen=4)
    >>> round(quality.median(), 4)
    0.0261
    """

    upper: float
    shape: float
    Q_beta: float
    b: float
    holes_per_specimen: float
    #: The distribution of z for one hole.
    _reduced: Weibull

    def __init__(
        self,
        *,
        upper: float,
        shape: float,
        Q_beta: float,
        b: float = 1,
        holes_per_specimen: float = 1,
    ) -> None:
        super().__init__(
            upper=_checks.number("upper", upper, above=0),
            shape=_checks.number("shape", shape, at_least=0.01),
            Q_beta=_checks.number("Q_beta", Q_beta, above=0),
            b=_checks.number("b", b, at_least=0, at_most=10),
            holes_per_specimen=_checks.number(
                "holes_per_specimen", holes_per_specimen, at_least=1, at_most=1000
            ),
        )
        scale = self.Q_beta * self.holes_per_specimen ** (1 / self.shape)
        self._set(_reduced=Weibull(shape=self.shape, scale=scale))

    @classmethod
    def from_initiation(
        cls,
        initiation: Weibull,
        *,
        Q: float,
        reference_size: float,
        b: float = 1,
        holes_per_specimen: float = 1,
    ) -> InitialQuality:
        """The EIFS behind the specimens' Weibull time to reach `reference_size` (Eqs. 5 and 10).

        Examples
        --------
        >>> hours = sn.Weibull(shape=1.823, scale=12_916, location=4_253)
        >>> quality = eifs.InitialQuality.from_initiation(hours, Q=1.201e-4, reference_size=1.27)
        >>> round(quality.upper, 3), round(quality.Q_beta, 3)
        (0.762, 1.551)
        """
        _checks.instance("initiation", initiation, Weibull)
        Q, b = _checks.number("Q", Q, above=0), _checks.number("b", b, at_least=0)
        size = np.asarray(_checks.number("reference_size", reference_size, above=0))
        earliest = _checks.number("the location of initiation", initiation.location, at_least=0)
        upper = float(_power.size_after(b, size, -Q * earliest))
        if upper == 0:
            raise ValueError(
                f"the location of initiation, {earliest:g}, is longer than growth from zero to "
                "reference_size takes, so no hole would have a flaw"
            )
        return cls(
            upper=upper,
            shape=initiation.shape,
            Q_beta=Q * initiation.scale,
            b=b,
            holes_per_specimen=holes_per_specimen,
        )

    def initiation(self, *, Q: float, reference_size: float, per: str = "hole") -> Weibull:
        """The time to reach `reference_size`, `per` "hole" or "specimen" (Eqs. 1, 6 and 11).

        Examples
        --------
        >>> quality = eifs.InitialQuality(upper=0.762, shape=1.823, Q_beta=1.928)
        >>> round(quality.initiation(Q=1.201e-4, reference_size=1.27).location)
        4253
        """
        Q = _checks.number("Q", Q, above=0)
        size = np.asarray(_checks.number("reference_size", reference_size))
        lag = float(reference_lag(self.b, self.upper, "reference_size", size))
        each_hole = _checks.choice("per", per, ("hole", "specimen")) == "hole"
        scale = self._reduced.scale if each_hole else self.Q_beta
        return Weibull(shape=self.shape, scale=scale / Q, location=lag / Q)

    def _z(self, x: Array) -> Array:
        z = -_power.time_between(self.b, self.upper, np.clip(x, 0, self.upper))
        return np.where(x < 0, np.inf, z)

    def _pdf(self, x: Array) -> Array:
        density = self._reduced._pdf(self._z(x))
        inside = (x > 0) & (x <= self.upper) & (density > 0)
        return np.where(inside, density, 0) / np.where(inside, x, 1) ** self.b

    def _cdf(self, x: Array) -> Array:
        return self._reduced._sf(self._z(x))

    def _sf(self, x: Array) -> Array:
        return self._reduced._cdf(self._z(x))

    def _ppf(self, q: Array) -> Array:
        return _power.size_after(self.b, np.asarray(self.upper), -self._reduced._isf(q))

    def _isf(self, q: Array) -> Array:
        return _power.size_after(self.b, np.asarray(self.upper), -self._reduced._ppf(q))
