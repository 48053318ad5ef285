"""Service records as evidence for `risk.update`."""

import numpy as np
import pandas as pd

import striation._checks as _checks
from striation._detection import MAX_FINDINGS, POD, Finding, as_pod


def to_findings(
    reports: pd.DataFrame,
    pod: POD | float,
    *,
    sizing: float = 0,
    at: str = "landings",
    size: str = "size",
) -> list[Finding]:
    """A `risk.Finding` for each report, in order.

    Difficulty reports tell only of cracks. For `risk.update`, add a row with a size of 0 for each
    site that was inspected and found clear, or the flaws will seem far larger than they are. A
    report with no size, or with no estimate of its flights, is an error and is never left out.

    Parameters
    ----------
    reports
        Such as those from `join_utilisation`.
    pod, sizing
        As for `risk.Finding`.
    at, size
        The columns of the flights flown and of the measured size, in the units of the model.

    Examples
    --------
    >>> reports = pd.DataFrame({"landings": [31_000, 45_500], "size": [0, 3.2]})
    >>> [one.size for one in records.to_findings(reports, 0.9, sizing=0.1)]
    [None, 3.2]
    """
    _checks.columns("reports", reports, [at, size])
    _checks.limit("reports", len(reports), MAX_FINDINGS)
    pod, sizing = as_pod(pod), _checks.number("sizing", sizing, at_least=0, at_most=10)
    for column, advice in (at, "estimate it"), (size, "give 0 where nothing was found"):
        if (blank := reports[column].isna().to_numpy()).any():
            row = reports.iloc[int(np.argmax(blank))]
            status = f" ({row['status']})" if column == at and "status" in row else ""
            raise ValueError(
                f"reports[{column!r}] must not be blank, but is in row {row.name!r}{status}; "
                f"{advice}, or drop the row"
            )
    flights, sizes = (
        _checks.array(f"reports[{column!r}]", reports[column], at_least=0) for column in (at, size)
    )
    rows = zip(flights, sizes, strict=True)
    return [Finding(at=flown, pod=pod, size=found or None, sizing=sizing) for flown, found in rows]
