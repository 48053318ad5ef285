"""Strain-life at a notch, with Neuber's rule."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import Array, Values
from striation.fatigue._curve import SNCurve, StressScatter, power_of_ten
from striation.fatigue._mean_stress import peak_and_valley

_CHUNK = 1 << 18


def _log_root(target: Values, first: tuple[Values, Values], second: tuple[Values, Values]) -> Array:
    """ln x where a x^p + b x^q = target, for terms (ln a, p) and (ln b, q) of positive power."""
    with np.errstate(divide="ignore"):
        log_target = np.log(target)
    columns = np.broadcast_arrays(
        first[0] - log_target, first[1], second[0] - log_target, second[1]
    )
    root = np.empty(columns[0].shape)
    for start in range(0, root.size, _CHUNK):
        part = slice(start, start + _CHUNK)
        root.reshape(-1)[part] = _core.fatigue.power_sum_root(*(c.flat[part] for c in columns))
    return root


class NotchCycle(NamedTuple):
    """The local stresses and strain at a notch, from `StrainLife.notch`.

    Examples
    --------
    >>> fatigue.NotchCycle(max=400.0, min=-250.0, strain_amplitude=0.005).min
    -250.0
    """

    max: Values
    min: Values
    strain_amplitude: Values


class StrainLife(SNCurve):
    """εa = (σf′ / E) (2N)^b + εf′ (2N)^c (Goksel, 2013, Eq. 2.2), as a curve of nominal stress.

    Neuber's rule, σ ε = (Kt S)² / E, gives the stress and strain at the notch on the cyclic curve
    ε = σ / E + (σ / K′)^(1 / n′). The extreme of larger size is reached on that curve, and the
    range on the curve doubled. The section away from the notch must stay elastic. Each cycle of a
    spectrum is taken alone, so the residual stress of an overload is not carried to the others.

    Parameters
    ----------
    modulus
        E.
    strength, b
        The fatigue strength coefficient σf′ and its exponent, which is negative.
    ductility, c
        The fatigue ductility coefficient εf′ and its exponent, which is negative.
    K, n
        K′ and n′ of the cyclic curve. The default is the pair that agrees with the life equation:
        n′ = b / c and K′ = σf′ / εf′^n′.
    Kt
        The stress concentration factor, or the fatigue notch factor.
    mean_stress
        "swt" multiplies both sides by the local maximum stress, taken as σf′ (2N)^b on the right.
        "morrow" takes the local mean stress from σf′ in the elastic term. "none" ignores the mean.
    scatter, units
        See `SNCurve`. A `StressScatter` takes the nominal amplitude.

    Examples
    --------
    >>> curve = fatigue.StrainLife(
    ...     modulus=73_000, strength=927, b=-0.113, ductility=0.409, c=-0.713, Kt=3
    ... )
    >>> round(curve.notch(max=200, R=0).max), round(curve.life(max=200, R=0))
    (455, 3011)
    """

    modulus: Values
    strength: Values
    b: Values
    ductility: Values
    c: Values
    K: Values
    n: Values
    Kt: Values
    mean_stress: str

    def __init__(
        self,
        *,
        modulus: ArrayLike,
        strength: ArrayLike,
        b: ArrayLike,
        ductility: ArrayLike,
        c: ArrayLike,
        K: ArrayLike | None = None,
        n: ArrayLike | None = None,
        Kt: ArrayLike = 1,
        mean_stress: str = "swt",
        scatter: ArrayLike | StressScatter = 0,
        units: str | None = None,
    ) -> None:
        if (K is None) != (n is None):
            raise ValueError("K and n must be given together, or both left out")
        super().__init__(
            modulus=_checks.array("modulus", modulus, above=0),
            strength=_checks.array("strength", strength, above=0),
            b=_checks.array("b", b, at_least=-10, at_most=-1e-6),
            ductility=_checks.array("ductility", ductility, above=0),
            c=_checks.array("c", c, at_least=-10, at_most=-1e-6),
            K=None if K is None else _checks.array("K", K, above=0),
            n=None if n is None else _checks.array("n", n, at_least=1e-6, at_most=1),
            Kt=_checks.array("Kt", Kt, at_least=1, at_most=100),
            mean_stress=_checks.choice("mean_stress", mean_stress, ("swt", "morrow", "none")),
            scatter=scatter,
            units=units,
        )
        below = self.strength < self.modulus
        _checks.require("strength", np.asarray(self.strength), below, "below modulus, in its units")
        if K is None:
            hardening = self.b / self.c
            self._set(n=hardening, K=self.strength / self.ductility**hardening)

    def notch(self, *, max: ArrayLike, R: ArrayLike) -> NotchCycle:
        """The local stresses and strain amplitude for a nominal cycle, by Neuber's rule."""
        peak, valley = peak_and_valley(max, R)
        _checks.broadcast_shape(max=peak.shape, curve=self._shape)
        return NotchCycle(*map(_checks.unwrap, self._notch(peak, valley)))

    def life_at_strain(self, amplitude: ArrayLike) -> Values:
        """The median cycles to failure at a fully reversed local strain amplitude."""
        strain = _checks.array("amplitude", amplitude, at_least=0)
        _checks.broadcast_shape(amplitude=strain.shape, curve=self._shape)
        return _checks.unwrap(power_of_ten(self._log_cycles(strain, self.strength, 0)))

    def _neuber(self, nominal: Array) -> Array:
        """The size of the local stress on the cyclic curve."""
        elastic, plastic = (-np.log(self.modulus), 2.0), (-np.log(self.K) / self.n, 1 + 1 / self.n)
        return np.exp(_log_root((self.Kt * nominal) ** 2 / self.modulus, elastic, plastic))

    def _notch(self, peak: Array, valley: Array) -> tuple[Array, Array, Array]:
        amplitude = self._neuber((peak - valley) / 2)
        tensile = peak >= -valley
        extreme = self._neuber(np.maximum(peak, -valley))
        top = np.where(tensile, extreme, 2 * amplitude - extreme)
        strain = amplitude / self.modulus + (amplitude / self.K) ** (1 / self.n)
        return top, top - 2 * amplitude, strain

    def _log_cycles(self, target: Values, strength: Values, extra_power: Values) -> Array:
        """log10 N where the life equation, times (2N)^extra_power, equals `target`."""
        elastic = np.log(strength / self.modulus), -self.b - extra_power
        plastic = np.log(self.ductility), -self.c - extra_power
        return np.asarray((-_log_root(target, elastic, plastic) - np.log(2)) / np.log(10))

    def _median(self, peak: Array, valley: Array) -> tuple[Array, Array]:
        top, bottom, strain = self._notch(peak, valley)
        if self.mean_stress == "swt":
            target = np.maximum(top, 0) * strain / self.strength
            mu = self._log_cycles(target, self.strength, self.b)
        else:
            mean = (top + bottom) / 2 if self.mean_stress == "morrow" else 0
            left = self.strength - mean
            mu = np.where(left > 0, self._log_cycles(strain, left, 0), -np.inf)
        return mu, (peak - valley) / 2

    def _scaled(self, factor: float) -> dict[str, Any]:
        stresses = (
            name for name in ("modulus", "strength", "K") if self._arguments[name] is not None
        )
        return {name: self._arguments[name] * factor for name in stresses}
