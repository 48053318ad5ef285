import pytest
import striation as sn
from striation import msd


@pytest.fixture
def panel():
    return msd.Panel(holes=9, pitch=20, diameter=4, width=200, thickness=1.6, load_transfer=0.255)


@pytest.fixture
def material():
    return sn.materials.chacon_2024_t3()


@pytest.fixture
def load():
    return sn.ConstantAmplitude(max=100, R=0)


@pytest.fixture
def simulate(panel, material, load):
    life = sn.LogNormal(mu=5.636, sigma=0.208, base=10)
    damage = msd.LeadCrack(life=life, lead=1.0, secondary=0.127)
    defaults = {
        "panel": panel,
        "material": material,
        "load": load,
        "damage": damage,
        "trials": 400,
        "seed": 1,
        "progress": False,
    }
    return lambda **changes: msd.simulate(**(defaults | changes))
