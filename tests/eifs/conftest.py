import numpy as np
import pandas as pd
import pytest
from striation import eifs


@pytest.fixture(scope="session")
def wing():
    """The fighter's lower wing skin of Rudd and others (1982), in mm, ksi and hours."""
    zones = pd.DataFrame(
        {
            "stress": [28.3, 27.0, 24.3, 16.7, 28.4, 29.2, 32.4, 26.2, 26.2, 25.7],
            "holes": [59, 320, 680, 469, 8, 30, 8, 8, 12, 20],
        }
    )
    quality = eifs.InitialQuality(upper=0.762, shape=1.823, Q_beta=1.928, holes_per_specimen=4)
    return eifs.Component(zones, quality, eifs.StressLaw(xi=1.427e-16, gamma=7.928))


@pytest.fixture(scope="session")
def fractography():
    """Simulates tests like the paper's: α = 1.8, Qβ = 1.9 and Q = 1.4e-16 σ^7.9, below 0.762 mm.

    Readings come every 0.25 / Q while the crack is between 0.127 and 4 mm, until Q t = `end`.
    `rate_scatter` is the deviation of ln Q between specimens, and `noise` that of ln size.
    """

    def simulate(seed, n=9, b=1, end=12, Q_betas=(1.9,) * 3, noise=0, rate_scatter=0):
        rng, rows = np.random.default_rng(seed), []
        clock = np.linspace(0, end, round(end * 4) + 1)
        for name, stress, Q_beta in zip("LMH", (32, 34, 38), Q_betas, strict=False):
            Q = 1.4e-16 * stress**7.9
            for i in range(n):
                z = (clock - Q_beta * rng.weibull(1.8)) * np.exp(rate_scatter * rng.normal())
                if b == 1:
                    size = 0.762 * np.exp(z)
                else:
                    size = np.maximum(0.762 ** (1 - b) + (1 - b) * z, 1e-9) ** (1 / (1 - b))
                size = np.sort(size * np.exp(noise * rng.normal(size=len(z))))
                seen = (size > 0.127) & (size < 4)
                readings = list(zip(clock[seen] / Q, size[seen], strict=True)) or [(end / Q, 0)]
                rows += [(name, f"{name}{i}", stress, *reading) for reading in readings]
        return pd.DataFrame(rows, columns=["data_set", "specimen", "stress", "time", "size"])

    return simulate
