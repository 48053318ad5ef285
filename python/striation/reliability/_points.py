"""Design points of a limit state, and of a system of them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

import striation._checks as _checks
import striation._sampling as _sampling
from striation import _core
from striation._checks import Array
from striation._distributions import normal_cdf, normal_ppf
from striation._errors import ConvergenceError
from striation.reliability._problem import Limit, System

STEP = 1e-4
_LINEAR_SAMPLES = 200_000


class Point(NamedTuple):
    u: Array
    alpha: Array
    curvatures: Array | None = None
    has_rival: bool = False

    @property
    def beta(self) -> float:
        return float(self.u @ self.alpha)


def search(
    limit: Limit, start: Any, step: float, others: int = 0, curvatures: bool = False
) -> list[Point]:
    u = np.zeros(limit.dimension)
    if start is not None:
        given: Mapping[str, float] = _checks.instance(
            "start",
            start.to_dict() if hasattr(start, "to_dict") else start,
            Mapping,
            "a dict of values",
        )
        for name in given:
            _checks.choice("a name in start", name, limit.space.variables)
        variables = limit.space.variables
        u = limit.space.point(
            {
                name: _checks.number(f"start[{name!r}]", given.get(name, variables[name].median()))
                for name in limit.space.names
            }
        )
    found = _core.reliability.design_points(
        limit,
        u.tolist(),
        _checks.number("step", step, at_least=1e-10, at_most=1),
        others,
        curvatures,
    )
    return [
        Point(np.array(u), np.array(alpha), bends if bends is None else np.array(bends), rival)
        for u, alpha, bends, rival in found
    ]


def _component_points(system: System, limit: Limit, step: float) -> list[Point]:
    points = []
    for component in system.components:
        if isinstance(component, System):
            raise TypeError(
                "problem must not nest systems for this method; use monte_carlo, directional or "
                "subset"
            )
        part = Limit(component, limit.run, limit.space)
        points.append(search(part, None, step)[0])
        limit.calls += part.calls
    return sorted(points, key=lambda point: point.beta)


def _corner(normals: Array, betas: Array) -> Array:
    """The nearest point beyond all the planes, by Hildreth's method."""
    u, multipliers = np.zeros(normals.shape[1]), np.zeros(len(betas))
    for _ in range(500):
        for i, normal in enumerate(normals):
            change = max(betas[i] - normal @ u, -multipliers[i])
            u, multipliers[i] = u + change * normal, multipliers[i] + change
    if (normals @ u < betas - 0.05).any():
        raise ConvergenceError("the components' linearised failure regions do not overlap")
    return u


def linearised_system(system: System, limit: Limit, step: float) -> tuple[list[Point], float]:
    """The system's design points, and the probability of its linearised components to about 1%."""
    points = _component_points(system, limit, step)
    normals, betas = (
        np.array([point.alpha for point in points]),
        np.array([point.beta for point in points]),
    )
    # Only the span of the normals matters.
    planes = np.linalg.qr(normals.T)[1].T
    z = _sampling.standard_normals(
        0, range(min(_LINEAR_SAMPLES, 20_000_000 // len(betas))), planes.shape[1] + 1
    )
    level, z = normal_cdf(z[:, 0]), z[:, 1:]
    if system.kind == "series":
        # Sample beyond one plane at a time, and share each point between the planes it is beyond.
        tails = normal_cdf(-betas)
        own = np.searchsorted(tails.cumsum() / tails.sum(), (np.arange(len(z)) + 0.5) / len(z))
        z += (-normal_ppf(level * tails[own]) - (z * planes[own]).sum(axis=1))[:, None] * planes[
            own
        ]
        return points, min(
            1.0, float(tails.sum() * np.mean(1 / np.maximum((z @ planes.T > betas).sum(axis=1), 1)))
        )
    shift, corner = _corner(planes, betas), _corner(normals, betas)
    weights = np.exp(-z @ shift - 0.5 * shift @ shift) * ((z + shift) @ planes.T > betas).all(
        axis=1
    )
    length = np.linalg.norm(corner)
    return [Point(corner, corner / length) if length else points[-1]], float(weights.mean())
