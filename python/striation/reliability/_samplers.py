"""The sampling methods."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial

import numpy as np

import striation._checks as _checks
import striation._sampling as _sampling
from striation import _core
from striation._checks import Array
from striation._distributions import normal_cdf, normal_ppf
from striation._run import Run, in_order
from striation.reliability._points import STEP, linearised_system, search
from striation.reliability._problem import Limit, Problem, System
from striation.reliability._sampled import SampledResult, Tally

MAX_SAMPLES = 10**12
#: Batches double from the first size to the last, so that a slow limit state can stop early.
_FIRST_BATCH, _LAST_BATCH, _MOST_VALUES = 512, 32_768, 2_000_000
_HYPERCUBES = 20
#: A run stops at its target only once it has this many samples' worth of failures.
_FEWEST_FAILURES = 10


def batches(samples: int, width: int) -> Iterator[range]:
    first = 0
    while first < samples:
        size = min(max(first, _FIRST_BATCH), _LAST_BATCH, max(1, _MOST_VALUES // width))
        yield range(first, min(first + size, samples))
        first += size


def checked_run(
    samples: int, seed: int | None, confidence: float, least: int = 1, most: int = MAX_SAMPLES
) -> tuple[int, int, float]:
    return (
        _checks.integer("samples", samples, at_least=least, at_most=most),
        _sampling.seed_or_draw(seed),
        _sampling.confidence_level(confidence),
    )


def _weighted_failures(
    problem: Problem, centres: Array | None, seed: int, batch: range
) -> tuple[int, float, float, float]:
    limit = Limit(problem)
    u = _sampling.standard_normals(seed, batch, limit.dimension)
    if centres is None:
        failures = float(np.count_nonzero(limit(u) < 0))
        return len(batch), failures, float(failures > 0), failures
    # Each centre is drawn in proportion to its first-order probability, and at least now and then.
    tails = normal_cdf(-np.linalg.norm(centres, axis=1))
    shares = np.maximum(tails / tails.sum(), 0.02)
    shares /= shares.sum()
    chosen = np.searchsorted(
        shares.cumsum()[:-1],
        normal_cdf(_sampling.standard_normals(seed, batch, 1, purpose=1)[:, 0]),
    )
    u += centres[chosen]
    ratios = [
        np.log(share) + (u * centre).sum(axis=1) - 0.5 * centre @ centre
        for share, centre in zip(shares, centres, strict=True)
    ]
    return Tally.summed(np.exp(-np.logaddexp.reduce(ratios)) * (limit(u) < 0))


def _tally(
    problem: Problem,
    centres: Array | None,
    samples: int,
    seed: int,
    target_cov: float | None,
    progress: bool,
    executor: Executor | None,
) -> Tally:
    target = 0 if target_cov is None else _checks.number("target_cov", target_cov, above=0)
    work, tally = partial(_weighted_failures, problem, centres, seed), Tally()
    with (
        Run(samples, "samples", progress=progress) as run,
        closing(in_order(work, batches(samples, Limit(problem).dimension), executor)) as parts,
    ):
        for part in parts:
            tally.add(*part)
            run.advance(part[0])
            if tally.cov < min(target, _FEWEST_FAILURES**-0.5):
                break
    return tally


def monte_carlo(
    problem: Problem,
    samples: int = 100_000,
    seed: int | None = None,
    *,
    target_cov: float | None = None,
    latin_hypercube: bool = False,
    confidence: float = 0.95,
    progress: bool = True,
    executor: Executor | None = None,
) -> SampledResult:
    """Count failures among random samples, in constant memory. The interval is Clopper and
    Pearson's.

    Parameters
    ----------
    samples, seed
        Left out, a seed is drawn and recorded on the result.
    target_cov
        Stop once the estimate's coefficient of variation is below this, with `samples` as the most.
    latin_hypercube
        Stratify each variable, in 20 independent designs whose spread gives the interval. It takes
        neither a target nor an executor.
    executor
        Any `concurrent.futures.Executor`. The result is the same bit for bit.

    Examples
    --------
    >>> problem = reliability.lap_joint(30_000)
    >>> reliability.monte_carlo(problem, samples=10**6, seed=1, target_cov=0.05).samples
    4096
    """
    limit, (samples, seed, confidence) = Limit(problem), checked_run(samples, seed, confidence)
    if _checks.flag("latin_hypercube", latin_hypercube):
        if target_cov is not None or executor is not None:
            raise ValueError("latin_hypercube takes neither target_cov nor executor")
        return _hypercubes(limit, samples, seed, confidence, progress)
    tally = _tally(problem, None, samples, seed, target_cov, progress, executor)
    return tally.result("Monte Carlo", tally.count, seed, confidence, counted=True)


def _hypercubes(
    limit: Limit, samples: int, seed: int, confidence: float, progress: bool
) -> SampledResult:
    size, designs, pooled = -(-samples // _HYPERCUBES), Tally(), Tally()
    _checks.limit("samples", size * limit.dimension, _checks.MAX_ELEMENTS // 10)
    with Run(size * _HYPERCUBES, "samples", progress=progress) as limit.run:
        for design in range(_HYPERCUBES):
            order, within = np.split(
                _sampling.standard_normals(seed, range(size), 2 * limit.dimension, 2 + design),
                2,
                axis=1,
            )
            u = normal_ppf((order.argsort(axis=0) + normal_cdf(within)) / size).clip(-37, 37)
            failed = np.concatenate(
                [limit(u[batch.start : batch.stop]) < 0 for batch in batches(size, limit.dimension)]
            ).astype(float)
            designs.add(*Tally.summed(failed.mean(keepdims=True)))
            pooled.add(*Tally.summed(failed))
    counted = pooled.result("Latin hypercube", limit.calls, seed, confidence, counted=True)
    # With few failures, or designs that all agree, their spread says nothing and the count is used.
    if min(pooled.total, pooled.count - pooled.total) < 3 * _HYPERCUBES or designs.cov < 1e-7:
        return counted
    score = float(normal_ppf((1 + confidence) / 2))
    reach = counted.pf * designs.cov * (score + (score**3 + score) / (4 * (_HYPERCUBES - 1)))
    return counted._replace(
        cov=designs.cov, interval=(max(counted.pf - reach, 0.0), min(counted.pf + reach, 1.0))
    )


def importance_sampling(
    problem: Problem,
    samples: int = 10_000,
    seed: int | None = None,
    *,
    target_cov: float | None = None,
    confidence: float = 0.95,
    progress: bool = True,
    executor: Executor | None = None,
) -> SampledResult:
    """Sample around every design point that `design_points` finds.

    A failure region that the search misses is sampled badly, and the interval will not show it;
    `directional` and `subset` need no search. Where the median fails, this is plain sampling. The
    arguments are those of `monte_carlo`.

    Examples
    --------
    >>> result = reliability.importance_sampling(reliability.lap_joint(14_000), seed=1)
    >>> round(result.pf, 5), result.cov < 0.05
    (2e-05, True)
    """
    limit, (samples, seed, confidence) = Limit(problem), checked_run(samples, seed, confidence)
    points = (
        linearised_system(problem, limit, STEP)[0]
        if isinstance(problem, System)
        else search(limit, None, STEP, others=8)
    )
    centres = (
        np.array([point.u for point in points if point.beta < points[0].beta + 3])
        if points[0].beta > 0
        else None
    )
    tally = _tally(problem, centres, samples, seed, target_cov, progress, executor)
    return tally.result(
        "importance sampling", limit.calls + tally.count, seed, confidence, counted=centres is None
    )


def directional(
    problem: Problem,
    samples: int = 2000,
    seed: int | None = None,
    *,
    confidence: float = 0.95,
    progress: bool = True,
) -> SampledResult:
    """Average the exact probability of failure along `samples` random rays. It suits few variables.

    A ray is searched every half a standard deviation, out to 8 + √variables, so a thinner or
    farther failure region is missed. Where no ray fails, `pf` is 0 and the interval is that of a
    count.

    Examples
    --------
    >>> outside = reliability.Problem(lambda x: 9 - x**2, {"x": sn.Normal(0, 1)})
    >>> round(reliability.directional(outside, samples=10, seed=1).pf, 4)
    0.0027
    """
    limit, (samples, seed, confidence), tally = (
        Limit(problem),
        checked_run(samples, seed, confidence, least=2),
        Tally(),
    )
    with Run(samples, "rays", progress=progress) as run:
        for batch in batches(samples, 100 * limit.dimension):
            rays = _sampling.standard_normals(seed, batch, limit.dimension)
            tally.add(
                *Tally.summed(
                    np.array(
                        _core.reliability.along_rays(limit, limit.dimension, rays.ravel().tolist())
                    )
                )
            )
            run.advance(len(batch))
    return tally.result(
        "directional simulation", limit.calls, seed, confidence, counted=tally.total in (0, samples)
    )


def subset(
    problem: Problem,
    samples: int = 10_000,
    seed: int | None = None,
    *,
    confidence: float = 0.95,
    progress: bool = True,
) -> SampledResult:
    """Subset simulation, with `samples` for each factor of ten in probability.

    It suits many variables and rough limit states, as long as a smaller g means nearer to failure.
    It raises `ConvergenceError` where it finds no failure.

    Examples
    --------
    >>> result = reliability.subset(reliability.lap_joint(17_000), seed=1)
    >>> round(result.pf, 4)
    0.0004
    """
    limit = Limit(problem)
    samples, seed, confidence = checked_run(
        samples, seed, confidence, least=100, most=_checks.MAX_ELEMENTS // (4 * limit.dimension)
    )
    with Run(None, "samples", progress=progress) as limit.run:
        (pf, low, high), cov, levels = _core.reliability.subsets(
            limit, limit.dimension, samples, seed, confidence
        )
    return SampledResult(
        method="subset simulation",
        pf=pf,
        interval=(low, high),
        confidence=confidence,
        cov=cov,
        samples=samples,
        calls=limit.calls,
        seed=seed,
        _against="bound",
        _course=np.array(levels),
    )


def series_of(
    problem: Problem,
    count: int,
    *,
    shared: str | None = None,
    samples: int = 10_000,
    seed: int | None = None,
    confidence: float = 0.95,
    progress: bool = True,
) -> SampledResult:
    """The probability that any of `count` copies of a problem fails, where they share one variable.

    Given the shared variable the copies are independent, so 1 − (1 − pf)^count is integrated over
    it, with pf sampled at each of 70 values. `samples` should be well above `count`.

    Examples
    --------
    >>> hole = reliability.lap_joint(20_000)
    >>> round(reliability.series_of(hole, 100, shared="pressure", samples=2000, seed=1).pf, 2)
    0.04
    """
    limit, count = Limit(problem), _checks.integer("count", count, at_most=10**9)
    samples, seed, confidence = checked_run(samples, seed, confidence, least=2, most=1_000_000)
    scores = np.zeros(1) if shared is None else np.arange(-6, 8, 0.2)
    axis = (
        None
        if shared is None
        else limit.space.names.index(_checks.choice("shared", shared, limit.space.names))
    )
    if any(shared in pair and value for pair, value in limit.space.correlation.items()):
        raise ValueError(f"shared must be independent of the other variables, got {shared!r}")
    weights = np.exp(-0.5 * scores**2) / np.exp(-0.5 * scores**2).sum()
    u, pf, influence = (
        _sampling.standard_normals(seed, range(samples), limit.dimension),
        0.0,
        np.zeros(samples),
    )
    with Run(samples * len(scores), "samples", progress=progress) as limit.run:
        for score, weight in zip(scores, weights, strict=True):
            if axis is not None:
                u[:, axis] = score
            failed = limit(u) < 0
            pf += weight * (1 - (1 - failed.mean()) ** count)
            influence += (
                weight * count * (1 - failed.mean()) ** (count - 1) * (failed - failed.mean())
            )
    # By the delta method, the estimate varies as the mean of these values does.
    tally = Tally()
    tally.add(*Tally.summed(pf + influence))
    return tally.result(f"{count:,} in series", limit.calls, seed, confidence)
