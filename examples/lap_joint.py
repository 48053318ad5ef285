"""Garcia's lap joint, from its dimensions to the limits for widespread fatigue damage.

Usage: python examples/lap_joint.py [folder for the plots]
"""

import sys
from pathlib import Path

import striation as sn
from striation import msd


def main(folder: Path) -> None:
    panel = msd.Panel(holes=9, pitch=20, diameter=4, width=200, thickness=1.6, load_transfer=0.255)
    law = sn.Paris(C=6.09e-11, m=2.6, units="mm-MPa")
    life = sn.LogNormal(mu=5.636, sigma=0.208, base=10)
    result = msd.simulate(
        panel,
        sn.Material(law, yield_strength=331, toughness=1012),
        sn.ConstantAmplitude(max=100, R=0),
        damage=msd.LeadCrack(life=life, lead=1.0, secondary=0.127),
        scatter=msd.RateScatter(sn.LogNormal(mu=0, sigma=0.043, base=10), per="panel"),
        trials=100_000,
        seed=1,
    )
    print(result)
    print("Chacon (2021) published a WFD average of 196,542 cycles.")

    folder.mkdir(parents=True, exist_ok=True)
    plots = {
        "life": result.plot,
        "phases": result.plot_phases,
        "convergence": result.plot_convergence,
        "tips": result.plot_trial,
    }
    for name, plot in plots.items():
        plot().figure.savefig(folder / f"{name}.png", dpi=100)
    print(f"The plots are in {folder}.")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "demo-output"))
