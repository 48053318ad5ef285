"""Readers for each kind of file. `columns` maps a field to a heading or a position."""

from __future__ import annotations

from typing import Any

import pandas as pd

import striation._checks as _checks
import striation.io._headers as _headers
from striation._fracture import BetaTable, Spectrum
from striation.io._fields import Columns, Fields
from striation.io._numbers import is_broken, is_number
from striation.io._rows import Row
from striation.io._source import PathLike, Source
from striation.io._table import Table, about
from striation.loads import History

_FINDINGS = {
    word: hit
    for hit, words in ((True, "1 hit yes y true found"), (False, "0 miss no n false missed"))
    for word in words.split()
}


def read_history(
    path: PathLike,
    *,
    units: str | None = None,
    flights: float | None = None,
    hours: float | None = None,
    columns: Columns = None,
    **options: Any,
) -> History:
    """A stress history, from a column `stress` or from the only column.

    Parameters
    ----------
    units
        The system to convert to. It is needed where a heading has a unit.
    flights, hours
        What the history stands for.
    columns
        The heading or position of any field that is not found by its name, as {"stress": "SG 12"}.
    options
        See `read_table`.

    Examples
    --------
    >>> pd.DataFrame({"Stress (ksi)": [0, 10, 5]}).to_csv("history.csv", index=False)
    >>> io.read_history("history.csv", units="mm-MPa").stress.round(1).tolist()
    [0.0, 68.9, 34.5]
    """
    with about(path):
        fields = Fields(path, ["stress"], units, columns, options, Table.of_numbers)
        column = 0 if len(fields.table.columns) == 1 else fields.column("stress")
        return History(fields.values(column, "stress"), flights=flights, hours=hours)


def _skip_block_lines(source: Source) -> None:
    """Set aside the line before each of AFGROW's blocks, which gives its number and length."""
    starts, left = list[Row](), 0
    for row in source.rows:
        cells = [cell for cell in row.cells if cell]
        if row.kind != "data" or (row.mark and not is_broken(row.cells[0])):
            # A row that the user has left out still counts in its block.
            skipped = row.line in source.options.skip_lines and len(row.text.split()) == 3
            left -= bool(left and skipped)
        elif left == 0 and len(cells) == 2 and all(c.isascii() and c.isdigit() for c in cells):
            starts.append(row)
            if not (left := int(cells[1])):
                return
        elif left > 0 and len(cells) == 3:
            left -= 1
        elif starts or all(map(is_number, cells)):
            return
    for row in starts if left == 0 else ():
        row.skip("header", "it gives the number and length of an AFGROW block")


def read_spectrum(
    path: PathLike,
    *,
    units: str | None = None,
    flights: float | None = None,
    hours: float | None = None,
    columns: Columns = None,
    **options: Any,
) -> Spectrum:
    """A counted spectrum: `max`, `min` and `count`, or `range`, `mean` and `count`.

    With no header the columns are max, min and count, as in AFGROW's files, whose stress multiplier
    is left to `loads.scale`. The arguments are those of `read_history`.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("spectrum.sub").write_text("1 2\\n1.0 0.0 1\\n0.8 0.4 30\\n")
    >>> io.read_spectrum("spectrum.sub").count.tolist()
    [1.0, 30.0]
    """
    with about(path):
        options |= {"_tidy": _skip_block_lines}
        fields = Fields(path, ["max", "min", "count"], units, columns, options, Table.of_numbers)
        if fields.find("max") is None and fields.find("range") is not None:
            half, mean = fields.numbers("range") / 2, fields.numbers("mean")
            peak, valley = mean + half, mean - half
        else:
            peak, valley = fields.numbers("max"), fields.numbers("min")
        count = fields.numbers("count")
        for bad, cause in (
            (valley > peak, "its minimum is above its maximum"),
            (count < 0, "its count is negative"),
        ):
            if bad.any():
                raise fields.table.row(int(bad.argmax())).error(cause, "name them with columns=")
        return Spectrum(max=peak, min=valley, count=count, flights=flights, hours=hours)


def read_beta_table(
    path: PathLike, *, units: str | None = None, columns: Columns = None, **options: Any
) -> BetaTable:
    """A geometry from `size` and `beta`. The arguments are those of `read_history`.

    Examples
    --------
    >>> pd.DataFrame({"a [in]": [0.1, 1], "Beta": [2, 1]}).to_csv("beta.csv", index=False)
    >>> io.read_beta_table("beta.csv", units="mm-MPa").size.round(2).tolist()
    [2.54, 25.4]
    """
    with about(path):
        fields = Fields(path, ["size", "beta"], units, columns, options)
        return BetaTable(size=fields.numbers("size"), beta=fields.numbers("beta"))


