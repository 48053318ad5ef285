"""The yardstick shared by the benchmarks of crack growth."""

import numpy as np
from _timing import best_of
from damocles import fracture

WIDTH, TOUGHNESS, EXPONENT = 0.1524, 32.0, 2.6


def random_cracks(count):
    """Sizes in m, stresses in MPa, and Paris coefficients."""
    rng = np.random.default_rng(1)
    return (
        rng.lognormal(np.log(2e-4), 0.6, count),
        rng.normal(100, 5, count),
        rng.lognormal(np.log(5e-10), 0.1, count),
    )


def damocles_lives(size, stress, coefficient):
    law = fracture.ParisLaw(coefficient, EXPONENT)
    return fracture.grow(
        size, stress, fracture.CenterCrack(WIDTH), law, TOUGHNESS
    ).cycles_to_failure


def damocles_life():
    """The seconds that damocles takes for one life, out of 40,000."""
    cracks = random_cracks(40_000)
    return best_of(lambda: damocles_lives(*cracks)) / 40_000
