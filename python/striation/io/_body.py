"""Which of the lines below the header are data, and the cells that they hold."""

from __future__ import annotations

import re

import striation.io._names as _names
import striation.io._text as _text
from striation.io._layout import is_rule
from striation.io._numbers import MISSING, PLACEHOLDERS, is_broken, is_value
from striation.io._rows import LETTER, REMARK_MARK, Row, before_remark, has_mark, without_remark
from striation.io._separator import is_labelled
from striation.io._shape import Shape, is_near_value
from striation.io._source import Source


class Body:
    """The rows of data, each with `width` cells or more, of which any past `width` are blank."""

    def __init__(self, source: Source, shape: Shape, names: list[str] | None, start: int) -> None:
        self._source, self._shape, self._names = source, shape, names
        self._kept = source.options.keep_lines
        rows = source.pending()
        self._labels = {row.cells[0] for row in rows if not row.mark} if self._is_named() else set()
        for i, row in enumerate(source.rows):
            if not row.mark or row.kind != "data":
                continue
            if row.line < start or not self._is_data(row, source.rows[max(i - 4, 0) : i + 5]):
                row.skip("comment", row.reason or f"it begins with {row.mark}")
        self._skip_repeats([row for row in rows if row.kind == "data"])
        self.rows = source.pending()
        if not source.rest:
            self._skip_footers()
        if not self.rows:
            raise ValueError("it has no rows of data")
        self.width = max(shape.width, Row(0, names or []).filled)
        if names is None and not shape.spaced:
            length = len(shape.later[0].cells)
            while length > self.width and not any(self._holds(r, length - 1) for r in self.rows):
                length -= 1
            self.width = max(self.width, length)
        for row in self.rows:
            if row.whole or row.fault or len(row.cells) != self.width:
                self._fit(row)
        self._cut_text_remarks()

    def _is_named(self) -> bool:
        """Whether the first column is of labels, be they words or numbers."""
        names = self._names or self._source.expected
        return 0 in self._shape.textual or (bool(names) and _names.is_identifier(names[0]))

    @staticmethod
    def _holds(row: Row, j: int) -> bool:
        return j < len(row.cells) and bool(row.cells[j])

    def _is_overflow(self, row: Row, near: list[Row]) -> bool:
        """Whether a line of marks stands for a number, and is not a rule or a banner."""
        shape, cells = self._shape, row.cells[: row.filled]
        if len(cells) > 1:
            rest = [cell for j, cell in enumerate(cells) if j and j not in shape.textual]
            numbers = all(is_value(cell) or cell.lower() in PLACEHOLDERS for cell in rest)
            heading = shape.spaced and cells[0] in ("#", "##", "*", "**")
            return numbers and not heading and (bool(rest) or len(row.cells) == shape.width)
        if any(char.isalnum() for char in cells[0]):
            return True
        i = near.index(row)
        beside = near[max(i - 1, 0) : i] + near[i + 1 : i + 2]
        banner = sum(other.text == row.text for other in near) > 1 and any(
            other.mark[:1] == row.mark[0] and LETTER.search(other.text) for other in beside
        )
        return shape.width == 1 and 3 <= len(cells[0]) <= 25 and not banner

    def _is_data(self, row: Row, near: list[Row]) -> bool:
        """Whether a row's mark belongs to its first cell. Where nothing tells, it is an error."""
        shape, first = self._shape, row.cells[0]
        if first.lower() in MISSING:
            return True
        if is_broken(first) or (first in ("#", "*") and not shape.spaced):
            return self._source.options.comment is None and self._is_overflow(row, near)
        if self._source.options.comment is not None:
            return False
        label = first.removeprefix(row.mark)
        bare = row.bare(shape.spaced)
        glued, coded = bool(re.match(r"[-+.]?\w", label)), bool(re.search(r"\d", label))
        others = [cell for j, cell in enumerate(row.cells) if j and j in shape.numeric]
        wide = len(row.cells) >= shape.width and row.filled <= len(shape.later[0].cells)
        named = self._is_named() and wide
        valued = named and bool(others) and all(map(is_value, others))
        if not glued:
            label = label.strip()
            if not shape.fits(bare) and not (valued and label):
                return False
            row.reason = "a row that is commented out"
            # "# 2" and "* A2" are ways to write a label.
            usual = row.mark == "*" or (row.mark == "#" and label.isdigit())
            if not (named and usual and label and label not in self._labels):
                if self._is_named():
                    self._source.notes.append(
                        f"line {row.line} was left out as a comment; keep_lines= would read it"
                    )
                return False
        elif 0 in shape.numeric and valued:
            if row.mark in ("#", "*") and coded and not is_value(label):
                return True
        elif 0 in shape.numeric:
            names = self._names or self._source.expected
            measured = bool(names) and _names.is_quantity(names[0])
            if is_value(label) and row.mark != "*" and (measured or not label.isdigit()):
                row.reason = "a row that is commented out"
                if shape.fits(bare):
                    self._source.notes.append(f"line {row.line} was left out as a comment")
                return False
            numbers = all(is_value(cell) or not cell for cell in others)
            labelled = is_labelled(row.text) or (coded and wide and others and numbers)
            if not (is_value(label) and numbers) and not labelled:
                return False
        else:
            fits = wide and (
                any(map(is_value, others)) or all(c.lower() in PLACEHOLDERS for c in others)
            )
            prose = (shape.spaced or not any(row.cells[1:])) and not coded
            fits = fits and not (shape.spaced and first.endswith(":"))
            if not (fits and not (prose and not any(others))) and not is_labelled(row.text):
                return False
            if row.mark in ("#", "*") and label not in self._labels:
                return True
        raise ValueError(
            f"line {row.line}: {first!r} may be a label, a flagged value or a comment; "
            f"pass comment={row.mark[: 2 if row.mark[0] == '/' else 1]!r} if such lines are "
            f"comments, or keep_lines=[{row.line}] or comment='' if they are data"
        )

    def _skip_repeats(self, rows: list[Row]) -> None:
        """Printed pages and joined files repeat their titles and header."""
        above = self._source.rows[:2000]
        seen = {
            tuple(row.cells[: row.filled]): row.kind
            for row in above
            if row.kind in ("header", "title")
        }
        starts = {cells[0] for cells in seen}
        for i, row in enumerate(rows):
            first = row.cells[0]
            if row.line in self._kept:
                continue
            if first in starts and (kind := seen.get(tuple(row.cells[: row.filled]))):
                if not all(map(is_value, row.cells[: row.filled])):
                    row.skip(kind, f"it repeats the {kind}")
            elif first[:3] in ("---", "===", "___", "+--", "+==") and is_rule(row):
                # In place of values, dashes would be a row that is missing.
                beside = i + 1 == len(rows) or (i and rows[i - 1].kind == "header")
                if beside or row.filled < self._shape.width or len(first) > 3:
                    row.skip("comment", "a rule")

    def _is_footer(self, row: Row, apart: bool) -> bool:
        shape = self._shape
        if row.line in self._kept or shape.looks_like_data(row, False) or shape.fits(row.cells):
            return False
        text = " ".join(row.cells).strip()
        if text.lower() in PLACEHOLDERS or _names.summary(row.cells[0]):
            return False
        damaged = any(is_value(row.cells[j]) for j in shape.numeric if j < len(row.cells))
        if row.mark or (damaged and ":" not in row.cells[0]):
            return False
        lone = sum(map(bool, row.cells)) == 1 and bool(row.cells[shape.used[0] :][:1] != [""])
        if shape.used[0] in shape.numeric:
            if is_near_value(text.split()[0]) or not (
                lone or shape.spaced or len(row.cells) < shape.width
            ):
                return False
            return (apart or shape.width > 1) and (apart or len(text.split()) > 1)
        if shape.recurs(row, shape.used[0]) or len(text.split()) < 2:
            return False
        if shape.spaced:
            return apart or row.cells[0].endswith(":")
        return (apart and (lone or len(row.cells) < shape.width)) or (lone and ": " in text)

    def _skip_footers(self) -> None:
        """Prose below the last row of data."""
        last = self._shape.later[0].line
        blanks = {row.line for row in self._source.rows[-200:] if row.kind == "blank"}
        end = len(self.rows)
        while end and self.rows[end - 1].line > last and self._is_footer(self.rows[end - 1], True):
            end -= 1
        while end < len(self.rows):
            gap = range(self.rows[end - 1].line, self.rows[-1].line) if end else range(0)
            apart = [line for line in gap if line in blanks]
            tail = self.rows[end:]
            if all(self._is_footer(row, bool(apart) and apart[0] < row.line) for row in tail):
                break
            end += 1
        numbered = [len(row.cells) for row in self.rows[end:] if any(map(is_value, row.cells))]
        if len(set(numbered)) + 1 < len(numbered) or len(numbered) > end:
            return
        for row in self.rows[end:]:
            row.skip("comment", "text below the data")
            if self._shape.used[0] in self._shape.textual and ":" not in row.text:
                self._source.notes.append(f"line {row.line} was left out as a footer")
        del self.rows[end:]

    def _fit(self, row: Row) -> None:
        """Give a row the table's width, by putting back or taking off a remark."""
        shape, width = self._shape, self.width
        if row.whole and not shape.spaced and len(row.whole) >= width:
            j = len(row.cells) - 1
            text = j < width and j not in shape.numeric and not any(row.whole[width:])
            if text or (j < width - 1 and not any(row.whole[width:])):
                row.cells, row.whole = row.whole, None
            elif j < width and not row.cells[j] and self._source.separator:
                row.cells = row.cells[:j]
        if row.fault and not row.whole:
            raise row.error(row.fault)
        if row.filled > width:
            last = row.cells[width - 1]
            marked = REMARK_MARK.match(next(filter(None, row.cells[width:])))
            remarked = width - 1 in shape.textual and self._label(last) != last
            if remarked or (marked and not self._percent(row)):
                row.whole, row.cells = row.cells, row.cells[:width]
            elif shape.spaced and len(wide := _text.widely_spaced(row.text)) == width:
                row.cells = wide if shape.fits(wide) else row.cells
        elif len(row.cells) < width and self._lacks_only_notes(row):
            row.cells = row.cells + [""] * (width - len(row.cells))
        if row.whole:
            row.reason = "a remark follows the values"
        if len(row.cells) < width or row.filled > width:
            if _names.summary(row.cells[0]):
                row.skip("comment", "a summary of other rows")
                self._source.notes.append(f"line {row.line} was left out as a summary row")
                return
            if shape.other_separator(row):
                raise row.error("it has another separator than the other rows")
            count = row.filled if row.filled > width else len(row.cells)
            raise row.error(f"it has {count} values where the table has {width}")

    def _percent(self, row: Row) -> bool:
        extra = " ".join(row.cells[self.width :]).strip()
        return (extra[0] == "%" and not LETTER.search(extra)) or is_broken(extra)

    def _lacks_only_notes(self, row: Row) -> bool:
        """Whether a short row ends on the last column of numbers, before columns of text."""
        shape, count = self._shape, len(row.cells)
        if self._names is None or not shape.numeric or count != shape.numeric[-1] + 1:
            return False
        texts = all(not _names.is_quantity(name) for name in self._names[count:])
        return texts and is_value(row.cells[-1])

    def _label(self, cell: str) -> str:
        column = [row.cells[-1] for row in self._shape.later]
        return without_remark(cell, column, all(" " not in before_remark(c) for c in column))

    def _cut_text_remarks(self) -> None:
        j = self.width - 1
        self.rows = [row for row in self.rows if row.kind == "data"]
        if j in self._shape.numeric:
            return
        column = {row.cells[j] for row in self.rows}
        marked = {cell for cell in column if has_mark(cell)}
        single = all(" " not in before_remark(cell) for cell in column)
        for row in self.rows if marked else ():
            if (cell := row.cells[j]) in marked:
                row.cells[j] = without_remark(cell, column, single)
                if row.cells[j] != cell:
                    row.reason = "a remark follows the values"
