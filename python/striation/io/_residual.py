"""The reader of measured residual stress."""

from __future__ import annotations

from typing import Any

import numpy as np

from striation._fracture import ResidualStress
from striation.io._fields import Columns, Fields
from striation.io._source import PathLike
from striation.io._table import about


def read_residual_stress(
    path: PathLike,
    *,
    units: str | None = None,
    columns: Columns = None,
    **options: Any,
) -> ResidualStress:
    """A profile from `distance`, which is from the bore and rises, and the hoop `stress`.

    The arguments are those of `read_history`.

    Examples
    --------
    >>> measured = {"Distance (in)": [0, 0.1, 0.5], "Hoop stress (ksi)": [-40, 5, 0]}
    >>> pd.DataFrame(measured).to_csv("profile.csv", index=False)
    >>> io.read_residual_stress("profile.csv", units="mm-MPa").stress.round().tolist()
    [-276.0, 34.0, 0.0]
    """
    with about(path):
        fields = Fields(path, ["distance", "stress"], units, columns, options)
        distance = fields.numbers("distance")
        for row in np.flatnonzero(np.diff(distance) <= 0)[:1] + 1:
            raise ValueError(
                f"line {fields.table.lines[row]}: distance must rise from each line to the next, "
                f"got {distance[row]:g} after {distance[row - 1]:g}"
            )
        heading = fields.table.label(fields.column("distance"))
        if distance[0] > 0 and "radial" in heading.lower() and "from" not in heading.lower():
            fields.table.source.notes.append(
                f"{heading!r} was taken to be from the bore, not from the hole's centre"
            )
        return ResidualStress(distance=distance, stress=fields.numbers("stress"))
