"""Which of the lines above the data are titles, and which name the columns and their units."""

from __future__ import annotations

import re
from typing import NamedTuple

import striation.io._headers as _headers
import striation.io._names as _names
import striation.io._separator as _separator
import striation.io._text as _text
from striation.io._numbers import is_broken, is_value
from striation.io._rows import REMARK_MARK, Row, before_remark
from striation.io._shape import SAMPLE, Shape, is_near_value, known_share
from striation.io._source import Source

_RULE = re.compile(r"(?=.*?[-=_~]{3})[-=_+:~|,;\s]*")


class Heading(NamedTuple):
    row: Row
    names: list[str]


def is_rule(row: Row) -> bool:
    return _RULE.fullmatch(" ".join(row.bare(False))) is not None


def _count(cells: list[str]) -> int:
    return Row(0, cells).filled


class Top:
    """The lines above the first that is plainly data. Those that are not data are set aside.

    `names` are None where there is no header.
    """

    def __init__(self, source: Source, rows: list[Row], shape: Shape) -> None:
        self._source, self._shape, self._header = source, shape, source.options.header
        kept = [i for i, row in enumerate(rows) if row.line in source.options.keep_lines]
        first = min([shape.first_typical(rows), *kept])
        for row in rows[:first]:
            if is_rule(row):
                row.skip("comment", "a rule")
        above = self._above = [row for row in rows[:first] if row.kind == "data"]
        heading = None if self._header is False else self._heading()
        if heading is None and self._header and first < len(rows):
            heading = Heading(rows[first], rows[first].cells)
        self.names, self.heading = None, heading
        if heading:
            heading.row.skip("header", "it names the columns")
            self.names = self._with_units(heading)
        self._set_titles_aside([row for row in above if row.kind == "data"])

    def _readings(self, row: Row) -> list[list[str]]:
        """The ways to take a line as names, with the likeliest first."""
        shape = self._shape
        cells = row.bare(shape.spaced) if row.mark else row.cells
        if row.mark and cells[:1] != [""]:
            text = row.text.strip().removeprefix(row.mark)
        else:
            cells, text = row.cells, row.text
        extra = [j for j in range(shape.width, len(cells)) if REMARK_MARK.match(cells[j])]
        readings = [cells[: extra[0]] if extra else cells]
        if shape.spaced:
            readings.append(_text.widely_spaced(before_remark(text)))
        if self._source.separator:
            others = (_text.split(text, separator) for separator in _separator.SEPARATORS)
            readings += [c for c in others if len(c) == len(shape.used) and known_share(c) > 0.5]
        return readings

    def _as_names(self, row: Row) -> list[str] | None:
        shape = self._shape
        readings = self._readings(row)
        for names in readings:
            if names is not readings[0] and len(names) == len(shape.used) < shape.width:
                spread = dict(zip(shape.used, names, strict=True))
                names = [spread.get(j, "") for j in range(shape.width)]
            named = sum(map(bool, names))
            if len(names) < shape.width or named < min(2, len(shape.used) - (names[:1] == [""])):
                continue
            if named and (len(names) == shape.width or not shape.spaced):
                return self._without_remark(names)
        if self._header and shape.width == 1 and not row.mark:
            return [row.text.strip()]
        return None

    def _without_remark(self, names: list[str]) -> list[str]:
        """The last name may end in a remark, though "Load % limit" and "Part # fitted" do not."""
        j = _count(names) - 1
        name = before_remark(names[j])
        remark = names[j][len(name) :].strip()
        if remark.startswith("%"):
            head = self._source.rows[:SAMPLE]
            ends = any(row.mark[:1] == "%" or (row.whole and "%" in row.text) for row in head)
        else:
            ends = bool(remark) and not (remark[0] == "#" and _names.is_identifier(name))
        return [*names[:j], name] if ends else names

    def _share(self, heading: Heading) -> float:
        """How surely a row is of names. A word that recurs in the data below is no evidence."""
        names = enumerate(heading.names)
        return known_share([n for j, n in names if not self._shape.recurs(heading.row, j)])

    def _is_units(self, cells: list[str], above: list[str]) -> bool:
        pairs = list(zip(cells, [*above, *[""] * len(cells)], strict=False))
        if not all(_headers.may_be_unit(cell) or cell == name for cell, name in pairs):
            return False
        units = [cell for cell, name in pairs if _headers.is_unit(cell) and cell != name]
        if not units:
            return all(cell in ("-", "") or cell == name for cell, name in pairs) and cells != above
        return known_share(above) > 0 or not all(map(_names.is_known, units))

    def _candidates(self) -> list[Heading]:
        shape, found = self._shape, list[Heading]()
        for i, row in enumerate(self._above):
            names = self._as_names(row)
            after_names = found and found[-1].row is self._above[i - 1]
            if names is None or (after_names and self._is_units(names, found[-1].names)):
                continue
            if shape.is_record(row) and not (self._header and not found):
                if found and (self._share(found[-1]) > 0.5 or row.line > shape.floor):
                    break
            elif not any(map(is_value, names)) and not shape.begins_as_data(row):
                found.append(Heading(row, names))
        longest = max(len(row.whole or row.cells) for row in shape.later)
        found = [h for h in found if _count(h.names) <= longest or self._share(h) > 0.5] or found
        fullness = [sum(bool(h.names[j]) for j in shape.used if j < len(h.names)) for h in found]
        return [
            heading
            for heading, full in zip(found, fullness, strict=True)
            if full == max(fullness) or self._share(heading) > 0.5
        ]

    def _choose(self, candidates: list[Heading]) -> Heading:
        """Of several rows of words, the header. Those above it are titles, and those below data."""
        plain = next((i for i, h in enumerate(candidates) if self._share(h) > 0.5), 0)
        shape, (chosen, *rivals) = self._shape, candidates[plain:]
        blanks = [row.line for row in self._source.rows[:2000] if row.kind == "blank"]
        for rival in rivals:
            upper, lower = self._share(chosen), self._share(rival)
            apart = any(chosen.row.line < line < rival.row.line for line in blanks)
            if rival.names == chosen.names:
                continue
            if upper > 0.5 and lower == 0 and not (apart and not shape.textual):
                break
            sparse = sum(map(bool, chosen.names)) < sum(map(bool, rival.names))
            if (
                not shape.textual
                or lower > max(upper, 0.5)
                or ((apart or sparse) and lower >= upper)
            ):
                chosen = rival
            elif upper > lower or not shape.numeric:
                break
            else:
                raise ValueError(
                    f"line {rival.row.line}: it may be the first record, or a header below a "
                    f"title; pass keep_lines=[{rival.row.line}] for a record, or "
                    f"skip_rows={rival.row.line - 1} for a header"
                )
        return chosen

    def _commented(self) -> Heading | None:
        """Names in a comment, as NumPy writes them: the last one, or any that is plainly names."""
        below = self._shape.later[0].line
        comments = []
        for row in self._source.rows:
            if row.line >= below or (
                row.kind == "data" and not row.mark and row not in self._above
            ):
                break
            lost = row.filled > 1 and is_broken(row.cells[0]) and is_value(row.cells[1])
            if row.kind == "data" and (lost or _separator.is_labelled(row.text)):
                break
            if row.mark and row.kind == "data" and not (is_rule(row) or is_broken(row.cells[0])):
                comments.append(row)
        fitting = [
            Heading(row, names)
            for row in comments
            if (names := self._as_names(row))
            and self._shape.width <= _count(names) <= len(self._shape.later[0].cells)
            and not any(map(is_value, names))
            and (all(names[j] for j in self._shape.used))
        ]
        plain = [heading for heading in fitting if known_share(heading.names) > 0.5]
        if len(plain) > 1 and self._is_units(plain[-1].names, plain[-2].names):
            plain.pop()
        if plain:
            return plain[-1]
        last = fitting and fitting[-1].row is comments[-1]
        return fitting[-1] if last and not self._shape.is_record(fitting[-1].row) else None

    def _numbered(self) -> Heading | None:
        """Names that are numbers, as in "size, 1, 2, 3" for three specimens."""
        for row in reversed(self._above):
            names = self._as_names(row)
            if names and self._header:
                return Heading(row, names)
            if names and len(self._shape.used) > 2 and not self._shape.textual:
                given = [name for name in names if name]
                words = [name for name in given if not is_value(name)]
                named = words[:1] == given[:1] and known_share(words) == 1
                if named and len(set(given)) == len(self._shape.used):
                    return Heading(row, names)
        return None

    def _heading(self) -> Heading | None:
        candidates = self._candidates()
        chosen = self._choose(candidates) if candidates else None
        if chosen and self._share(chosen) > 0.5:
            return chosen
        numbered, commented = self._numbered(), self._commented()
        if numbered and not (chosen and chosen.row.line > numbered.row.line):
            return numbered
        if not chosen or not commented:
            return chosen or commented
        outranks = commented.row.line > chosen.row.line or (
            self._shape.textual and self._share(chosen) == 0
        )
        return commented if outranks and known_share(commented.names) > 0.5 else chosen

    def _with_units(self, heading: Heading) -> list[str]:
        """The names, each with the unit that a row below gives it."""
        names, rows = heading.names, self._source.rows
        after = rows[rows.index(heading.row) + 1 :][:5]
        row = next((row for row in after if row.kind == "data"), None)
        if row is None or is_broken(row.cells[0]) or (not row.mark and row not in self._above):
            return names
        for cells in self._readings(row):
            cells = [before_remark(cell) for cell in cells]
            if len(cells) >= self._shape.width and any(cells) and self._is_units(cells, names):
                row.skip("header", "it gives the units")
                units = [
                    "" if unit in (name, "–", "—", "#") else _unbracket(unit)
                    for name, unit in zip(names, [*cells, *[""] * len(names)], strict=False)
                ]
                return [
                    f"{name} ({unit})" if unit.strip("-") and f"({unit})" not in name else name
                    for name, unit in zip(names, units, strict=True)
                ]
        return names

    def _set_titles_aside(self, above: list[Row]) -> None:
        shape, heading = self._shape, self.heading
        for row in above:
            titled = heading is not None and not heading.row.mark
            if heading and row.line > heading.row.line:
                doubtful = shape.spaced and shape.textual and known_share(heading.names) == 0
                if doubtful and not (shape.is_record(row) or shape.fits(row.cells)):
                    raise row.error("it may be a title or a record", f"keep_lines=[{row.line}]")
                return
            if not heading and len(row.cells) >= shape.width:
                worded = [j for j in shape.numeric if not is_near_value(row.cells[j])]
                if shape.is_record(row) or shape.fits(row.cells):
                    return
                mixed = len(worded) < len(shape.numeric) and not all(map(is_value, row.cells))
                if mixed and self._header is None and self._as_names(row):
                    raise row.error(
                        f"it has both numbers and words, {row.cells}",
                        "header=True if these are the names",
                        f"keep_lines=[{row.line}] if it is a record",
                    )
            if shape.looks_like_data(row, titled):
                cause = "it looks like data, but " + (
                    "it has another separator than the rows below"
                    if shape.other_separator(row)
                    else "is above the header"
                    if heading
                    else "does not fit the rows below"
                )
                raise row.error(cause, f"skip_rows={row.line}")
            short = not heading and self._header is None and row is above[-1]
            if short and 1 < row.filled < len(shape.used) and known_share(row.cells) == 1:
                raise row.error(f"it has {row.filled} names for {len(shape.used)} columns")
            row.skip("title", "text above the header" if heading else "text above the data")


def _unbracket(unit: str) -> str:
    return unit[1:-1].strip() if unit[:1] in ("(", "[") and unit[-1:] in (")", "]") else unit
