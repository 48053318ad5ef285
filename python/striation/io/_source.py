"""From a file's bytes to rows of cells, each with its line number."""

from __future__ import annotations

import codecs
import csv
import datetime as dt
import io
import os
import re
import zipfile
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

PathLike: TypeAlias = str | os.PathLike[str]
MAX_BYTES = 500_000_000
#: The most lines that are split one by one, which takes about 400 bytes for each.
MAX_LINES = 5_000_000
#: The lines at the head of a file, from which its form is judged.
HEAD = 2000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_COMMENT = re.compile(r'\s*"?(?:#+|%+|!+|//|\*+|```)')
_SPACED = re.compile(r'"[^"]*"|\S+(?:\s*[(\[][^)\]]*[)\]])?')
_SPACED_COMMAS = re.compile(
    r"\s*[-+]?\d+(,\d+)?([eEdD][-+]?\d+)?(\s+[-+]?\d+(,\d+)?([eEdD][-+]?\d+)?)+\s*"
)


class Row(NamedTuple):
    line: int
    cells: list[str]
    #: Whether it began with a comment mark, which is left out of the cells.
    mark: str = ""


class Source(NamedTuple):
    rows: list[Row]
    #: "" for a spreadsheet and " " for any run of spaces.
    separator: str
    #: The text after the head, where only the head was asked for.
    rest: str = ""


def _decode(raw: bytes, encoding: str | None) -> str:
    head = raw[:200]
    encoding = encoding or next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = raw.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"encoding must name a text encoding, got {encoding!r}") from None
    except UnicodeError as error:
        # Western text has an accent here and there. Whole words of such bytes are another script.
        foreign = re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", raw)
        if encoding or foreign:
            start = foreign.start() if foreign and not encoding else getattr(error, "start", 0)
            line = raw.count(b"\n", 0, start) + 1
            raise ValueError(
                f"line {line}: the text is not {encoding or 'UTF-8 or Windows-1252'}; pass its "
                "encoding="
            ) from None
        text = raw.decode("cp1252")
    if "\0" in text:
        raise ValueError("it is not text or a spreadsheet")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _separator(lines: list[str]) -> str:
    content = [line for line in lines[:HEAD] if line.strip() and not _COMMENT.match(line)]
    bare = [re.sub(r'"[^"]*"', "x", line).strip(" ") for line in content]
    # The rows with digits are the data; of those, the later ones are past any title.
    data = [line for line in bare if re.search(r"\d", line)] or bare
    data = data[len(data) // 2 :]
    for separator in "\t;|":
        if sum(separator in line for line in data) > len(data) / 2:
            return separator
    if sum("," in line for line in data) > len(data) / 2 and not all(
        map(_SPACED_COMMAS.fullmatch, data)
    ):
        words = [line for line in bare[:100] if not re.match(r"[-+.\d]", line)]
        pairs = all(re.fullmatch(r"[-+]?\d+(,\d+)?([eEdD][-+]?\d+)?", line) for line in data)
        # One name over values such as 1,5 is one column with decimal commas.
        if not (pairs and words and "," not in words[-1]):
            return ","
    return " "


def _split(lines: list[str], separator: str | None, skip: int) -> Source:
    lines[:skip] = [""] * min(skip, len(lines))
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0]):
        separator, lines[0] = separator or declared[1], ""
    separator = separator or _separator(lines)
    marks = [mark.group() if (mark := _COMMENT.match(line)) else "" for line in lines]
    lines = [
        line[len(mark) :].replace('"', "") if mark else line
        for line, mark in zip(lines, marks, strict=True)
    ]
    if separator == " ":
        split = (
            line.split()
            if not re.search(r'["(\[]', line)
            else [cell.strip('"') for cell in _SPACED.findall(line)]
            for line in lines
        )
        rows = [
            Row(number, cells, mark)
            for number, (cells, mark) in enumerate(zip(split, marks, strict=True), 1)
        ]
        # Names with a space in them are set apart by two or more.
        width = len(next((row.cells for row in reversed(rows) if row.cells and not row.mark), []))
        for i, (row, line) in enumerate(zip(rows[:200], lines, strict=False)):
            if len(row.cells) > width and len(wide := re.split(r"\s{2,}", line.strip())) == width:
                rows[i] = row._replace(cells=wide)
        return Source(rows, separator)
    reader = csv.reader(
        (line.rstrip(" ") + "\n" for line in lines),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    rows, first = [], 1
    try:
        for cells in reader:
            rows.append(Row(first, [cell.strip() for cell in cells], marks[first - 1]))
            first = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {first}: its quotes do not pair up ({error})") from None
    return Source(rows, separator)


def _cell(value: object) -> str:
    if isinstance(value, dt.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return f"{value:.17e}" if isinstance(value, float) else str(value).strip()


def _sheet(raw: bytes, sheet: str | int | None, skip: int) -> Source:
    try:
        sheets = pd.read_excel(
            io.BytesIO(raw), sheet_name=None, header=None, dtype=object, keep_default_na=False
        )
    except ImportError as error:
        raise ImportError(
            f'reading a spreadsheet needs the "excel" extra, or for .xls, xlrd: {error}'
        ) from None
    except (zipfile.BadZipFile, KeyError, OSError, ValueError) as error:
        raise ValueError(f"it is not a readable spreadsheet ({error})") from None
    names = list(sheets)
    filled = [name for name in names if not sheets[name].empty] or names
    if sheet is None and len(filled) > 1:
        raise ValueError(f"it has several sheets, so sheet= must be one of {filled}")
    name = filled[0] if sheet is None else sheet
    if isinstance(name, int) and 0 <= name < len(names):
        name = names[name]
    if name not in names:
        raise ValueError(f"sheet must be one of {names}, got {sheet!r}")
    rows = []
    for line, values in enumerate(sheets[name].to_numpy().tolist()[skip:], skip + 1):
        cells = [_cell(value) for value in values]
        mark = _COMMENT.match(cells[0])
        rows.append(
            Row(line, [cells[0][mark.end() :].strip(), *cells[1:]], mark.group())
            if mark
            else Row(line, cells)
        )
    return Source(rows, "")


def read_rows(
    path: PathLike,
    separator: str | None,
    encoding: str | None,
    sheet: str | int | None,
    skip: int,
    head_only: bool,
) -> Source:
    """The rows that hold anything."""
    if (size := Path(path).stat().st_size) > MAX_BYTES:
        raise ValueError(f"it has {size:,} bytes; the limit is {MAX_BYTES:,}")
    with open(path, "rb") as file:
        raw = file.read(MAX_BYTES)
    rest = ""
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        source = _sheet(raw, sheet, skip)
    else:
        text = _decode(raw, encoding).replace("\r\n", "\n").replace("\r", "\n")
        most = min(skip + HEAD, MAX_LINES) if head_only else MAX_LINES
        if not head_only and text.count("\n") > most:
            raise ValueError(
                f"it has over {most:,} lines, which is the limit but for plain rows of numbers"
            )
        lines = text.split("\n", most)
        rest = lines.pop() if head_only and len(lines) > most else ""
        source = _split(lines, separator, skip)
    return Source([row for row in source.rows if any(row.cells)], source.separator, rest)
