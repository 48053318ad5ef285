"""Repairs of 66 and 660 fasteners beside the scikit-fem model of the tests, at equal accuracy.

Each takes the coarsest of its meshes whose loads are within 0.5% of the largest, judged
against a fine mesh.
"""

import multiprocessing
import resource
import runpy
from functools import partial
from pathlib import Path

import numpy as np
from _timing import best_of
from striation import repair

MODEL = Path(__file__).resolve().parents[1] / "tests" / "repair" / "skfem_model.py"
PITCH, DIAMETER, THICKNESS, MODULUS = 0.75, 5 / 32, 0.039, 10_500
#: The columns and rows of fasteners, and the side of the cut-out.
REPAIRS = {66: (9, 9, 2), 660: (27, 27, 5)}


def dimensions(count):
    columns, rows, opening = REPAIRS[count]
    cutout = repair.Cutout(width=opening, height=opening)
    grid = repair.fastener_grid(columns=columns, rows=rows, pitch=PITCH, around=cutout, margin=0.3)
    doubler = (PITCH * (columns - 1) + 1, PITCH * (rows - 1) + 1)
    skin = (20 / 7 * doubler[0], 30 / 7 * doubler[1])
    return skin, doubler, cutout, grid[grid[:, 1] != 0]


def ours(count, size):
    skin, doubler, cutout, fasteners = dimensions(count)
    sheet = partial(repair.Sheet, thickness=THICKNESS, modulus=MODULUS)
    design = repair.Repair(
        sheet(width=skin[0], height=skin[1], cutout=cutout),
        sheet(width=doubler[0], height=doubler[1]),
        fasteners,
        diameter=DIAMETER,
    )
    table = design.analyse(15, mesh_size=size).to_frame()
    return table.loc[table.sheet == "skin", ["load_x", "load_y"]].to_numpy()


def theirs(model, count, size):
    skin, doubler, cutout, fasteners = dimensions(count)
    return model(
        skin=skin,
        doubler=doubler,
        opening=cutout.width,
        thickness=(THICKNESS, THICKNESS),
        modulus=MODULUS,
        fasteners=fasteners,
        pitch=PITCH,
        diameter=DIAMETER,
        remote=(0, 15, 0),
        size=size,
    )


def at_accuracy(solve, converged):
    for size in PITCH / np.array([1, 1.5, 2, 2.5, 3, 3.5, 4]):
        error = np.hypot(*(solve(size) - converged).T).max() / np.hypot(*converged.T).max()
        if error < 0.005:
            return best_of(partial(solve, size)), error
    raise RuntimeError("no mesh was accurate enough")


def megabytes(count):
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    ours(count, None)
    return (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024


def main():
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        memory = pool.map(megabytes, REPAIRS, chunksize=1)
    peer = partial(theirs, runpy.run_path(str(MODEL))["fastener_loads"])
    for count, used in zip(REPAIRS, memory, strict=True):
        converged = ours(count, PITCH / 7)
        quick, error = at_accuracy(partial(ours, count), converged)
        slow, their_error = at_accuracy(partial(peer, count), converged)
        times = [best_of(partial(solve, count, PITCH / 3), 2) for solve in (ours, peer)]
        print(
            f"{len(converged)} fasteners: {quick:.2f} s at {error:.2%}, scikit-fem {slow:.2f} s at "
            f"{their_error:.2%}: {slow / quick:.1f} times as fast, or {times[1] / times[0]:.1f} "
            f"with equal elements; {used:.0f} MB"
        )


if __name__ == "__main__":
    main()
