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
K_MAX = re.compile(r"(?<![a-z])K\s*_?max", re.IGNORECASE)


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


def _are_k_max(row: Row, above: list[Row], ratios: list[float]) -> list[bool]:
    """Whether each column is said to hold K max. Beside ΔK, a title says so of R < 0 alone."""
    own = [cell for cell in row.cells if stated(cell)]
    if len(own) == len(ratios) and any(map(K_MAX.search, own)):
        return [bool(K_MAX.search(cell)) for cell in own]
    text = " ".join(cell for other in above for cell in other.cells)
    said = bool(K_MAX.search(text))
    partly = re.search(r"(?i)(?:[Δ∆]|delta[ _]?|\bd)\s*K|[<≤]|negative|max\s*[=:]", text)
    return [said and (ratio < 0 or not partly) for ratio in ratios]


def _spans(row: Row) -> list[tuple[int, int]]:
    return [cell.span() for cell in re.finditer(r"\S+", row.text.expandtabs())][: len(row.cells)]


def _place_short_rows(rows: list[Row], width: int, spaced: bool) -> None:
    """Give blanks to the rows that lack a curve, where it is plain which curve that is.

    A lone short row may have lost any of its cells, unless the columns are padded to line up.
    """
    short = [row for row in rows if len(row.cells) < width]
    if not spaced:
        for row in short if len(short) > 1 else ():
            row.cells = row.cells + [""] * (width - len(row.cells))
        return
    full = [_spans(row) for row in rows if len(row.cells) == width]
    if not short or any(len(spans) != width for spans in full):
        return
    padded = len({b[0] - a[1] for spans in full for a, b in pairwise(spans)}) > 1
    # The starts, or else the ends, that all the cells of a column share.
    edges = {
        (side, full[0][j][side]): j
        for j in range(width)
        for side in (0, 1)
        if len({spans[j][side] for spans in full}) == 1
    }
    for row in short if len(set(edges.values())) == width else ():
        places = [edges.get((0, start), edges.get((1, end), -1)) for start, end in _spans(row)]
        placed = len(places) == len(row.cells) and all(a < b for a, b in pairwise([-1, *places]))
        if placed and (padded or len(short) > 1 or places[-1] >= len(places)):
            cells = dict(zip(places, row.cells, strict=True))
            row.cells = [cells.get(j, "") for j in range(width)]


def name_columns(source: Source) -> None:
    """Make one header of the lines that give the ratios, the names and the units.

    The ratios may be bare numbers, and may have no cell for the column of rates.
    """
    rows = source.pending()[:500]
    numeric = [r for r in rows if not r.mark and sum(map(is_value, r.cells)) > 1]
    if not numeric:
        return
    places = Counter(tuple(j for j, c in enumerate(r.cells) if c) for r in reversed(numeric))
    # Where curves end early, the full rows may be the few.
    for used in (places.most_common(1)[0][0], max(places, key=len)):
        data = next((r for r in numeric if sum(map(is_value, r.cells)) == len(used)), None)
        above = rows[: rows.index(data)] if data else []
        if found := _ratio_row(above, len(used) - 1, source.spaced):
            break
    if data is None or found is None:
        return
    row, ratios = found
    below = [r for r in numeric if r.line > row.line and r.text != row.text]
    _place_short_rows(below, len(data.cells), source.spaced)
    cells = [cell for other in above for cell in other.bare(source.spaced)]
    shared = _unit(cells, "delta_k")
    own = [_headers.split(cell)[1] for cell in row.cells if stated(cell)]
    units = [f" ({unit})" if unit and not stated(unit) else shared for unit in own]
    units = units if len(units) == len(ratios) else [shared] * len(ratios)
    peaks = _are_k_max(row, above, ratios)
    units = [" Kmax" * peak + unit for peak, unit in zip(peaks, units, strict=True)]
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
