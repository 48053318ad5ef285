import os
import subprocess
import sys

import pytest

SCRIPT = """
import resource

resource.setrlimit(resource.RLIMIT_AS, (3 << 29, 3 << 29))
import numpy as np
import striation as sn
from striation import eifs, loads, msd, reliability, repair

material, load = sn.materials.chacon_2024_t3(), sn.ConstantAmplitude(max=100, R=0)
row, column = np.linspace(1, 2, 100_000), np.linspace(3, 4, 100_000)[:, None]
panel = msd.Panel(holes=9, pitch=20, diameter=4, width=200)
long = msd.Panel(holes=900, pitch=20, diameter=4, width=18_000)
problem = reliability.lap_joint(20_000)
flights = loads.flight_types(loads.twist(10))
for call in (
    "sn.Normal(0, 1).rvs(10**10)",
    "sn.life(sn.CenterCrack(), material, load, row, column)",
    "sn.CenterCrack().stress_intensity(np.broadcast_to(1.0, 10**10))",
    "eifs.exceedance(sn.Uniform(0, 1), Q=1e-4, size=row, time=column)",
    "flights.history(blocks=10**5)",
    "loads.range_mean_matrix(load, ranges=10**5, means=10**5)",
    "msd.Panel(holes=10**8, pitch=20, diameter=4, width=1e10)",
    "long.stress_intensity(np.ones((900, 2)), method='exact')",
    "panel.stress_intensity(np.broadcast_to(1.0, (10**8, 9, 2)))",
    "sn.validation.lap_joint(trials=10**10)",
    "reliability.subset(problem, samples=10**8)",
    "reliability.sobol(problem, samples=10**16)",
    "repair.fastener_grid(columns=10**5, rows=10**5, pitch=1)",
    "sn.validation.repaired_panel().analyse(mesh_size=0.01)",
):
    try:
        eval(call)
    except ValueError as error:
        assert "limit is" in str(error) or "at most" in str(error), (call, error)
    else:
        raise AssertionError(call)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")
def test_requests_past_a_limit_are_refused_under_a_memory_cap():
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], env=one_thread, capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 0, done.stderr
