"""A posterior from a thousand findings, beside the same likelihood on a grid in NumPy."""

import time

import numpy as np
import striation as sn
from scipy import special
from striation import risk

EXAMPLE, POD = sn.validation.example_detail()
FLIGHTS, SIZES = EXAMPLE.curve
PRIOR = {"median": sn.LogNormal(mu=np.log(0.002), sigma=0.8), "sigma": sn.Uniform(0.3, 1.2)}
SIZING = 0.15


def grown(initial, age):
    return np.interp(np.interp(initial, SIZES, FLIGHTS) + age, FLIGHTS, SIZES)


def fleet(scatter, count=1000):
    """Every aircraft has an age of its own. The sizes are 0 where nothing was found."""
    rng = np.random.default_rng(1)
    ages = rng.integers(500, 4000, count)
    true = grown(rng.lognormal(np.log(0.003), 0.6, count), ages * rng.lognormal(0, scatter, count))
    return ages, (rng.random(count) < POD(true)) * true * rng.lognormal(0, SIZING, count)


def update(ages, sizes, scatter):
    def build(median, sigma):
        return risk.Detail(
            curve=EXAMPLE.curve,
            k_per_stress=EXAMPLE.k_per_stress,
            initial=sn.LogNormal(mu=np.log(median), sigma=sigma),
            toughness=EXAMPLE.toughness,
            max_stress=EXAMPLE.max_stress,
            rate_scatter=sn.LogNormal(mu=0, sigma=scatter) if scatter else 1,
        )

    findings = [
        risk.Finding(at=at, pod=POD, size=size or None, sizing=SIZING)
        for at, size in zip(ages, sizes, strict=True)
    ]
    return risk.update(build, PRIOR, findings, seed=1, progress=False)


def on_a_grid(ages, sizes):
    """The posterior mean and deviation of each parameter, with no rate scatter."""
    z = np.linspace(-5, 5, 101)
    weights, found = np.exp(-0.5 * z**2), sizes > 0
    medians, sigmas = np.meshgrid(np.geomspace(0.001, 0.006, 45), np.linspace(0.31, 1.19, 45))
    logs = np.log(PRIOR["median"].pdf(medians) * medians)
    for place in np.ndindex(logs.shape):
        true = grown(medians[place] * np.exp(sigmas[place] * z), ages[:, None])
        chance = special.ndtr(np.log(true / 0.03) / 0.5)
        chance[found] *= np.exp(-0.5 * (np.log(sizes[found, None] / true[found]) / SIZING) ** 2)
        chance[~found] = 1 - chance[~found]
        logs[place] += np.log(chance @ weights).sum()
    shares = np.exp(logs - logs.max()) / np.exp(logs - logs.max()).sum()
    means = [(shares * values).sum() for values in (medians, sigmas)]
    squares = [(shares * values**2).sum() for values in (medians, sigmas)]
    return np.array(means), np.sqrt(squares - np.square(means))


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def main():
    ages, sizes = fleet(0)
    (means, deviations), peer = timed(on_a_grid, ages, sizes)
    posterior, ours = timed(update, ages, sizes, 0)
    draws = posterior.to_frame()
    print(f"1,000 findings with {np.count_nonzero(sizes)} cracks, two parameters: {ours:.1f} s")
    print(f"effective sample size: {posterior.effective_sample_size:,}")
    print(f"means differ by {(abs(draws.mean() - means) / deviations).max():.2f} deviations")
    print(f"deviations differ by {abs(draws.std() / deviations - 1).max():.1%}")
    print(f"{peer / ours:.0f} times as fast as a grid in NumPy")
    print(f"with rate scatter: {timed(update, *fleet(0.2), 0.2)[1]:.1f} s")


if __name__ == "__main__":
    main()