def read_fractography(
    path: PathLike,
    *,
    units: str | None = None,
    unit: str | None = None,
    columns: Columns = None,
    **options: Any,
) -> pd.DataFrame:
    """`data_set`, `specimen`, `stress`, `time` and `size`, for `eifs.calibrate`.

    `unit` is that of time: "hours", "flights" or "cycles". It is needed where the heading has one,
    and must then agree. The other arguments are those of `read_history`.

    Examples
    --------
    >>> row = {"Data set": "A", "Specimen": 1, "Stress": 32, "Time (h)": 400, "Size": 0.1}
    >>> pd.DataFrame([row]).to_csv("marks.csv", index=False)
    >>> io.read_fractography("marks.csv", unit="hours").time.tolist()
    [400.0]
    """
    with about(path):
        fields = Fields(
            path, ["data_set", "specimen", "stress", "time", "size"], units, columns, options
        )
        clock = fields.column("time")
        name, stated = _headers.split(fields.table.label(clock))
        if unit is None and stated:
            raise ValueError(
                f"column {fields.table.label(clock)!r} is in {stated}; pass unit= to confirm it"
            )
        kind = (
            "time" if unit is None else _checks.choice("unit", unit, ("hours", "flights", "cycles"))
        )
        if (
            unit is not None
            and name.endswith(("hours", "flights", "cycles"))
            and not name.endswith(unit)
        ):
            raise ValueError(f"column {fields.table.label(clock)!r} is not in {unit}")
        labels = {field: fields.labels(field) for field in ("data_set", "specimen")}
        return pd.DataFrame(
            {
                **labels,
                "stress": fields.numbers("stress"),
                "time": fields.values(clock, kind),
                "size": fields.numbers("size"),
            }
        )


def read_zones(
    path: PathLike, *, units: str | None = None, columns: Columns = None, **options: Any
) -> pd.DataFrame:
    """Stress zones as `zone` (optional), `stress` and `holes`, for `eifs.Component`.

    The arguments are those of `read_history`.

    Examples
    --------
    >>> pd.DataFrame({"Zone": ["I"], "Stress": [28.3], "Holes": [59]}).to_csv("z.csv", index=False)
    >>> list(io.read_zones("z.csv").columns)
    ['zone', 'stress', 'holes']
    """
    with about(path):
        fields = Fields(path, ["zone", "stress", "holes"], units, columns, options)
        names = {} if fields.find("zone") is None else {"zone": fields.labels("zone")}
        return pd.DataFrame(
            {**names, "stress": fields.numbers("stress"), "holes": fields.numbers("holes")}
        )


def hits(fields: Fields) -> list[bool]:
    """Whether each row says that a crack was found."""
    column = fields.column("hit")
    cells = fields.table.columns[column]
    words = (
        [f"{value:g}" for value in fields.table.numbers(column)]
        if fields.table.is_numeric(column)
        else [cell.lower() for cell in cells]
    )
    for line, cell, word in zip(fields.table.lines, cells, words, strict=True):
        if word not in _FINDINGS:
            raise ValueError(f"line {line}: {cell!r} is neither a hit nor a miss")
    return [_FINDINGS[word] for word in words]


def read_detection(
    path: PathLike, *, units: str | None = None, columns: Columns = None, **options: Any
) -> pd.DataFrame:
    """`size` with `hit` or `signal`, for `risk.fit_hit_miss` or `risk.fit_signal`.

    A hit is 1, hit, yes or true. A signal has no unit to convert to, so its heading must have none.
    The arguments are those of `read_history`.

    Examples
    --------
    >>> pd.DataFrame({"size_mm": [1, 3], "found": ["no", "yes"]}).to_csv("pod.csv", index=False)
    >>> io.read_detection("pod.csv", units="mm-MPa").hit.tolist()
    [False, True]
    """
    with about(path):
        fields = Fields(path, ["size", "hit"], units, columns, options)
        if fields.find("signal") is not None:
            return pd.DataFrame(
                {"size": fields.numbers("size"), "signal": fields.numbers("signal")}
            )
        return pd.DataFrame({"size": fields.numbers("size"), "hit": hits(fields)})
