"""The repaired test panel of Battelle's report."""

import striation._checks as _checks
from striation.repair import Cutout, Repair, Sheet, fastener_grid
from striation.repair._fasteners import Fastener
from striation.repair._inputs import positive


def repaired_panel(
    *,
    skin: float = 0.039,
    doubler: float = 0.039,
    cutout: bool = True,
    fastener: Fastener = "aluminium",
) -> Repair:
    """The report's 20 by 30 in panel with a 7 in doubler over a 2 in cut-out, in inches and ksi.

    The drawing is lost, so the rivets are assumed: 5/32 in, at a pitch of 0.75 in, in four rows of
    nine on each side of the centre line. Six of those fall in the cut-out, which leaves the
    report's 66, and 18 in its quarter model.

    Parameters
    ----------
    skin, doubler
        The thicknesses.
    cutout
        Whether the skin has its cut-out.
    fastener
        As in `repair.Repair`.

    Examples
    --------
    >>> len(sn.validation.repaired_panel().fasteners)
    66
    """
    opening = Cutout(width=2, height=2) if _checks.flag("cutout", cutout) else None
    rivets = fastener_grid(columns=9, rows=9, pitch=0.75, around=opening)
    return Repair(
        Sheet(
            width=20, height=30, thickness=positive("skin", skin), modulus=10_500, cutout=opening
        ),
        Sheet(width=7, height=7, thickness=positive("doubler", doubler), modulus=10_500),
        rivets[rivets[:, 1] != 0],
        diameter=5 / 32,
        fastener=fastener,
    )
