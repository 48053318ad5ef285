"""A file's cells by column, as text or numbers."""

from __future__ import annotations

import io
import os
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import pandas as pd

import striation._checks as _checks
from striation._checks import Array
from striation.io import _layout, _numbers
from striation.io._numbers import MISSING
from striation.io._source import PathLike, Row, read_rows


@contextmanager
def about(path: PathLike) -> Iterator[None]:
    """Puts the file's name before any complaint about its content."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be the name of a file, got {type(path).__name__}")
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{os.fspath(path)}: {error}") from None


class Table:
    """A file's cells by column. `names` are None where it has no header."""

    def __init__(
        self,
        path: PathLike,
        *,
        separator: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        header: bool | None = None,
        skip_rows: int = 0,
        sheet: str | int | None = None,
        _tidy: Callable[[list[Row]], list[Row]] = list,
        _head_only: bool = False,
    ) -> None:
        if separator is not None:
            _checks.choice("separator", separator, (",", ";", "\t", "|", " "))
        if encoding is not None:
            _checks.instance("encoding", encoding, str)
        header = None if header is None else _checks.flag("header", header)
        skip = _checks.integer("skip_rows", skip_rows, at_least=0)
        source = read_rows(path, separator, encoding, sheet, skip, _head_only)
        rows = _tidy(source.rows)
        first = _layout.first_data_row(rows)
        if header and not any(not row.mark for row in rows[:first]):
            first += 1
        body = [row for row in rows[first:] if not row.mark]
        if not body:
            raise ValueError("it has no rows of data")
        width = Counter(len(row.cells) for row in body[: _layout.SAMPLE]).most_common(1)[0][0]
        used = min(width, max(map(_layout.filled, body)))
        names = _layout.heading(rows[:first], used, header, source.separator == " ")
        if names is not None:
            used = max(used, _layout.filled(Row(0, names)))
        self.above = [row for row in rows[:first] if names is None]
        body = _layout.with_marked_rows(rows, first, used)
        for row in body:
            if len(row.cells) != used and (len(row.cells) < used or _layout.filled(row) > used):
                raise ValueError(
                    f"line {row.line}: it has {len(row.cells)} values where the table has {used}"
                )
        kept = [j for j in range(used) if (names and names[j]) or any(row.cells[j] for row in body)]
        self.names = None if names is None else [names[j] or f"column {j + 1}" for j in kept]
        if self.names and len(set(self.names)) < len(kept):
            raise ValueError(f"the names of its columns must differ, got {self.names}")
        self.lines = [row.line for row in body]
        self.columns = [[row.cells[j] for row in body] for j in kept]
        self._separator, self._rest = source.separator, source.rest
        self._more = np.empty((0, len(kept)))
        self._decimal = None if decimal is None else _checks.choice("decimal", decimal, (".", ","))

    @classmethod
    def of_numbers(cls, path: PathLike, **options: Any) -> Table:
        """A table that may be long. Plain numbers after its head are in `numbers` alone."""
        with suppress(ValueError):
            table = cls(path, _head_only=True, **options)
            if not table._rest.strip() or table._read_rest():
                return table
        return cls(path, **options)

    def _read_rest(self) -> bool:
        """Read the rest at once, unless any of it needs a closer look."""
        if not all(self.is_numeric(j) for j in range(len(self.columns))):
            return False
        self.numbers(0)
        mark, separator = self._decimal or ".", self._separator
        unsettled = separator == ";" and not any(mark in "".join(cells) for cells in self.columns)
        marks = re.escape(separator if unsettled else mark + separator)
        if mark == separator or re.search(rf"[^-+0-9eE\n {marks}]", self._rest):
            return False
        text = io.StringIO(self._rest.replace(mark, "."))
        more = np.loadtxt(text, delimiter=None if separator == " " else separator, ndmin=2)
        self._more, self._rest = more, ""
        return more.shape[1] == len(self.columns) and bool(np.isfinite(more).all())

    def label(self, column: int) -> str:
        return self.names[column] if self.names else f"column {column + 1}"

    def is_numeric(self, column: int) -> bool:
        cells = self.columns[column][: _layout.SAMPLE]
        return _layout.mostly_numbers(cells) or all(cell.lower() in MISSING for cell in cells)

    def numbers(self, column: int) -> Array:
        if self._decimal is None:
            numeric = (cells for j, cells in enumerate(self.columns) if self.is_numeric(j))
            self._decimal = _numbers.decimal_mark(
                (pair for cells in numeric for pair in zip(self.lines, cells, strict=True)),
                self._separator,
            )
        head = _numbers.parse(self.label(column), self.columns[column], self.lines, self._decimal)
        return np.concatenate([head, self._more[:, column]])


def read_table(path: PathLike, *, text: Collection[str] = (), **options: Any) -> pd.DataFrame:
    """Read a table from CSV, TSV, space-separated text or a spreadsheet, as people save them.

    Headings are kept as they stand, units and all. With none, the columns are numbered from 0.
    Blank cells are NaN, and dates stay text. Where the file can be read in two ways, the error
    names the line and the option that settles it.

    Parameters
    ----------
    text
        Columns to keep as text, such as serial numbers.
    options
        `separator` (" " is any run of spaces), `decimal`, `encoding`, `header` (True or False),
        `skip_rows` and `sheet`. Each is detected unless given. Every reader here takes them.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("test.csv").write_text("Test 4\\n\\ncycles;size (mm)\\n0;1,5\\n2000;1,75\\n")
    >>> io.read_table("test.csv")
       cycles  size (mm)
    0       0       1.50
    1    2000       1.75
    """
    with about(path):
        text = (
            [text]
            if isinstance(text, str)
            else _checks.instance("text", text, Collection, "a list of column names")
        )
        table, columns = (Table if len(text) else Table.of_numbers)(path, **options), {}
        for name in text:
            _checks.choice("text", name, table.names or [])
        for j, cells in enumerate(table.columns):
            values: Any = [cell or None for cell in cells]
            if table.is_numeric(j) and table.label(j) not in text:
                values = table.numbers(j)
                values = (
                    values.astype(np.int64)
                    if np.all((np.abs(values) < 2**53) & (values == np.round(values)))
                    else values
                )
            columns[table.names[j] if table.names else j] = values
        return pd.DataFrame(columns)
