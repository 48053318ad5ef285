"""Goksel (2013): the accumulator's life and fault trees, and the inlet's sonic load."""

import math

import striation.fatigue as fatigue
import striation.fault_tree as fault_tree
import striation.loads as loads
from striation._fracture.loads import Spectrum
from striation.validation._row import Row

SOURCE = "Goksel 2013"

# Equations 4.3 to 4.6, in ksi, and Table 4.2's flights at each radius.
RADII = {"nominal": 2.37215, "least": 2.3693, "greatest": 2.375}
STEELS = {
    "Custom 450": ({"A1": 9.64, "A2": 3.21, "A3": 0.65, "A4": 39.28}, (23_763, 23_966, 23_563)),
    "AISI 4340": ({"A1": 7.14, "A2": 1.74, "A3": 0.51, "A4": 56.4}, (38_861, 39_211, 38_515)),
}


def _accumulator() -> list[Row]:
    pressure = Spectrum(max=[3.0, 2.6], min=[0.5, 0.75], count=[2, 1], flights=1)
    note = "The factor on stress is 3.5/3.0, as in Table 4.2; the text gives 3.0/10.5."
    found = []
    for steel, (constants, lives) in STEELS.items():
        curve = fatigue.EquivalentStress(**constants, scatter=0, units="in-ksi")
        for (size, radius), published in zip(RADII.items(), lives, strict=True):
            wall = loads.fuselage_stresses(radius=radius, thickness=0.05, pressure=1).longitudinal
            flights = fatigue.miner(curve, pressure, factor=wall * 3.5 / 3.0).blocks
            quantity = f"Accumulator life in flights, {steel}, {size} radius (Table 4.2)"
            found.append(Row(SOURCE, quantity, published, flights, 1e-4, note))
    return found


def _fault_trees() -> list[Row]:
    cases = (
        ("both of two Custom 450", fault_tree.And, 4.2e-5, 1.76e-9, 3e-3),
        ("either of two AISI 4340", fault_tree.Or, 2.6e-5, 5.2e-5, 1e-4),
    )
    return [
        Row(
            SOURCE,
            f"Probability per flight that {which} accumulators fail (section 4.3.2)",
            published,
            fault_tree.FaultTree(gate("a", "b"), {"a": rate, "b": rate}).probability(),
            tolerance,
            f"From the thesis's rate of {rate:g}, which is rounded to two digits.",
        )
        for which, gate, rate, published, tolerance in cases
    ]


def _sonic() -> list[Row]:
    centre = math.sqrt(2520 * 8300)
    density = 1e6 * loads.sound_spectral_density(171.59, frequency=centre, units="in-ksi")
    pressure = loads.miles(density, frequency=317.74, Q=17.83)
    frequency = loads.shell_frequency(
        math.sqrt(0.0453), radius=30, modulus=1.03e7, density=0.000261, poisson=0.3
    )
    return [
        Row(SOURCE, "Sound spectral density in psi²/Hz (Table 5.2)", 1.148e-3, density, 1e-3),
        Row(
            SOURCE,
            "Root-mean-square pressure in psi by Miles' equation (Table 5.2)",
            4.52,
            pressure,
            2e-3,
            differs="The printed value is √2 times what Eq. 5.3 gives: a peak, not an rms.",
        ),
        Row(SOURCE, "√2 times that pressure (Table 5.2)", 4.52, math.sqrt(2) * pressure, 2e-3),
        Row(
            SOURCE,
            "Natural frequency of the inlet in Hz (Table 5.1)",
            317.74,
            frequency,
            1e-3,
            differs="The table's own inputs give 235.1 Hz in Eq. 5.1, near the 227 Hz of the "
            "thesis's finite elements.",
        ),
    ]


def rows() -> list[Row]:
    return [*_accumulator(), *_fault_trees(), *_sonic()]
