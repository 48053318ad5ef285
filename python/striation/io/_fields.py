"""Finding a quantity among a table's columns, and taking it in the user's units."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

import striation._checks as _checks
import striation._units as _units
from striation._checks import Array
from striation.io import _headers
from striation.io._source import PathLike
from striation.io._table import Table

#: Each field's kind of quantity, and the headings that it goes by besides its own name.
FIELDS = {
    "stress": ("stress", "s sigma load maxstress"),
    "max": ("stress", "maximum smax maxstress stressmax peak"),
    "min": ("stress", "minimum smin minstress stressmin valley"),
    "range": ("stress", "stressrange"),
    "mean": ("stress", "meanstress"),
    "count": ("cycles", "cycles n counts occurrences"),
    "cycles": ("cycles", "n cycle cyclecount"),
    "time": ("time", "t hours flighthours flights cycles"),
    "size": ("length", "a c crack cracksize cracklength length halflength"),
    "beta": ("a ratio", "y"),
    "delta_k": ("intensity", "dk"),
    "rate": ("rate", "dadn growthrate"),
    "R": ("a ratio", "stressratio"),
    "holes": ("a count", "numberofholes"),
    "signal": ("a signal", "ahat amplitude response"),
    "hit": ("a finding", "hitmiss found detected"),
    "specimen": ("a label", "specimenid coupon"),
    "data_set": ("a label", "set"),
    "zone": ("a label", "region"),
}


class Fields:
    """`order` is that of the columns in a file with no header."""

    def __init__(
        self,
        path: PathLike,
        order: Sequence[str],
        units: str | None,
        columns: Mapping[str, str | int] | None,
        options: dict[str, Any],
        read: Callable[..., Table] = Table,
    ) -> None:
        if units is not None:
            _units.system(units)
        self.table, self._units = read(path, **options), units
        self._given = dict(
            _checks.instance(
                "columns",
                {} if columns is None else columns,
                Mapping,
                "a dict of fields and headings",
            )
        )
        for field in self._given:
            _checks.choice("a key of columns", field, FIELDS)
        by_position = self.table.names is None and not self._given
        if by_position:
            if len(self.table.columns) != len(order):
                raise ValueError(
                    f"with no header it must have the columns {list(order)}, but it has "
                    f"{len(self.table.columns)}; see columns="
                )
            self._given = {field: j for j, field in enumerate(order)}
        self._refuse_lost_header(order if by_position else ())

    def _refuse_lost_header(self, assumed: Sequence[str]) -> None:
        """A title must name no unit, nor the fields whose order is `assumed`."""
        for row in self.table.above:
            words = re.findall(r"\w+", " ".join(row.cells))
            named = sum(_headers.key(word) in map(_headers.key, assumed) for word in words)
            if named > 1 or _headers.mentions_unit(words):
                raise ValueError(
                    f"line {row.line}: it names columns or units, but does not split into one "
                    "name per column; mend it, or pass skip_rows="
                )

    def find(self, field: str) -> int | None:
        names = self.table.names or []
        if field in self._given:
            wanted = self._given[field]
            if wanted not in names and not (
                isinstance(wanted, int) and 0 <= wanted < len(self.table.columns)
            ):
                raise ValueError(
                    f"columns[{field!r}] must be a position or one of {names}, got {wanted!r}"
                )
            return wanted if isinstance(wanted, int) else names.index(wanted)
        for keys in ([_headers.key(field)], FIELDS[field][1].split()):
            found = [
                j
                for j, name in enumerate(names)
                if _headers.split(name)[0] in keys or _headers.key(name) in keys
            ]
            if len(found) > 1:
                raise ValueError(
                    f"{field} could be any of {[names[j] for j in found]}; choose with columns="
                )
            if found:
                return found[0]
        return None

    def column(self, field: str) -> int:
        if (found := self.find(field)) is None:
            raise ValueError(
                f"it has no column for {field}, among {self.table.names}; name one with columns="
            )
        return found

    def values(self, column: int, kind: str, blanks: bool = False) -> Array:
        """A column of finite numbers, converted from the unit in its heading."""
        values, table = self.table.numbers(column), self.table
        if (bad := np.isinf(values) if blanks else ~np.isfinite(values)).any():
            first = int(bad.argmax())
            raise ValueError(
                f"line {table.lines[first]}: {table.label(column)!r} needs a finite number, got "
                f"{table.columns[column][first]!r}"
            )
        return values * (
            _headers.factor(table.names[column], kind, self._units) if table.names else 1.0
        )

    def numbers(self, field: str) -> Array:
        return self.values(self.column(field), FIELDS[field][0])

    def labels(self, field: str) -> list[str]:
        cells = self.table.columns[self.column(field)]
        if "" in cells:
            raise ValueError(f"line {self.table.lines[cells.index('')]}: its {field} is blank")
        return cells
