"""A file as rows, with those set aside that are blank or that the user asked to skip."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import striation._checks as _checks
import striation.io._separator as _separator
import striation.io._sheet as _sheet
import striation.io._text as _text
from striation.io._rows import Row, cut_remark, has_mark

PathLike: TypeAlias = str | os.PathLike[str]
MAX_BYTES = 500_000_000
#: The most lines that are split one by one, which takes about 500 bytes for each.
MAX_LINES = 5_000_000
#: The lines at the head of a file, from which its form is judged.
HEAD = 2000


def _line_numbers(name: str, lines: Any) -> frozenset[int]:
    given = lines if isinstance(lines, Iterable) and not isinstance(lines, str) else [lines]
    return frozenset(_checks.integer(name, line) for line in given)


class Options:
    """What the user has said about a file. See `read_table`."""

    def __init__(
        self,
        *,
        separator: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        header: bool | None = None,
        skip_rows: int = 0,
        skip_lines: Collection[int] = (),
        keep_lines: Collection[int] = (),
        comment: str | None = None,
        sheet: str | int | None = None,
    ) -> None:
        if separator is not None:
            _checks.choice("separator", separator, _separator.SEPARATORS)
        if decimal is not None:
            _checks.choice("decimal", decimal, (".", ","))
        if encoding is not None:
            _checks.instance("encoding", encoding, str)
        if comment is not None:
            _checks.choice("comment", comment, ("#", "%", "!", "//", "*", ""))
        self.separator, self.decimal, self.encoding = separator, decimal, encoding
        self.comment, self.sheet = comment, sheet
        self.header = None if header is None else _checks.flag("header", header)
        self.skip_rows = _checks.integer("skip_rows", skip_rows, at_least=0)
        self.skip_lines = _line_numbers("skip_lines", skip_lines)
        self.keep_lines = _line_numbers("keep_lines", keep_lines)
        if both := [n for n in self.keep_lines if self.skips(n)]:
            raise ValueError(f"keep_lines must not name a line that is skipped, got {both[0]}")

    def skips(self, line: int) -> bool:
        return line <= self.skip_rows or line in self.skip_lines


@dataclass
class Source:
    options: Options
    #: Every row. Whatever sets one aside gives it a kind and a reason.
    rows: list[Row]
    #: "" for a spreadsheet and " " for any run of spaces.
    separator: str
    #: The text after the head, where only the head was asked for.
    rest: str = ""
    hidden: Collection[int] = ()
    #: The columns that the reader expects of a file with no header.
    expected: Sequence[str] = ()
    #: What the user is warned of, if the file is read.
    notes: list[str] = field(default_factory=list)

    @property
    def spaced(self) -> bool:
        return self.separator == " "

    def pending(self) -> list[Row]:
        """The rows that nothing has set aside."""
        return [row for row in self.rows if row.kind == "data"]


def _from_text(text: str, options: Options, head_only: bool, width: int) -> Source:
    named = max([0, *options.skip_lines, *options.keep_lines])
    most = min(max(options.skip_rows + HEAD, named), MAX_LINES) if head_only else MAX_LINES
    if not head_only and text.count("\n") > most:
        raise ValueError(
            f"it has over {most:,} lines, which is the limit but for plain rows of numbers"
        )
    lines = text.split("\n", most)
    rest = lines.pop() if len(lines) > most or not lines[-1] else ""
    skipped = {*range(1, min(options.skip_rows, len(lines)) + 1), *options.skip_lines}
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0]) if lines and 1 not in skipped else None
    # What is skipped has no say in the separator, and its quotes open nothing.
    kept = lines.copy()
    for line in skipped | ({1} if declared else set()):
        kept[line - 1 : line] = [""] * (line <= len(lines))
    separator = options.separator or (declared[1] if declared else None)
    separator = separator or _separator.detect(kept, width)
    rows = _text.rows(kept, separator)
    for row in rows if skipped or declared else ():
        row.text = row.text or lines[row.line - 1]
        if inside := [n for n in range(row.text.count("\n")) if row.line + n + 1 in skipped]:
            line = row.line + inside[0] + 1
            raise ValueError(f"line {line}: it is within a quoted cell, so it cannot be skipped")
    if declared:
        rows[0].skip("comment", "it declares the separator")
    return Source(options, rows, separator, rest)


def read(path: PathLike, options: Options, head_only: bool, expected: Sequence[str]) -> Source:
    if (size := Path(path).stat().st_size) > MAX_BYTES:
        raise ValueError(f"it has {size:,} bytes; the limit is {MAX_BYTES:,}")
    with open(path, "rb") as file:
        raw = file.read(MAX_BYTES)
    if raw.startswith(_sheet.SIGNATURES):
        rows, hidden = _sheet.rows(raw, options.sheet)
        source = Source(options, rows, "", hidden=hidden)
    else:
        source = _from_text(_text.decode(raw, options.encoding), options, head_only, len(expected))
    source.expected = expected
    last = source.rows[-1].line if source.rows else 0
    for name, lines in (("skip_lines", options.skip_lines), ("keep_lines", options.keep_lines)):
        if max(lines, default=0) > last:
            raise ValueError(f"{name} must be within its {last} lines, got {max(lines)}")
    skipping = options.skip_rows or options.skip_lines
    for row in source.pending():
        if skipping and options.skips(row.line):
            row.skip("comment", "skip_lines=" if row.line in options.skip_lines else "skip_rows=")
        elif not any(row.cells):
            row.skip("blank", "it holds nothing")
        elif row.mark or has_mark(row.text):
            others = options.comment is not None and options.comment[:1] != row.mark[:1]
            if others or row.line in options.keep_lines:
                row.mark = ""
            cut_remark(row, source.spaced)
    return source
