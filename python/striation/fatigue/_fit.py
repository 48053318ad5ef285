"""S-N curves fitted by maximum likelihood to tests that include run-outs."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

import striation._checks as _checks
import striation._sampling as _sampling
import striation._solve as _solve
from striation._checks import Array
from striation._distributions import normal_ln_cdf, normal_ppf
from striation._errors import ConvergenceError, warn_validity
from striation._frozen import Result
from striation._sampling import Estimate
from striation.fatigue._curve import SNCurve
from striation.fatigue._forms import Basquin, EquivalentStress, QualityIndex
from striation.fatigue._mean_stress import MeanStress

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMS = ("basquin", "equivalent_stress", "quality_index")
#: Constants that are positive, and whose intervals are symmetric in the logarithm.
_LOGARITHMIC = ("A", "index", "scatter")
_NEGATIVE = ("B", "exponent")


class CurveFit(Result):
    """An S-N curve fitted to tests. From `fit`.

    Attributes
    ----------
    curve
        The fitted curve, with its scatter.
    estimates
        Each fitted constant, with its confidence interval.
    log_likelihood
        Of the values of log10 life, for comparing forms on the same tests.
    failures, runouts, confidence
        The numbers of tests, and the level of the intervals.

    Examples
    --------
    >>> result = fatigue.fit(max=[100, 100, 200, 200], R=-1, cycles=[5e5, 2e6, 5e3, 2e4])
    >>> result.to_frame().index.tolist()
    ['A', 'B', 'scatter']
    """

    curve: SNCurve
    log_likelihood: float
    failures: int
    runouts: int
    confidence: float
    _estimates: dict[str, Estimate]
    _tests: _Tests

    @property
    def estimates(self) -> dict[str, Estimate]:
        """Each fitted constant, with its confidence interval."""
        return dict(self._estimates)

    def _summary(self) -> Mapping[str, object]:
        counts = {"failures": self.failures, "run-outs": self.runouts}
        form = {"form": type(self.curve).__name__}
        return {**form, **self._estimates, **counts, "confidence": self.confidence}

    def to_frame(self) -> pd.DataFrame:
        """A row per fitted constant: value, low and high."""
        return pd.DataFrame(list(self._estimates.values()), index=list(self._estimates))

    def plot(self, ax: Axes | None = None) -> Axes:
        """The tests on the curve of each stress ratio. Run-outs are open arrowheads."""
        peak, R, cycles, runout = self._tests
        ratios, group = np.unique(R.round(2).clip(max=0.99), return_inverse=True)
        ax = self.curve.plot(ax, R=getattr(self.curve, "R", ratios))
        for number, line in enumerate(ax.lines[-len(ratios) :]):
            for stopped, marker, fill in ((False, "o", None), (True, ">", "none")):
                chosen = (group == number) & (runout == stopped)
                ax.plot(cycles[chosen], peak[chosen], marker, color=line.get_color(), mfc=fill)
        ax.set(xlim=(cycles.min() / 3, cycles.max() * 3), ylim=(0, 1.3 * peak.max()))
        return ax


class _Tests(NamedTuple):
    peak: Array
    R: Array
    cycles: Array
    runout: NDArray[np.bool_]


def _tests(max: ArrayLike, R: ArrayLike, cycles: ArrayLike, runout: ArrayLike) -> _Tests:
    lives = _checks.vector("cycles", cycles, min_length=3, above=0)
    stopped = _checks.array("runout", runout)
    _checks.require("runout", stopped, (stopped == 0) | (stopped == 1), "True or False")
    columns = {
        "max": _checks.array("max", max, above=0),
        "R": _checks.array("R", R, below=1),
        "runout": stopped,
    }
    for name, values in columns.items():
        if values.shape not in ((), lives.shape):
            raise ValueError(
                f"{name} must be one value or one for each of the {len(lives)} cycles, got shape "
                f"{values.shape}"
            )
    peak, ratio, stopped = (np.full(lives.shape, values) for values in columns.values())
    return _Tests(peak, ratio, lives, stopped == 1)


class _Model:
    """log10 N = centre − slope log10((S − limit) / reference), with S = max (1 − R)^power.

    Its vector holds the centre, the slope, ln scatter, and then the power and the limit over the
    reference where they are fitted.
    """

    def __init__(self, tests: _Tests, power: float | None, limit: float | None) -> None:
        self.tests, self.power, self.limit = tests, power, limit
        self.failed = ~tests.runout
        self.log_cycles = np.log10(tests.cycles)
        self.start_stress = self.stress(0.5 if power is None else power)[self.failed]
        self.reference = float(np.exp(np.log(self.start_stress).mean()))

    def stress(self, power: float) -> Array:
        return np.asarray(self.tests.peak * (1 - self.tests.R) ** power)

    def shape(self, x: Array) -> tuple[float, float]:
        """The power and the limit."""
        power = float(x[3]) if self.power is None else self.power
        return power, float(x[-1]) * self.reference if self.limit is None else self.limit

    def cost(self, x: Array) -> float:
        """The negative log likelihood."""
        power, limit = self.shape(x)
        excess = np.maximum(self.stress(power) - limit, 0) / self.reference
        z = (self.log_cycles - x[0] + x[1] * np.log10(excess)) / np.exp(x[2])
        density = 0.5 * z[self.failed] ** 2 + x[2] + 0.5 * math.log(2 * math.pi)
        return float(density.sum() - normal_ln_cdf(-z[~self.failed & (excess > 0)]).sum())

    def solve(self) -> _solve.Minimum:
        """The best fit, starting from least squares on the failures."""
        lowest = self.start_stress.min()
        limit = lowest / 2 if self.limit is None else self.limit
        log_stress = np.log10((self.start_stress - limit) / self.reference)
        slope, centre = np.polyfit(log_stress, self.log_cycles[self.failed], 1)
        spread = np.std(self.log_cycles[self.failed] - centre - slope * log_stress)
        start = [centre, -slope, math.log(spread + 0.01)]
        start += [0.5] * (self.power is None) + [limit / self.reference] * (self.limit is None)
        return _solve.minimise(self.cost, start, "the S-N fit")

    def constants(self, form: str, x: Array) -> dict[str, Any]:
        """The arguments of the form's class."""
        (power, limit), slope, scatter = self.shape(x), x[1], np.exp(x[2])
        intercept = x[0] + slope * math.log10(self.reference)
        if form == "equivalent_stress":
            return {"A1": intercept, "A2": slope, "A3": power, "A4": limit, "scatter": scatter}
        if form == "basquin":
            amplitude = 10 ** (intercept / slope) * (1 - self.tests.R[0]) / 2
            return {"A": amplitude, "B": -1 / slope, "scatter": scatter}
        index = limit + 10 ** ((intercept - 5) / slope)
        return {"index": index, "exponent": -slope, "endurance_limit": limit, "scatter": scatter}


