import sys
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

OUTSIDE = Path(__file__).resolve().parents[2] / "shared" / "outside"


@pytest.fixture(scope="session")
def outside():
    """Finds a file of other people's data, which is read in place and never committed."""

    def find(name):
        if not (OUTSIDE / name).exists():
            pytest.skip(f"{name} is other people's data and is absent from ../shared/outside")
        return OUTSIDE / name

    return find


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
