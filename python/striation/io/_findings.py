"""The results of inspections in service."""

from __future__ import annotations

from typing import Any

import numpy as np

import striation._checks as _checks
from striation._checks import Array
from striation._detection import MAX_FINDINGS, POD, Finding, as_pod
from striation.io._fields import Columns, Fields
from striation.io._readers import hits
from striation.io._source import PathLike
from striation.io._table import about

#: What a size may say where nothing was found, besides a blank, a dash or 0.
_NOTHING = {"none", "nothing", "nil", "no", "clear", "ncf", "no crack", "not found"}
#: What any other cell of a row may say where something was.
_FOUND = {"crack", "cracks", "cracked", "crack found", "found", "hit", "detected"}


def _require(fields: Fields, ok: Any, problem: str) -> None:
    if not np.all(ok):
        raise fields.table.row(int(np.argmin(ok))).error(problem)


def _column(fields: Fields, field: str, heading: str) -> int | None:
    """That of a field, or else the one with a heading too common to be a name for it everywhere."""
    names = [name.strip().lower() for name in fields.table.names or []]
    if (found := fields.find(field)) is None and names.count(heading) == 1:
        return names.index(heading)
    return found


def _sizes(fields: Fields) -> Array:
    """With 0 where nothing was found."""
    cells = fields.table.columns[column := fields.column("size")]
    known = [cell.lower() != "#n/a" for cell in cells]
    _require(
        fields, known, "its size is #N/A, a failed look-up, which does not say that it was clear"
    )
    cells[:] = ["" if cell.lower() in _NOTHING else cell for cell in cells]
    sizes = np.nan_to_num(fields.readings(column, "length"))
    _require(fields, sizes >= 0, "its size must be at least 0")
    rows = zip(*fields.table.columns, strict=True)
    said = np.array([any(cell.lower() in _FOUND for cell in row) for row in rows], dtype=bool)
    _require(fields, ~said | (sizes > 0), "a crack was found, but it has no size")
    if fields.find("hit") is not None:
        found = np.array(hits(fields))
        _require(fields, ~found | (sizes > 0), "a crack was found, but it has no size")
        _require(fields, found | (sizes == 0), "nothing was found, but it has a size")
    return sizes


def read_findings(
    path: PathLike,
    pod: POD | float,
    *,
    sizing: float | None = None,
    units: str | None = None,
    columns: Columns = None,
    **options: Any,
) -> list[Finding]:
    """A `risk.Finding` for each row: the `flights` flown at an inspection, and the `size` found.

    Nothing was found where the size is blank, a dash, 0 or a word such as "none". A column `hit`,
    if there is one, must agree with that. A column `holes` or `count` repeats its row. A column of
    hours is not taken for flights unless `columns={"flights": "hours"}` says so.

    Parameters
    ----------
    pod, sizing
        As for `risk.Finding`. A column `sizing` may take the place of the argument, and with
        neither the sizes are exact. The other arguments are those of `read_history`.

    Examples
    --------
    >>> rows = {"flights": [9000, 12_000], "size (in)": [None, 0.1]}
    >>> pd.DataFrame(rows).to_csv("findings.csv", index=False)
    >>> [one.size for one in io.read_findings("findings.csv", 0.9, sizing=0.1, units="mm-MPa")]
    [None, 2.54]
    """
    pod = as_pod(pod)
    error = 0 if sizing is None else _checks.number("sizing", sizing, at_least=0, at_most=10)
    with about(path):
        fields = Fields(path, ["flights", "size"], units, columns, options)
        clock = _column(fields, "flights", "at")
        clock = fields.column("flights") if clock is None else clock
        in_cycles = "cycle" in fields.table.label(clock).lower()
        flights = fields.values(clock, "cycles" if in_cycles else "flights")
        _require(fields, (flights >= 0) & (flights <= 1e15), "its flights must be from 0 to 1e15")
        sizes = _sizes(fields)
        errors, counts = np.full(len(sizes), error, dtype=float), np.ones(len(sizes))
        if (column := fields.find("sizing")) is not None:
            if sizing is not None:
                raise ValueError("it has a column of sizing, so sizing= must be left out")
            errors = np.where(sizes > 0, fields.readings(column, "a ratio"), 0)
            _require(fields, (errors >= 0) & (errors <= 10), "its crack needs a sizing of 0 to 10")
        if (column := _column(fields, "holes", "count")) is not None:
            counts = fields.values(column, "a count")
            _require(fields, (counts >= 0) & (counts % 1 == 0), "its count must be a whole number")
        _checks.limit("the count of findings", counts.sum(), MAX_FINDINGS)
        found = []
        for at, size, error, count in zip(flights, sizes, errors, counts, strict=True):
            found += [Finding(at=at, pod=pod, size=size or None, sizing=error)] * int(count)
        return found
