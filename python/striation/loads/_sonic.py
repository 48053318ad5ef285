"""The response of a panel or shell to noise (Goksel, 2013, sections 5.3 and 5.4)."""

from __future__ import annotations

from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._units as _units
from striation import _core
from striation._checks import Values
from striation._errors import warn_validity


def sound_spectral_density(
    level: ArrayLike, *, frequency: ArrayLike, units: str, bandwidth: ArrayLike = 0.231
) -> Values:
    """The spectral density of pressure, p₀² 10^(level / 10) / (bandwidth × frequency).

    Goksel (2013), Eq. 5.4. The sound is taken as even across its band.

    Parameters
    ----------
    level
        The sound pressure level in the band, in dB above p₀ = 20 µPa.
    frequency
        The centre of the band in Hz: the geometric mean of its ends.
    units
        The result is in MPa²/Hz for "mm-MPa" and "m-MPa", and in ksi²/Hz for "in-ksi".
    bandwidth
        The width of the band over its centre: 0.231 for a third of an octave, 0.707 for an octave.

    Examples
    --------
    >>> ksi = loads.sound_spectral_density(171.59, frequency=4573.4, units="in-ksi")
    >>> round(ksi * 1000**2, 5)  # psi²/Hz
    0.00115
    """
    unit = _units.system(units).megapascals
    level, frequency, bandwidth = _checks.broadcast(
        level=_checks.array("level", level, at_most=300),
        frequency=_checks.array("frequency", frequency, above=0),
        bandwidth=_checks.array("bandwidth", bandwidth, above=0),
    )
    return _checks.unwrap(_core.loads.sound_spectral_density(level, frequency, bandwidth, unit))


def miles(spectral_density: ArrayLike, *, frequency: ArrayLike, Q: ArrayLike) -> Values:
    """The root-mean-square response by Miles' equation, √(π f Q S / 2).

    Goksel (2013), Eq. 5.3. It holds for one mode, under a density that is flat around its
    frequency. For a density of pressure, the result is the static pressure that gives the same
    stress as the root-mean-square response.

    Parameters
    ----------
    spectral_density
        S at the natural frequency: one-sided, and per Hz.
    frequency
        The natural frequency f in Hz.
    Q
        The amplification at resonance, 1 / (2 × damping ratio).

    Examples
    --------
    >>> round(loads.miles(1.148e-3, frequency=317.74, Q=17.83), 3)
    3.196
    """
    density, frequency, Q = _checks.broadcast(
        spectral_density=_checks.array("spectral_density", spectral_density, at_least=0),
        frequency=_checks.array("frequency", frequency, above=0),
        Q=_checks.array("Q", Q, above=0),
    )
    if (Q < 1).any():
        warn_validity(f"Q is 1 / (2 × damping ratio) and is usually 10 to 50, got {Q.min():g}")
    return _checks.unwrap(_core.loads.miles(density, frequency, Q))


def shell_frequency(
    parameter: ArrayLike,
    *,
    radius: ArrayLike,
    modulus: ArrayLike,
    density: ArrayLike,
    poisson: ArrayLike,
) -> Values:
    """A thin cylindrical shell's natural frequency in Hz, Ω √(E / (ρ (1 − ν²))) / (2 π R).

    Goksel (2013), Eq. 5.1.

    Parameters
    ----------
    parameter
        The frequency parameter Ω of the mode and end conditions. Some tables list its square.
    radius, modulus, poisson
        R, E and ν.
    density
        The mass density ρ, in units consistent with the others: kg/m³ with Pa and m, t/mm³ with
        MPa and mm, or lbf s²/in⁴ with psi and in.

    Examples
    --------
    >>> aluminium = dict(modulus=10.3e6, density=0.000261, poisson=0.3)
    >>> round(loads.shell_frequency(0.0453**0.5, radius=30, **aluminium), 1)
    235.1
    """
    parameter, radius, modulus, density, poisson = _checks.broadcast(
        parameter=_checks.array("parameter", parameter, above=0),
        radius=_checks.array("radius", radius, above=0),
        modulus=_checks.array("modulus", modulus, above=0),
        density=_checks.array("density", density, above=0),
        poisson=_checks.array("poisson", poisson, above=-1, at_most=0.5),
    )
    return _checks.unwrap(_core.loads.shell_frequency(parameter, radius, modulus, density, poisson))
