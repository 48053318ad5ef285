"""A million centre-crack lives beside damocles, and sequence growth beside py_fatigue."""

import contextlib
import io

import numpy as np
import py_fatigue
import striation as sn
from _peers import EXPONENT, TOUGHNESS, WIDTH, damocles_life, damocles_lives, random_cracks
from _timing import best_of
from py_fatigue.damage.crack_growth import get_crack_growth
from py_fatigue.geometry import InfiniteSurface


def lives(size, stress, coefficient):
    material = sn.Material(sn.Paris(C=coefficient, m=EXPONENT, units="m-MPa"), toughness=TOUGHNESS)
    return sn.life(
        sn.CenterCrack(WIDTH), material, sn.ConstantAmplitude(max=stress, R=0), size, progress=False
    )


def centre_cracks():
    few, many = random_cracks(1000), random_cracks(1_000_000)
    assert np.allclose(lives(*few), damocles_lives(*few), rtol=1e-3)
    peer, ours = damocles_life(), best_of(lambda: lives(*many), 5) / 1e6
    print(f"sn.life: {1e9 * ours:.0f} ns a life, {peer / ours:.0f} times the rate of damocles")


def sequence():
    ranges = np.random.default_rng(1).uniform(20, 100, 1_000_000)
    count = py_fatigue.CycleCount(
        count_cycle=np.ones_like(ranges), stress_range=ranges, mean_stress=ranges / 2
    )
    curve = py_fatigue.ParisCurve(slope=3, intercept=1e-12, threshold=0, critical=1e5)
    law = sn.Paris(C=1e-12, m=3, units="mm-MPa")

    def theirs():
        with contextlib.redirect_stdout(io.StringIO()):
            return get_crack_growth(count, curve, InfiniteSurface(initial_depth=0.1)).crack_depth[
                -1
            ]

    def ours():
        load = sn.Spectrum(max=ranges, min=0)
        return sn.grow(sn.CenterCrack(), law, load, 0.1, max_cycles=len(ranges), ordered=True).size

    assert abs(ours() / theirs() - 1) < 1e-3
    ratio = best_of(theirs) / best_of(ours)
    print(f"a sequence of a million cycles: {ratio:.1f} times the rate of py_fatigue")


if __name__ == "__main__":
    centre_cracks()
    sequence()