def _require_enough(model: _Model) -> None:
    """Refuse tests that cannot determine the model's constants."""
    peak, R = model.tests.peak[model.failed], model.tests.R[model.failed]
    if model.power is None and np.ptp(R) < 1e-6:
        raise ValueError("A3 must be given when all the failures are at one stress ratio")
    needed = 2 + (model.power is None) + (model.limit is None)
    levels = len(np.unique(peak + 1j * R))
    if levels < needed or len(peak) <= needed or np.ptp(model.start_stress) == 0:
        raise ValueError(
            f"cycles must hold at least {needed + 1} failures at {needed} different stresses to "
            f"fit {needed} constants and the scatter, got {len(peak)} at {levels}"
        )
    if model.limit is not None and model.limit >= model.start_stress.min():
        raise ValueError(
            f"endurance_limit must be below the lowest stress of a failure, "
            f"{model.start_stress.min():g}, got {model.limit:g}"
        )


def _best(model: _Model) -> tuple[_Model, _solve.Minimum]:
    """The fit, with the limit held at zero where the likelihood would take it lower."""
    if model.limit is not None:
        return model, model.solve()
    straight = _Model(model.tests, model.power, 0.0)
    at_zero = straight.solve()
    if model.cost(np.append(at_zero.x, 1e-5)) < model.cost(np.append(at_zero.x, -1e-5)):
        return model, model.solve()
    warn_validity("the tests show no endurance limit, so it is held at 0 and has no interval")
    return straight, at_zero


