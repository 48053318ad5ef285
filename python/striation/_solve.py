"""Small solvers for functions written in Python: a vectorised inverse and a Newton minimiser."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from striation._checks import Array
from striation._errors import ConvergenceError


def bisect(
    rising: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, steps: int = 60
) -> Array:
    """Where a non-decreasing, vectorised function crosses zero, element by element.

    The answer is the nearer end where there is no crossing, so check the ends first.
    """
    below, above = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _ in range(steps):
        middle = 0.5 * (below + above)
        short = rising(middle) < 0
        below, above = np.where(short, middle, below), np.where(short, above, middle)
    return np.asarray(0.5 * (below + above))


class Minimum(NamedTuple):
    x: Array
    value: float
    hessian: Array


def _derivatives(f: Callable[[Array], float], x: Array, value: float) -> tuple[Array, Array]:
    h = 1e-4
    steps = h * np.eye(len(x))
    up, down = (np.array([f(x + sign * step) for step in steps]) for sign in (1, -1))
    bend = up + down - 2 * value
    hessian = np.diag(bend)
    for i, j in zip(*np.triu_indices(len(x), 1), strict=True):
        both = f(x + steps[i] + steps[j]) + f(x - steps[i] - steps[j]) - 2 * value
        hessian[i, j] = hessian[j, i] = 0.5 * (both - bend[i] - bend[j])
    return (up - down) / (2 * h), hessian / h**2


def minimise(f: Callable[[Array], float], start: ArrayLike, what: str) -> Minimum:
    """Minimise a smooth function of a few parameters, each scaled to be of order one.

    Newton's method with finite differences and step halving. `f` may return `inf` or NaN where
    it is undefined. For a negative log likelihood the inverse of the Hessian is the covariance.
    `what` names the fit in the error.
    """
    x = np.array(start, dtype=float)
    with np.errstate(all="ignore"):
        value = f(x)
        for _ in range(300):
            gradient, hessian = _derivatives(f, x, value)
            if not np.isfinite(hessian).all():
                break
            curvature, directions = np.linalg.eigh(hessian)
            floor = 1e-10 * max(np.abs(curvature).max(), 1e-290)
            step = -directions @ (directions.T @ gradient / np.maximum(np.abs(curvature), floor))
            size = np.abs(step).max()
            step *= min(1.0, 2.0 * (1 + np.abs(x).max()) / max(size, 1e-300))
            for _ in range(40 if size > 1e-9 else 0):
                if (trial := f(x + step)) < value:
                    x, value = x + step, trial
                    break
                step /= 2
            else:
                if size < 1e-4 and curvature[0] > 0:
                    return Minimum(x, float(value), hessian)
                break
    raise ConvergenceError(f"{what} did not converge: the data may not determine its parameters")
