"""SORM and Monte Carlo beside OpenTURNS and Pystra, on one Python limit state."""

import contextlib
import io
import tracemalloc

import numpy as np
import openturns as ot
import pystra
import striation as sn
from _timing import best_of
from striation import reliability

MOMENTS = {
    "a": (120, 12),
    "b": (120, 12),
    "c": (120, 12),
    "d": (120, 12),
    "e": (50, 10),
    "f": (40, 8),
}


def g(a, b, c, d, e, f):
    """The collapse of a portal frame."""
    return a + 2 * b + 2 * c + d - 5 * e - 5 * f


def ours(method, *arguments, **options):
    variables = {
        name: sn.LogNormal.from_moments(mean=m, cov=s / m) for name, (m, s) in MOMENTS.items()
    }
    return method(reliability.Problem(g, variables), *arguments, **options).pf


def event():
    joint = ot.JointDistribution(
        [ot.LogNormalMuSigma(*pair).getDistribution() for pair in MOMENTS.values()]
    )
    function = ot.PythonFunction(6, 1, func_sample=lambda x: g(*np.asarray(x).T)[:, None])
    return joint, ot.ThresholdEvent(
        ot.CompositeRandomVector(function, ot.RandomVector(joint)), ot.Less(), 0.0
    )


def openturns_sorm():
    (joint, failure), solver = event(), ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    method = ot.SORM(solver, failure)
    method.run()
    return method.getResult().getEventProbabilityBreitung()


def openturns_sampling(samples):
    method = ot.ProbabilitySimulationAlgorithm(event()[1], ot.MonteCarloExperiment())
    method.setBlockSize(50_000)
    method.setMaximumOuterSampling(samples // 50_000)
    method.setMaximumCoefficientOfVariation(0)
    method.run()
    return method.getResult().getProbabilityEstimate()


def in_pystra(kind, samples=1):
    model, options = pystra.StochasticModel(), pystra.AnalysisOptions()
    for name, pair in MOMENTS.items():
        model.addVariable(pystra.Lognormal(name, *pair))
    options.setSamples(samples)
    options.target_cov = 0
    method = kind(
        analysis_options=options, stochastic_model=model, limit_state=pystra.LimitState(g)
    )
    with contextlib.redirect_stdout(io.StringIO()):
        method.run()
    return method


def main():
    assert np.allclose(
        [openturns_sorm(), np.ravel(in_pystra(pystra.Sorm).pf2_breitung)[0]],
        ours(reliability.sorm),
        rtol=0.01,
    )
    times = [
        best_of(run, 20)
        for run in (
            lambda: ours(reliability.sorm, check=False),
            openturns_sorm,
            lambda: in_pystra(pystra.Sorm),
            lambda: ours(reliability.sorm),
        )
    ]
    print(
        f"SORM: {1e3 * times[0]:.2f} ms; {times[1] / times[0]:.1f} times as fast as OpenTURNS, "
        f"{times[2] / times[0]:.1f} as Pystra; {1e3 * times[3]:.1f} ms with its check"
    )
    each = best_of(lambda: ours(reliability.monte_carlo, 2_000_000, 1)) / 2e6
    peers = (
        best_of(lambda: openturns_sampling(10**6)) / 1e6,
        best_of(lambda: in_pystra(pystra.CrudeMonteCarlo, 5000), 1) / 5000,
    )
    print(
        f"Monte Carlo: {1e9 * each:.0f} ns a sample; {peers[0] / each:.1f} times as fast as "
        f"OpenTURNS, {peers[1] / each:.0f} as Pystra"
    )
    for samples in (10**5, 10**7):
        tracemalloc.start()
        ours(reliability.monte_carlo, samples, 1)
        print(f"{samples:12,d} samples: peak {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB")
        tracemalloc.stop()


if __name__ == "__main__":
    main()
