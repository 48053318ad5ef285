"""Calibration of the initial-quality model from fractography."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._sampling as _sampling
from striation import _core
from striation._checks import Array, Values
from striation._errors import ConvergenceError, warn_validity
from striation._run import Run
from striation._sampling import Estimate
from striation.eifs import _fractography
from striation.eifs._calibration import Calibration
from striation.eifs._fractography import Rate, Specimen
from striation.eifs._growth import StressLaw, line_weights
from striation.eifs._quality import InitialQuality, reference_lag

_MOST_RESAMPLES = 1_000_000


def _size_range(size_range: ArrayLike | None) -> Array:
    if size_range is None:
        return np.array([0, np.inf])
    bounds = _checks.vector("size_range", size_range, increasing=True, at_least=0)
    if len(bounds) != 2:
        raise ValueError(f"size_range must be a pair, (smallest, largest), got {size_range!r}")
    return bounds


def _check_times(specimens: list[Specimen], reduced: Array, run_out: Values, sizes: Array) -> None:
    if np.isnan(reduced).any():
        raise ValueError(
            f"{specimens[np.isnan(reduced[:, 0]).argmax()]} has no crack, which least squares "
            'cannot use: pass method="likelihood" to count it as a run-out'
        )
    for row, column in np.argwhere((reduced <= 0) & ~run_out):
        raise ValueError(
            f"{specimens[row]} reaches size {sizes[column]:g} no later than a flaw of size upper "
            "would at its set's Q: choose a larger upper, or reference_sizes nearer to it"
        )
    if len(np.unique(np.nonzero(~run_out)[0])) < 2:
        raise ValueError(f"two specimens or more must reach one of reference_sizes, {sizes}")


def _test_ends(last: Array, stopped: Array) -> Array:
    """When each test in a set ended, or would have: the next time at which any ran out."""
    ends = np.append(np.sort(last[stopped]), np.inf)
    return np.asarray(ends[np.searchsorted(ends, last)])


def _rate_errors(rates: list[Rate], seed: int, resamples: int) -> tuple[Array, Array]:
    """For each repeat and data set, the error in ln Q and the standard error found with it."""
    counts = [rate.specimens for rate in rates]
    normals = _sampling.standard_normals(seed, range(resamples), sum(counts))
    sets = np.split(normals, np.cumsum(counts)[:-1], axis=1)
    scale = np.array([rate.error for rate in rates])
    errors = np.column_stack([z.mean(axis=1) * math.sqrt(z.shape[1]) for z in sets])
    return scale * errors, scale * np.column_stack([z.std(axis=1, ddof=1) for z in sets])


def _interval(value: float, errors: Array, confidence: float, log: bool = True) -> Estimate:
    """The interval from a sample of (estimate − truth), on a log scale or not."""
    shifts = -np.quantile(errors, [(1 + confidence) / 2, (1 - confidence) / 2])
    with np.errstate(over="ignore"):
        low, high = value * np.exp(shifts) if log else value + shifts
    return Estimate(float(value), float(low), float(high))


def _studentised(weights: Array, rates: list[Rate], errors: Array, spreads: Array) -> Array:
    """Bootstrap-t errors of a weighted sum of the ln Q."""
    observed = np.linalg.norm(weights * [rate.error for rate in rates])
    repeated = np.linalg.norm(weights * spreads, axis=1)
    return np.asarray(errors @ weights * observed / np.where(repeated > 0, repeated, 1))


def calibrate(
    fractography: pd.DataFrame,
    *,
    upper: float,
    reference_sizes: ArrayLike,
    b: float = 1,
    holes_per_specimen: float = 1,
    size_range: ArrayLike | None = None,
    method: str = "least_squares",
    resamples: int = 2000,
    confidence: float = 0.95,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Calibration:
    """Fit the initial-quality model and Q = ξσ^γ to fractography (Rudd and others, 1982).

    Intervals and the check that the EIFS is generic come from a parametric bootstrap, which
    repeats the tests on specimens drawn from the fitted model.

    Parameters
    ----------
    fractography
        A row per reading of a specimen's largest crack, in any consistent units, with columns
        data_set, specimen, stress, time and size. A data set has one stress and at least two
        specimens. A size of zero means that no crack was found.
    upper
        The upper bound of the EIFS.
    reference_sizes
        The sizes at which a crack counts as initiated, none below `upper`.
    b
        The exponent in da/dt = Q a^b, common to all data sets.
    holes_per_specimen
        The number of equally stressed holes in a specimen.
    size_range
        The smallest and largest size used in fitting Q. The default is all readings.
    method
        "least_squares" is the paper's fit on Weibull paper; a crack that stops short of a
        reference size is extrapolated to it. "likelihood" counts that specimen as a run-out at
        its last reading, which is right if its test ended at a set time.
    resamples, confidence, seed, threads, progress
        The bootstrap's size (100 to 1,000,000), level, seed, threads and progress bar.

    Examples
    --------
    >>> flaws = eifs.InitialQuality(upper=0.762, shape=2, Q_beta=2).rvs(30, seed=1)
    >>> readings = pd.DataFrame(
    ...     {"data_set": "A", "specimen": i, "stress": 220, "time": t, "size": a * np.exp(2e-4 * t)}
    ...     for i, a in enumerate(flaws)
    ...     for t in range(0, 20_000, 4000)
    ... )
    >>> fit = eifs.calibrate(readings, upper=0.762, reference_sizes=[0.762, 1.27], seed=1)
    >>> fit.shape.low < 2 < fit.shape.high
    True
    """
    sets = _fractography.read(fractography)
    # Stands in for the fitted model, so that its arguments are checked before any work is done.
    model = InitialQuality(
        upper=upper, shape=1, Q_beta=1, b=b, holes_per_specimen=holes_per_specimen
    )
    sizes = np.atleast_1d(_checks.array("reference_sizes", reference_sizes))
    sizes = _checks.vector("reference_sizes", sizes, increasing=True)
    lags = reference_lag(model.b, model.upper, "reference_sizes", sizes)
    likelihood = _checks.choice("method", method, ("least_squares", "likelihood")) == "likelihood"
    resamples = _checks.integer("resamples", resamples, at_least=100, at_most=_MOST_RESAMPLES)
    confidence = _sampling.confidence_level(confidence)
    if resamples * (1 - confidence) < 2:
        raise ValueError(f"resamples must be at least 2 / (1 − confidence), got {resamples}")
    seed = _sampling.seed_or_draw(seed)
    run = Run(resamples, "resamples", threads=threads, progress=progress)

    bounds = _size_range(size_range)
    rates = [_fractography.growth_rate(data_set, model.b, bounds) for data_set in sets]
    specimens = [specimen for data_set in sets for specimen in data_set.specimens]
    _checks.limit("reference_sizes, over all specimens,", len(specimens) * len(sizes), 100_000)
    counts = [len(data_set.specimens) for data_set in sets]
    Q = np.array([rate.Q for rate in rates])
    each_Q = np.repeat(Q, counts)
    times = np.array(
        [
            _fractography.initiation_times(specimen, rate, model.b, sizes)
            for specimen, rate in zip(specimens, each_Q, strict=True)
        ]
    )
    last = np.array([specimen.time[-1] for specimen in specimens])
    run_out = likelihood & np.array([specimen.size[-1] < sizes for specimen in specimens])
    times = np.where(run_out, last[:, None], times)
    reduced = each_Q[:, None] * times - lags
    _check_times(specimens, reduced, run_out, sizes)

    design = (counts, lags.tolist(), likelihood)
    fit = _core.eifs.fit(design, reduced.ravel().tolist(), run_out.ravel().tolist())
    if fit is None:
        raise ValueError("column 'time' must give times to initiation that vary between specimens")
    shape, Q_beta, scales, disparity = fit

    members = np.split(np.arange(len(specimens)), np.cumsum(counts)[:-1])
    ends = each_Q * np.concatenate([_test_ends(last[at], run_out[at, -1]) for at in members])
    errors, spreads = _rate_errors(rates, seed, resamples)
    with run:
        repeats = _core.eifs.bootstrap(
            design, (shape, Q_beta), ends.tolist(), np.exp(errors).ravel(), seed, run
        ).reshape(-1, 3)
    shapes, Q_betas, disparities = repeats[~np.isnan(repeats[:, 0])].T
    _check_repeats(len(shapes), resamples, confidence)

    stress = np.array([data_set.stress for data_set in sets])
    xi = gamma = None
    if np.ptp(stress) > 0:
        law = StressLaw.fit(stress, Q)
        of_xi, of_gamma = (_studentised(w, rates, errors, spreads) for w in line_weights(stress))
        xi = _interval(law.xi, of_xi, confidence)
        gamma = _interval(law.gamma, of_gamma, confidence, log=False)
    intervals = [
        _interval(rate.Q, _studentised(weights, rates, errors, spreads), confidence)
        for rate, weights in zip(rates, np.eye(len(rates)), strict=True)
    ]
    by_set = pd.DataFrame(intervals).set_axis(["Q", "Q_low", "Q_high"], axis=1)
    by_set.insert(0, "data_set", [data_set.name for data_set in sets])
    by_set.insert(1, "stress", stress)
    by_set.insert(2, "specimens", counts)
    by_specimen = pd.DataFrame([s[:2] for s in specimens], columns=["data_set", "specimen"])
    return Calibration(
        distribution=model._replace(shape=shape, Q_beta=Q_beta),
        shape=_interval(shape, np.log(shapes / shape), confidence),
        Q_beta=_interval(Q_beta, np.log(Q_betas / Q_beta) * shapes / shape, confidence),
        xi=xi,
        gamma=gamma,
        p_value=None
        if len(sets) == 1
        else float(1 + np.sum(disparities >= disparity)) / (1 + len(disparities)),
        method=method,
        confidence=confidence,
        seed=seed,
        _cells=_per_size(
            by_set,
            sizes,
            epsilon=lags / Q[:, None],
            beta=np.reshape(scales, (len(Q), -1)) / Q[:, None],
            Q_beta=np.array(scales),
        ),
        _times=_per_size(by_specimen, sizes, time=times, run_out=run_out, reduced_time=reduced),
    )


def _check_repeats(fitted: int, resamples: int, confidence: float) -> None:
    message = (
        f"only {fitted:,} of {resamples:,} bootstrap repeats could be fitted; test more "
        "specimens, or choose reference_sizes nearer to upper"
    )
    if fitted * (1 - confidence) < 1:
        raise ConvergenceError(message)
    if fitted < resamples / 2:
        warn_validity(f"the intervals are rough: {message}")


def _per_size(rows: pd.DataFrame, sizes: Array, **columns: Values) -> pd.DataFrame:
    """Each of `rows` once for every reference size, with further columns."""
    table = rows.loc[rows.index.repeat(len(sizes))].reset_index(drop=True)
    flat = {name: values.ravel() for name, values in columns.items()}
    return table.assign(reference_size=np.tile(sizes, len(rows)), **flat)
