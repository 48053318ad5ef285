"""The heading of a growth table that has a column for each stress ratio."""

import re
from collections import Counter
from itertools import pairwise

import striation.io._headers as _headers
import striation.io._names as _names
from striation.io._numbers import is_number, is_value
from striation.io._rows import LETTER, Row
from striation.io._source import Source

# A small r may be a radius, so no unit may follow its number.
_STATED = re.compile(
    r"(?:(?<![A-Za-z])R|(?<!\S)r(?= ?= ?[-+−.,\d]+(?:$| r))|(?i:\b(?:stress|load) ratio))"
    r"\s*[=:_]?\s*([-+−]?(?:\d+(?:[.,]\d+)?|\.\d+))(?![\w.]*\d)"
)


def _number(text: str) -> float:
    return float(text.replace(",", ".").replace("−", "-"))


def stated(text: str) -> list[float]:
    """The ratios that text gives, as in "R = 0.1"."""
    return [ratio for ratio in map(_number, _STATED.findall(text)) if ratio < 1]


def _bare(row: Row, spaced: bool) -> list[float]:
    """The numbers of a row, if they are ratios and cannot be a row of data that lacks a value."""
    pieces = " ".join(row.bare(spaced)).split()
    try:
        ratios = [_number(piece) for piece in pieces if is_number(piece)]
    except ValueError:
        return []
    likely = all(r == 0 or (abs(r) >= 0.01 and -10 <= r < 1) for r in ratios)
    rising = all(a < b for a, b in pairwise(ratios))
    named = any(map(LETTER.search, (piece for piece in pieces if not is_number(piece))))
    return ratios if ratios and likely and (rising or named or min(ratios) <= 0) else []


def _unit(cells: list[str], field: str) -> str:
    units = {_headers.split(cells[j])[1] for j in range(len(cells)) if _is_for(field, cells[j])}
    return f" ({units.pop()})" if len(units := units - {""}) == 1 else ""


def _is_for(field: str, cell: str) -> bool:
    return _names.fields_in(cell, ["rate", "delta_k"]) == [field]


def _ratio_row(above: list[Row], count: int, spaced: bool) -> tuple[Row, list[float]] | None:
    """The row with a ratio for each of `count` columns. One that says "R" outranks bare numbers."""
    for row in above:
        if all(_names.matches(field, row.cells) for field in ("R", "delta_k", "rate")):
            return None
    labelled = [(row, stated(" ".join(row.cells))) for row in above if count > 1]
    bare = [
        (row, _bare(row, spaced))
        for row in above
        if count > 1 or (row.filled == 2 and _names.matches("rate", row.cells[:1]))
    ]
    fitting = ((row, ratios) for row, ratios in reversed(bare + labelled) if len(ratios) == count)
    return next(fitting, None)


def name_columns(source: Source) -> None:
    """Make one header of the lines that give the ratios, the names and the units.

    The ratios may be bare numbers, and may have no cell for the column of rates.
    """
    rows = source.pending()[:500]
    numeric = [r for r in rows if not r.mark and sum(map(is_value, r.cells)) > 1]
    if not numeric:
        return
    places = Counter(tuple(j for j, c in enumerate(r.cells) if c) for r in reversed(numeric))
    used = places.most_common(1)[0][0]
    data = next((r for r in numeric if sum(map(is_value, r.cells)) == len(used)), None)
    above = rows[: rows.index(data)] if data else []
    found = _ratio_row(above, len(used) - 1, source.spaced)
    if data is None or found is None:
        return
    row, ratios = found
    cells = [cell for other in above for cell in other.bare(source.spaced)]
    shared = _unit(cells, "delta_k")
    own = [_headers.split(cell)[1] for cell in row.cells if stated(cell)]
    units = [f" ({unit})" if unit and not stated(unit) else shared for unit in own]
    units = units if len(units) == len(ratios) else [shared] * len(ratios)
    if re.search(r"K\s*_?max", " ".join(cells), re.IGNORECASE):
        units = [f" Kmax{unit}" for unit in units]
    names = [f"R={ratio:g}{unit}" for ratio, unit in zip(ratios, units, strict=True)]
    # The shared column is at the end only where its heading is.
    given = [cell for cell in row.cells if cell]
    place = len(names) if _is_for("rate", given[-1]) and len(given) == len(used) else 0
    names.insert(place, "da/dN" + _unit(cells, "rate"))
    for other in rows:
        if other is not row and other.text == row.text:
            other.skip("header", "it repeats the header")
    for other in above:
        words = other.kind == "data" and not other.mark and not any(map(is_value, other.cells))
        units_below = other.line > row.line and all(map(_headers.may_be_unit, other.cells))
        if words and other is not row and not units_below:
            if not any(_is_for(f, cell) for f in ("rate", "delta_k") for cell in other.cells):
                if other.line < row.line:
                    other.skip("title", "text above the header")
            else:
                other.skip("header", "it names the quantities")
    spread = dict(zip(used, names, strict=True))
    row.cells, row.mark, row.whole = [spread.get(j, "") for j in range(len(data.cells))], "", None
