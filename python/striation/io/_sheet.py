"""From a spreadsheet's bytes to rows of cells."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Callable
from typing import Any, TypeAlias

import pandas as pd

from striation.io._numbers import Exact, Unstored
from striation.io._rows import LEADING_MARK, Row

Grid: TypeAlias = list[list[str]]
SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_DRESSED = re.compile(rb'mergeCell |hidden="(?:1|true)"')


def _cell(value: object) -> str:
    if isinstance(value, dt.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, float):
        return Exact(int(value) if value.is_integer() and abs(value) < 1e15 else value)
    return "" if value is None else str(value).strip()


def _choose(names: list[str], filled: Callable[[str], bool], sheet: str | int | None) -> str:
    if sheet is None:
        found = [name for name in names if filled(name)] or names
        if len(found) > 1:
            raise ValueError(f"it has several sheets, so sheet= must be one of {found}")
        return found[0]
    if isinstance(sheet, int) and 0 <= sheet < len(names):
        return names[sheet]
    if not isinstance(sheet, str) or sheet not in names:
        raise ValueError(f"sheet must be one of {names}, got {sheet!r}")
    return sheet


def _mark_unstored(grid: Grid, stored: Any, written: Any, stale: bool) -> None:
    """Put each formula that was never worked out in place of its missing value."""
    formulas = [cell for row in written.iter_rows() for cell in row if cell.data_type == "f"]
    results = [stored.cell(cell.row, cell.column) for cell in formulas]
    # Some writers store 0 for every formula, and ask for them to be worked out on opening.
    zeros = stale and all(result.value == 0 for result in results)
    for cell, result in zip(formulas, results, strict=True):
        if zeros or (result.value is None and result.data_type != "str"):
            grid[cell.row - 1][cell.column - 1] = Unstored(getattr(cell.value, "text", cell.value))


def _workbook(raw: bytes, sheet: str | int | None) -> tuple[Grid, set[int]]:
    """An .xlsx sheet as it shows, and the numbers of its hidden rows."""
    import openpyxl  # type: ignore[import-untyped,unused-ignore]

    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        parts = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
        stale = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    formulas = any(map(_FORMULA.search, parts))
    plain = not formulas and not any(map(_DRESSED.search, parts))
    book = openpyxl.load_workbook(io.BytesIO(raw), read_only=plain, data_only=True)
    written = openpyxl.load_workbook(io.BytesIO(raw)) if formulas else book
    for page in book.worksheets if plain else ():
        page.reset_dimensions()
    name = _choose(
        [page.title for page in book.worksheets],
        lambda name: any(value not in (None, "") for row in written[name].values for value in row),
        sheet,
    )
    page = book[name]
    grid = [[_cell(value) for value in row] for row in page.values]
    if plain:
        return grid, set()
    if formulas:
        _mark_unstored(grid, page, written[name], stale)
    for merged in page.merged_cells.ranges:
        for row in grid[merged.min_row : merged.max_row]:
            if merged.min_col == merged.max_col:
                row[merged.min_col - 1] = grid[merged.min_row - 1][merged.min_col - 1]
    return grid, {line for line, row in page.row_dimensions.items() if row.hidden}


def _other_book(raw: bytes, sheet: str | int | None) -> Grid:
    sheets = pd.read_excel(
        io.BytesIO(raw), sheet_name=None, header=None, dtype=object, keep_default_na=False
    )
    name = _choose(list(sheets), lambda name: not sheets[name].empty, sheet)
    return [[_cell(value) for value in row] for row in sheets[name].to_numpy().tolist()]


def rows(raw: bytes, sheet: str | int | None) -> tuple[list[Row], set[int]]:
    """The rows of a sheet, less its empty columns at either side, and which of them are hidden."""
    try:
        xlsx = raw.startswith(SIGNATURES[0]) and b"xl/workbook.xml" in raw
        grid, hidden = _workbook(raw, sheet) if xlsx else (_other_book(raw, sheet), set())
    except ImportError as error:
        raise ImportError(
            f'reading a spreadsheet needs the "excel" extra, or for .xls, xlrd: {error}'
        ) from None
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, ValueError) as error:
        if "sheet=" in str(error) or str(error).startswith("sheet must"):
            raise
        raise ValueError(f"it is not a readable spreadsheet ({error})") from None
    used = {j for cells in grid for j, cell in enumerate(cells) if cell} or {0}
    first, end, found = min(used), max(used) + 1, []
    for line, cells in enumerate(grid, 1):
        cells = (cells + [""] * (end - len(cells)))[first:end]
        mark = LEADING_MARK.match(cells[0])
        text = "\t".join(cells).replace("\n", " ").rstrip()
        found.append(Row(line, cells, text, mark[1] if mark else ""))
    return found, hidden
