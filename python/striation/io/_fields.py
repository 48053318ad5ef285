"""Finding a quantity among a table's columns, and taking it in the user's units."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

import striation._checks as _checks
import striation._units as _units
import striation.io._headers as _headers
import striation.io._names as _names
import striation.io._numbers as _numbers
from striation._checks import Array
from striation.io._names import FIELDS
from striation.io._rows import LETTER, Row
from striation.io._source import PathLike
from striation.io._table import Table

Columns: TypeAlias = Mapping[str, str | int] | None
#: For each kind of quantity that is converted, the kinds of unit that its own is made of.
_MADE_OF = {
    "length": ("length",),
    "stress": ("stress",),
    "rate": ("length",),
    "intensity": ("stress", "length"),
}


class Fields:
    """`order` is that of the columns in a file with no header."""

    def __init__(
        self,
        path: PathLike,
        order: Sequence[str],
        units: str | None,
        columns: Columns,
        options: dict[str, Any],
        read: Callable[..., Table] = Table,
    ) -> None:
        if units is not None:
            _units.system(units)
        self.given = dict(
            _checks.instance(
                "columns",
                {} if columns is None else columns,
                Mapping,
                "a dict of fields and headings",
            )
        )
        for field in self.given:
            _checks.choice("a key of columns", field, FIELDS)
        table = self.table = read(path, _expected=() if self.given else order, **options)
        self._units = units
        if table.heading and table.heading.mark and not self.given:
            # A comment that happens to have a word for each column is still only a comment.
            names = table.names or []
            if len(names) > 1 and not any(len(n) > 1 and _names.matches(n, names) for n in FIELDS):
                table.heading.skip("comment", f"it begins with {table.heading.mark}")
                table.names = table.heading = None
        #: Whether the columns are taken to be in the usual order, for want of a header.
        self.assumed = table.names is None and not self.given
        if self.assumed:
            self._assume(list(order))
        self._leave_out_summaries(order)

    def titles(self) -> list[Row]:
        """The lines above the data, but for those that the user has skipped."""
        source, found = self.table.source, []
        for row in source.rows:
            if row.kind == "data":
                break
            if row.kind != "blank" and not source.options.skips(row.line):
                found.append(row)
        return found

    def _assume(self, order: list[str]) -> None:
        if len(self.table.columns) != len(order):
            cure = "R= for a column of ΔK at each ratio" if "rate" in order else "separator="
            raise ValueError(
                f"with no header it must have the columns {order}, but line "
                f"{self.table.lines[0]} has {len(self.table.columns)}; say which is which with "
                f"columns=, or pass {cure}"
            )
        self.given = {field: j for j, field in enumerate(order)}
        others = ["range", "mean", "signal"] if "max" in order else []
        for row in self.titles() if "rate" not in order else ():
            named = _names.fields_in(row.text, order + others)
            if len(named) > 1 and named != [field for field in order if field in named]:
                raise row.error(
                    "it names columns, but does not split into one name for each",
                    "say which is which with columns=",
                )

    def _leave_out_summaries(self, order: Sequence[str]) -> None:
        """A row labelled "Total" or "Mean" is not data, but a load or a zone may be so named."""
        table, names = self.table, self.table.names or []
        named = [field for field in ("specimen", "data_set") if "size" in order]
        specimens = {j for field in named for j in self._matches(field, names)}
        for j in range(len(table.columns)):
            kinds = {c: _names.summary(c) for c in set(table.columns[j]) if LETTER.search(c)}
            if not any(kinds.values()):
                continue
            found = [i for i, cell in enumerate(table.columns[j]) if kinds.get(cell)]
            found = [i for i in found if table.lines[i] not in table.source.options.keep_lines]
            alike = len(found) == len(table.lines) and len(kinds) == 1
            if not found or alike or (j not in specimens and table.is_numeric(j)):
                continue
            if j not in specimens:
                last = len(table.lines) - len(found)
                first = {"total": 0, "statistic": last, "extreme": len(table.lines)}
                found = [i for i in found if i >= first[kinds[table.columns[j][i]]]]
                self._require_summaries(j, found)
            table.leave_out(found)

    def _require_summaries(self, label: int, found: list[int]) -> None:
        """Each of these rows must have a blank, or the sum or the mean of the rows above it."""
        table = self.table
        numeric = [j for j in range(len(table.columns)) if j != label and table.is_numeric(j)]
        values = np.array([table.numbers(j) for j in numeric]).reshape(-1, len(table.lines)).T
        data = np.delete(values, found, axis=0)
        for i in found:
            above = values[max([-1, *(k for k in found if k < i)]) + 1 : i]
            sums = [part.sum(axis=0) for part in (above, data) if len(part) > 1]
            means = [data.mean(axis=0)] if len(data) > 1 else []
            total = _names.summary(table.columns[label][i]) == "total"
            agrees = [
                np.isclose(values[i], x, rtol=5e-3, atol=0) for x in (sums if total else means)
            ]
            blank = (np.isnan(values[i]) & ~np.isnan(data).any(axis=0)).any()
            if not blank and not any(x[values[i] != 0].any() for x in agrees):
                raise table.row(i).error(
                    f"{table.columns[label][i]!r} may label a summary of the other rows, or a row "
                    "of its own",
                    f"keep_lines=[{table.lines[i]}] to read it",
                )

    def _matches(self, field: str, names: list[str]) -> list[int]:
        if field not in self.given:
            taken = {
                wanted if isinstance(wanted, int) else names.index(wanted)
                for wanted in self.given.values()
                if isinstance(wanted, int) or wanted in names
            }
            return _names.matches(field, ["" if j in taken else n for j, n in enumerate(names)])
        wanted = self.given[field]
        if wanted not in names and not (
            isinstance(wanted, int) and 0 <= wanted < len(self.table.columns)
        ):
            raise ValueError(
                f"columns[{field!r}] must be a position or one of {names}, got {wanted!r}"
            )
        return [wanted if isinstance(wanted, int) else names.index(wanted)]

    def find(self, field: str) -> int | None:
        names = self.table.names or []
        found = self._matches(field, names)
        if len(found) > 1:
            raise ValueError(
                f"{field} could be any of {[names[j] for j in found]}; choose with columns="
            )
        return found[0] if found else None

    def column(self, field: str) -> int:
        if (found := self.find(field)) is None:
            heading = self.table.heading
            place = f"{self.table.names} on line {heading.line}" if heading else "those given"
            raise ValueError(
                f"it has no column for {field}, among {place}; name one with columns="
                + (", or pass header=False if that line is a title" if heading else "")
            )
        return found

    def stated(self, kind: str) -> set[float]:
        """The factors for those units of a kind that the titles declare, as in "ΔK in MPa√m"."""
        return {
            _headers.factor(f"({unit})", kind, self._units)
            for row in self.titles()
            for unit, after_number in _headers.mentioned(row.text, kind)
            if not after_number
        }

    def _unheaded_factor(self, column: int, kind: str) -> float:
        """For a column with no unit in its heading. A title's unit must not be passed over."""
        if kind in ("rate", "intensity") and len(stated := self.stated(kind)) == 1:
            return stated.pop()
        headed = self.table.heading is not None
        if headed and self._units is None:
            return 1.0
        parts = _MADE_OF.get(kind, ())
        for row in self.titles():
            for part in dict.fromkeys([kind, *parts]) if parts else ():
                if row.kind == "header" and part != kind:
                    continue
                for unit, after_number in _headers.mentioned(row.text, part):
                    if after_number and (headed or kind not in (part, "stress")):
                        continue
                    if self._units is None or _headers.factor(f"({unit})", part, self._units) != 1:
                        cure = "" if row.kind == "header" else f", or pass skip_lines=[{row.line}]"
                        raise ValueError(
                            f"line {row.line}: it names the unit {unit}, but the heading of "
                            f"{self.table.label(column)!r} has none to convert to units="
                            f"{self._units!r} from; put one there, or pass the file's own "
                            f"units={cure}"
                        )
        return 1.0

    def factor(self, column: int, kind: str) -> float:
        """What takes a column to the user's units."""
        heading = self.table.label(column)
        if heading.endswith("%"):
            self.table.source.notes.append(f"column {heading!r} was read as it stands, not scaled")
        if _headers.split(heading)[1]:
            return _headers.factor(heading, kind, self._units)
        return self._unheaded_factor(column, kind)

    def values(self, column: int, kind: str, blanks: bool = False) -> Array:
        """A column of finite numbers, converted from the unit in its heading."""
        values, table = self.table.numbers(column), self.table
        if (bad := np.isinf(values) if blanks else ~np.isfinite(values)).any():
            first = int(bad.argmax())
            raise table.row(first).error(
                f"{table.label(column)!r} needs a finite number, got "
                f"{table.columns[column][first]!r}"
            )
        return values * self.factor(column, kind)

    def blank_dashes(self, column: int) -> None:
        cells = self.table.columns[column]
        cells[:] = [cell if cell.strip("-–—") else "" for cell in cells]

    def readings(self, column: int, kind: str) -> Array:
        """Like `values`, with NaN for a blank or a dash, which is no reading."""
        self.blank_dashes(column)
        return self.values(column, kind, blanks=True)

    def numbers(self, field: str) -> Array:
        return self.values(self.column(field), FIELDS[field][0])

    def labels(self, field: str) -> list[str]:
        column = self.column(field)
        cells = self.table.columns[column]
        for cell in dict.fromkeys(cells):
            if not cell:
                raise self.table.row(cells.index(cell)).error(f"its {field} is blank")
            if _numbers.is_broken(cell):
                line = self.table.lines[cells.index(cell)]
                raise _numbers.refusal(self.table.label(column), cell, line)
        return [str(cell) for cell in cells]
