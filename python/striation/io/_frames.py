"""Any table as a DataFrame, and the account of a file's lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd

import striation._checks as _checks
import striation.io._names as _names
import striation.io._numbers as _numbers
from striation.io._numbers import MISSING, PLACEHOLDERS, Exact, Unstored, is_broken, is_number
from striation.io._source import PathLike, Source
from striation.io._table import WATCHED, Table, about

_CODE = re.compile(r"(?=.*\d)[A-Za-z\d]+(?:[-/][A-Za-z\d]+)*")


def _as_numbers(table: Table, j: int, records: bool) -> Any:
    """A column that is mostly numbers, or None if it is to be kept as text."""
    name, cells = table.label(j), table.columns[j]
    if _names.is_identifier(name):
        # As a number, part 12E3 would be 12000, and a long serial number would be rounded.
        given = (c for c in cells if c.lower() not in MISSING and not isinstance(c, Exact))
        if any(re.search(r"[A-Za-z]|\d{16}", cell) and _CODE.fullmatch(cell) for cell in given):
            return None
    try:
        values = table.numbers(j)
    except ValueError:
        odd = [i for i, c in enumerate(cells) if c.lower() not in MISSING and not is_number(c)]
        if not odd:
            raise
        i = next((i for i in odd if is_broken(cells[i])), odd[0])
        cure = f"text=[{name if table.names else j!r}] to keep the column as text"
        if is_broken(cells[i]):
            cure = "" if isinstance(cells[i], Unstored) else cure
            raise _numbers.refusal(name, cells[i], table.lines[i], cure=cure) from None
        if _names.is_identifier(name) or all(
            table.lines[i] in table.source.options.keep_lines for i in odd
        ):
            return None
        if not records:
            raise _numbers.refusal(name, cells[i], table.lines[i], cure=cure) from None
        table.source.notes.append(
            f"column {name!r} was kept as text, since line {table.lines[i]} has {cells[i]!r}"
        )
        return None
    whole = np.all((np.abs(values) < 2**53) & (values == np.round(values)))
    return values.astype(np.int64) if whole else values


def _as_text(table: Table, j: int) -> list[str | None]:
    cells = table.columns[j]
    if Unstored in set(map(type, cells)):
        i = [type(cell) for cell in cells].index(Unstored)
        raise _numbers.refusal(table.label(j), cells[i], table.lines[i])
    return [str(cell) or None for cell in cells]


def _may_be_names(table: Table) -> bool:
    """Whether the first row is like "aircraft, 2019, 2020"."""
    first, *others = (cells[0] for cells in table.columns)
    alone = _names.is_known(first) and first not in table.columns[0][1:]
    return alone and len(others) > 1 and all(map(is_number, others))


def read_table(path: PathLike, *, text: Collection[str] = (), **options: Any) -> pd.DataFrame:
    """Read a table from CSV, TSV, space-separated text or a spreadsheet, as people save them.

    Headings are kept as they stand, units and all. With none, the columns are numbered from 0.
    Blank cells are NaN, and dates stay text. Where the file can be read in two ways, the error
    names the line and the option that settles it. `explain` shows how each line was taken.

    Parameters
    ----------
    text
        Columns to keep as text, such as serial numbers.
    options
        `separator` (" " is any run of spaces), `decimal`, `encoding`, `header` (True or False),
        `comment` (the one mark that begins a comment, or "" for none) and `sheet`, each of which is
        detected unless given. `skip_rows` leaves out so many lines at the top, `skip_lines` leaves
        out those listed, and `keep_lines` takes those listed as data. Lines count from 1. Every
        reader here takes these options.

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
        table = (Table if len(text) else Table.of_numbers)(path, **options)
        keys: list[Any] = table.names or list(range(len(table.columns)))
        for name in text:
            if not isinstance(name, str | int) or name not in keys:
                raise ValueError(f"text must be one of {keys}, got {name!r}")
        numeric = [table.is_numeric(j) for j in range(len(keys))]
        used = [any(cell.lower() not in PLACEHOLDERS for cell in cells) for cells in table.columns]
        worded = sum(u and not n for u, n in zip(used, numeric, strict=True))
        records = worded >= 2 and 3 * worded >= sum(used)
        last = table.lines[-1]
        summary = _names.summary(table.columns[0][-1]) in ("total", "statistic")
        if summary and last not in table.source.options.keep_lines:
            table.source.notes.append(
                f"line {last} seems a summary, and was kept; skip_lines=[{last}] would leave it out"
            )
        if table.names is None and options.get("header") is None and _may_be_names(table):
            table.source.notes.append(
                f"line {table.lines[0]} was read as data; header=True would make it the names"
            )
        columns = {}
        for j, key in enumerate(keys):
            values = _as_numbers(table, j, records) if numeric[j] and key not in text else None
            columns[key] = _as_text(table, j) if values is None else values
        return pd.DataFrame(columns)


def explain(
    path: PathLike, reader: Callable[..., Any] = read_table, **arguments: Any
) -> pd.DataFrame:
    """How a reader takes each line of a file, and why.

    A file that the reader refuses is refused here too, with the same error.

    Parameters
    ----------
    reader, arguments
        Any of the readers here, and what it is to be called with.

    Returns
    -------
    DataFrame
        A row for every line, indexed by its number. `kind` is "data", "header", "title",
        "comment" or "blank", `reason` says why, and `text` is the line itself.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("gag.csv").write_text("Wing root\\nmax,min,count\\n120,0,1\\nTotal,,1\\n")
    >>> io.explain("gag.csv", io.read_spectrum).kind.tolist()
    ['title', 'header', 'data', 'comment']
    """
    if not callable(reader):
        raise TypeError(f"reader must be a reader such as io.read_table, got {reader!r}")
    sources: list[Source] = []
    token = WATCHED.set(sources)
    try:
        reader(path, **arguments)
    finally:
        WATCHED.reset(token)
    if not sources:
        raise ValueError(f"reader must be a reader such as io.read_table, got {reader!r}")
    source, lines = sources[-1], []
    for row in source.rows:
        hidden = "a hidden row" if row.line in source.hidden else ""
        for n, text in enumerate(row.text.split("\n")):
            reason = f"a quoted cell of line {row.line} runs on" if n else row.reason or hidden
            lines.append((row.line + n, row.kind, reason, text))
    return pd.DataFrame(lines, columns=["line", "kind", "reason", "text"]).set_index("line")
