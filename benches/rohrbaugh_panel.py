"""Rohrbaugh's six cases, and the cost of a step against the number of holes."""

import time

import numpy as np
import striation as sn
from _timing import best_of
from striation import msd


def step_cost(holes):
    """Seconds for one evaluation of K at every tip, on one thread."""
    panel = msd.Panel(holes, pitch=25.4, diameter=4.76, width=25.4 * (holes + 1))
    cracks = sn.Uniform(0.1, 5).rvs((max(200, 400_000 // holes**2), holes, 2), seed=1)
    return best_of(lambda: panel.stress_intensity(cracks, threads=1, progress=False)) / len(cracks)


def main():
    start = time.perf_counter()
    print(sn.validation.rohrbaugh_cases(seed=1, progress=False).round(3).to_string())
    print(f"six cases of 1,000 trials: {time.perf_counter() - start:.1f} s")
    counts = [10, 30, 100, 300]
    costs = [step_cost(holes) for holes in counts]
    for holes, cost in zip(counts, costs, strict=True):
        print(f"{holes:4d} holes: {1e6 * cost:8.1f} µs a step")
    powers = np.diff(np.log(costs)) / np.diff(np.log(counts))
    print(f"powers of the number of holes: {powers.round(2).tolist()}")


if __name__ == "__main__":
    main()
