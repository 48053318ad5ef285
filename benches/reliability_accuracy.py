"""Accuracy, evaluations and time on the 26 TNO problems beside OpenTURNS, and on harder ones.

The one argument is the number of seeds, 20 by default. OpenTURNS is given 3 of them.
"""

import runpy
import sys
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import openturns as ot
import striation as sn
from striation import reliability
from striation.validation._tno import CASES

PROBLEMS = runpy.run_path(str(Path(__file__).parents[1] / "tests/reliability/hard_problems.py"))
HARD, TNO, in_openturns = (PROBLEMS[name] for name in ("HARD", "TNO", "in_openturns"))


def peer_event(name):
    case, calls = CASES[name], []

    def g(x):
        calls.append(len(x))
        return case.g(*np.asarray(x).T)[:, None]

    joint = ot.JointDistribution([in_openturns(variable) for variable in case.variables])
    function = ot.PythonFunction(len(case.variables), 1, func_sample=g)
    vector = ot.CompositeRandomVector(function, ot.RandomVector(joint))
    return joint, ot.ThresholdEvent(vector, ot.Less(), 0.0), calls


def peer_subset(name, seed):
    ot.RandomGenerator.SetSeed(seed)
    _, event, calls = peer_event(name)
    method = ot.SubsetSampling(event)
    method.setBlockSize(1000)
    method.setMaximumOuterSampling(10)
    method.run()
    result = method.getResult()
    return result.getProbabilityEstimate(), result.getCoefficientOfVariation(), sum(calls)


def peer_sorm(name):
    (joint, event, _), solver = peer_event(name), ot.Cobyla()
    solver.setStartingPoint(joint.getMean())
    method = ot.SORM(solver, event)
    method.run()
    return method.getResult().getEventProbabilityBreitung()


def ours(method, problems, name, seed):
    result = method(problems[name][0], seed=seed, progress=False)
    return result.pf, result.cov, result.calls


def sampling(label, solve, problems, seeds):
    within, misses, calls, start = {}, [], [], time.process_time()
    for name, (_, exact) in problems.items():
        pf, cov, used = np.array([solve(name, seed) for seed in range(seeds)]).T
        within[name] = np.mean(np.abs(pf - exact) <= 3 * cov * pf)
        misses += list(pf / exact - 1)
        calls.append(used.mean())
    worst = min(within, key=within.get)
    print(
        f"{label:22} within 3 errors {np.mean(list(within.values())):6.1%}, "
        f"rms error {np.sqrt(np.mean(np.square(misses))):5.1%}, {np.mean(calls):7,.0f} calls, "
        f"{1e3 * (time.process_time() - start) / len(misses):4.0f} ms; "
        f"worst {worst}, {within[worst]:.0%}",
        flush=True,
    )


def approximation(label, solve, problems):
    counts = dict.fromkeys(["right", "warned", "refused", "SILENTLY WRONG", "FALSE ALARM"], 0)
    for name, (_, exact) in problems.items():
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            try:
                ratio = solve(name) / exact
            except (sn.ConvergenceError, RuntimeError, TypeError):
                counts["refused"] += 1
                continue
        if said:
            counts["FALSE ALARM" if 1 / 1.5 < ratio < 1.5 else "warned"] += 1
        else:
            counts["right" if 0.5 < ratio < 2 else "SILENTLY WRONG"] += 1
    print(f"{label:22}", ", ".join(f"{count} {kind}" for kind, count in counts.items()), flush=True)


def main(seeds=20):
    ot.Log.Show(ot.Log.NONE)
    for title, problems in (("TNO", TNO), ("harder", HARD)):
        print(f"{len(problems)} {title} problems, means for one run")
        sampling("probability", partial(ours, reliability.probability, problems), problems, seeds)
        if problems is TNO:
            for method in (reliability.importance_sampling, reliability.subset):
                sampling(method.__name__, partial(ours, method, TNO), TNO, seeds)
            sampling("OpenTURNS subset", peer_subset, TNO, min(seeds, 3))
            approximation("OpenTURNS SORM", peer_sorm, TNO)
        for method in (reliability.form, reliability.sorm):
            solve = partial(lambda m, of, name: m(of[name][0]).pf, method, problems)
            approximation(method.__name__, solve, problems)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
