"""Numbers as people write them: decimal commas, grouped thousands and Fortran exponents."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from striation._checks import Array

MISSING = frozenset({"", "nan", "na", "n/a", "#n/a", "null", "none"})
_EXPONENT = r"(?:[eEdD][-+]?\d+)?"


def _form(decimal: str, groups: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{groups} ']\d{{3}})+)"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}|[-+]?inf(?:inity)?",
        re.ASCII | re.IGNORECASE,
    )


_FORMS = {".": _form(".", ","), ",": _form(",", ".")}


def _plain(cell: str) -> str:
    if cell.isascii():
        return cell
    # Wide digits and narrow spaces are what they seem, but a raised digit is a power.
    kept = (
        char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
        for char in cell
    )
    return "".join(kept).replace("−", "-")


def is_number(cell: str) -> bool:
    return any(form.fullmatch(_plain(cell)) for form in _FORMS.values())


def decimal_mark(cells: Iterable[tuple[int, str]], separator: str) -> str:
    """The mark that the first telling cell uses. `cells` have their line numbers."""
    unsure = None
    for line, cell in cells:
        if "." in cell or "," in cell:
            fits = [mark for mark, form in _FORMS.items() if form.fullmatch(_plain(cell))]
            if len(fits) == 1:
                return fits[0]
            if fits and unsure is None and ("," in cell or separator == ";"):
                unsure = line, cell
    if unsure:
        raise ValueError(
            f"line {unsure[0]}: {unsure[1]!r} may have a decimal mark or grouped thousands; pass "
            "decimal='.' or decimal=','"
        )
    return "."


def parse(name: str, cells: list[str], lines: list[int], decimal: str) -> Array:
    """A column of numbers, with NaN where a cell is blank or says that it has none."""
    if decimal == "." and "_" not in "".join(cells):
        try:
            return np.array([float(cell) for cell in cells])
        except ValueError:
            pass
    values, form = np.full(len(cells), np.nan), _FORMS[decimal]
    plain = str.maketrans({".": "", ",": "", " ": "", "'": "", "d": "e", "D": "e", decimal: "."})
    for i, cell in enumerate(cells):
        if form.fullmatch(text := _plain(cell)):
            values[i] = float(text.translate(plain))
        elif cell.lower() not in MISSING:
            raise ValueError(
                f"line {lines[i]}: {cell!r} in column {name!r} is not a number with {decimal!r} "
                "as its decimal mark"
            )
    return values
