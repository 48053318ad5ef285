"""Which rows of a file are titles, which name the columns, and which are data."""

from collections import Counter

from striation.io import _headers
from striation.io._numbers import MISSING, is_number
from striation.io._source import Row

#: The number of rows that the layout is judged from.
SAMPLE = 500


def filled(row: Row) -> int:
    return max(i for i, cell in enumerate(row.cells) if cell) + 1


def mostly_numbers(cells: list[str]) -> bool:
    given = [is_number(cell) for cell in cells if cell.lower() not in MISSING]
    return 2 * sum(given) >= len(given) > 0


def first_data_row(rows: list[Row]) -> int:
    """The first row that has a number, or nothing, wherever the later rows have numbers."""
    numbered = [r.cells for r in rows[:SAMPLE] if not r.mark and any(map(is_number, r.cells))]
    later = numbered[len(numbered) // 2 :]
    if not later:
        # A table of text alone: its names are the first row that is as wide as any.
        widest = max((len(row.cells) for row in rows if not row.mark), default=0)
        return next(
            (i + 1 for i, row in enumerate(rows) if len(row.cells) == widest and not row.mark),
            len(rows),
        )
    widths = Counter(map(len, later))
    width = max(widths, key=lambda w: (widths[w], sum(len(cells) == w for cells in numbered)))
    numeric = [
        j for j in range(width) if mostly_numbers([cells[j] for cells in later if j < len(cells)])
    ]
    for i, row in enumerate(rows):
        cells = [row.cells[j] for j in numeric if j < len(row.cells)]
        if (
            not row.mark
            and len(cells) == len(numeric)
            and all(is_number(cell) or cell.lower() in MISSING for cell in cells)
            and (any(map(is_number, cells)) or width == 1)
        ):
            return i
    raise ValueError(f"line {rows[-1].line}: no row has a number in every column of numbers")


def heading(above: list[Row], width: int, header: bool | None, spaced: bool) -> list[str] | None:
    """The column names, from the rows above the data. The rest must be titles or comments.

    Where cells are `spaced`, a line with more words than the table has columns is a title.
    """
    plain = [row for row in above if not row.mark]
    names = None
    if header is not False and above:
        # A comment may hold the names, as NumPy writes them.
        fitting = [
            row
            for row in (plain[-1:] + above[-1:])
            if len(row.cells) >= width
            and (filled(row) > 1 or width == 1)
            and not (spaced and not header and len(row.cells) > width)
        ]
        if fitting and (
            not fitting[0].mark
            or (filled(fitting[0]) == width and not any(map(is_number, fitting[0].cells)))
        ):
            names, plain = fitting[0].cells, [row for row in plain if row is not fitting[0]]
            if header is None and any(map(is_number, names)):
                raise ValueError(
                    f"line {fitting[0].line}: it has both numbers and words, {names}; mend it, "
                    "or if these are the names, pass header=True"
                )
            if (
                plain
                and len(plain[-1].cells) >= width
                and filled(plain[-1]) >= filled(fitting[0])
                and all(map(_headers.is_unit, names))
            ):
                pairs = zip(plain.pop().cells, [*names, *[""] * width], strict=False)
                names = [
                    f"{name} ({unit.strip('()[]')})" if unit.strip("-()[]") else name
                    for name, unit in pairs
                ]
    for row in plain:
        numbers = sum(map(is_number, row.cells))
        if numbers and (numbers == filled(row) or (names is None and 2 * numbers > filled(row))):
            raise ValueError(
                f"line {row.line}: it looks like data, but does not fit the rows below; mend it, "
                "or pass skip_rows="
            )
    return names


def with_marked_rows(rows: list[Row], first: int, width: int) -> list[Row]:
    """The data, with any row whose mark is part of its first cell, such as #N/A or #12."""

    def is_data(row: Row) -> bool:
        glued = row.mark.strip() == "#" and len(row.cells) >= width
        return glued and (
            row.cells[0].upper().startswith(("N/A", "DIV/0", "VALUE!", "REF!", "NUM!", "NAME?"))
            or (
                width > 1
                and row.cells[0][:1].isalnum()
                and any(map(is_number, row.cells[1:]))
                and not is_number(row.cells[0])
            )
        )

    while first and rows[first - 1].mark and is_data(rows[first - 1]):
        first -= 1
    return [
        row._replace(cells=["#" + row.cells[0], *row.cells[1:]]) if row.mark else row
        for row in rows[first:]
        if not row.mark or is_data(row)
    ]
