"""Rainflow counting of five million points, beside pyLife's detectors."""

from functools import partial

import numpy as np
from _timing import best_of
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder, ThreePointDetector
from striation import loads

POINTS = 5_000_000


def detect(detector, series):
    return detector(recorder=LoopValueRecorder()).process(series)


def main():
    noise = np.random.default_rng(1).normal(size=POINTS)
    histories = {
        "white noise": noise,
        "random walk": noise.cumsum(),
        "smooth signal": np.convolve(noise, np.hanning(20), "same"),
    }
    for name, series in histories.items():
        cycles = loads.rainflow(series)
        theirs = detect(FourPointDetector, series)
        closed = np.abs(theirs.recorder.values_from - theirs.recorder.values_to)
        assert np.array_equal(np.sort(cycles["range"][cycles["count"] == 1]), np.sort(closed))

        ours = best_of(partial(loads.rainflow, series), 5)
        print(f"{name}: {len(closed):,} closed cycles in {1e3 * ours:.0f} ms")
        for detector in (FourPointDetector, ThreePointDetector):
            peer = best_of(partial(detect, detector, series), 5)
            print(
                f"  pyLife {detector.__name__}: {1e3 * peer:.0f} ms, {peer / ours:.1f} times ours"
            )


if __name__ == "__main__":
    main()