def _estimate(
    name: str, value: Callable[[Array], float], best: _solve.Minimum, z: float
) -> Estimate:
    """Wald's interval, by the delta method."""
    forward, back = (np.log, np.exp) if name in _LOGARITHMIC else (np.positive, np.positive)
    steps = 1e-6 * np.eye(len(best.x))
    slopes = np.array([forward(value(best.x + h)) - forward(value(best.x - h)) for h in steps])
    reach = z * math.sqrt(slopes @ np.linalg.solve(best.hessian, slopes)) / 2e-6
    low, high = back(forward(value(best.x)) + np.array([-reach, reach]))
    bounds = (-math.inf, 0) if name in _NEGATIVE else (-math.inf if name == "A1" else 0, math.inf)
    return Estimate(float(value(best.x)), *np.clip([low, high], *bounds).tolist())


def fit(
    *,
    max: ArrayLike,
    R: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike = False,
    form: str = "basquin",
    endurance_limit: float | None = None,
    A3: float | None = None,
    mean_stress: MeanStress | None = None,
    units: str | None = None,
    confidence: float = 0.95,
) -> CurveFit:
    """Fit an S-N curve to constant-amplitude tests by maximum likelihood.

    log10 life is taken as normal, with one deviation at every stress. A failure counts by its
    density, and a run-out by the probability of lasting at least that long. Without run-outs this
    is least squares of log life on log stress. The intervals are Wald's, from the curvature of the
    likelihood. With fewer than about 20 failures they are too narrow and the scatter is too low.

    Parameters
    ----------
    max, R, cycles
        Each test's maximum stress, stress ratio, and cycles when it failed or was stopped.
    runout
        True for a test that was stopped unbroken.
    form
        "basquin" or "quality_index", for tests at one ratio, or "equivalent_stress".
    endurance_limit
        Holds S_lim or A4 at this value. The default is to fit it. Basquin's line has none.
    A3
        Holds that constant of the equivalent stress. Tests at one ratio need it.
    mean_stress, units
        Passed on to the curve.
    confidence
        The level of the intervals.

    Examples
    --------
    >>> result = fatigue.fit(
    ...     max=[45, 45, 30, 30, 20, 20],
    ...     R=0.1,
    ...     cycles=[59_600, 62_000, 338_000, 320_300, 10_361_500, 10_358_000],
    ...     runout=[False, False, False, False, True, True],
    ... )
    >>> round(result.curve.B, 3), result.runouts
    (-0.143, 2)
    """
    tests = _tests(max, R, cycles, runout)
    form = _checks.choice("form", form, _FORMS)
    confidence = _sampling.confidence_level(confidence)
    power = None if A3 is None else _checks.number("A3", A3, at_least=0, at_most=10)
    limit = endurance_limit
    if limit is not None:
        limit = _checks.number("endurance_limit", limit, at_least=0)
    unused: dict[str, dict[str, object]] = {
        "basquin": {"A3": A3, "endurance_limit": limit},
        "quality_index": {"A3": A3},
        "equivalent_stress": {"mean_stress": mean_stress},
    }
    for name, value in unused[form].items():
        if value is not None:
            raise ValueError(f"{name} does not apply to the form {form!r}")
    fixed: dict[str, Any] = {"units": units}
    if form != "equivalent_stress":
        one_ratio = np.abs(tests.R - tests.R[0]) < 1e-6
        _checks.require("R", tests.R, one_ratio, "one ratio, unless form='equivalent_stress'")
        power, limit = 0.0, 0.0 if form == "basquin" else limit
        fixed |= {"R": tests.R[0], "mean_stress": mean_stress}
    if tests.runout.all():
        raise ValueError("runout must be False for some tests: run-outs alone fix no curve")

    model = _Model(tests, power, limit)
    _require_enough(model)
    model, best = _best(model)
    if best.x[1] < 0.01:
        raise ConvergenceError("the S-N fit found that life does not fall as the stress rises")
    held = {"A3": model.power, "A4": model.limit, "endurance_limit": model.limit}
    z = float(normal_ppf(0.5 + confidence / 2))
    with np.errstate(all="ignore"):
        constants = model.constants(form, best.x)
        estimates = {
            name: _estimate(name, lambda x, n=name: model.constants(form, x)[n], best, z)  # type: ignore[misc]
            for name in constants
            if held.get(name) is None
        }
    kind = dict(zip(_FORMS, (Basquin, EquivalentStress, QualityIndex), strict=True))[form]
    return CurveFit(
        curve=kind(**constants, **fixed),
        log_likelihood=-best.value,
        failures=int(model.failed.sum()),
        runouts=int(tests.runout.sum()),
        confidence=confidence,
        _estimates=estimates,
        _tests=tests,
    )
