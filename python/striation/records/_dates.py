"""Dates read from tables, without ever guessing which number is the day."""

import calendar
import datetime as dt
import numbers
import re
from typing import Any

import numpy as np
import pandas as pd

import striation._checks as _checks

ORDERS = ("ymd", "dmy", "mdy")

# Not the calendar module's, which follow the locale.
_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:n]: i for i, name in enumerate(_NAMES.split(), 1) for n in range(3, len(name) + 1)}
_TIME = re.compile(
    r"(?:[t ]|, ) *(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?$"
)
_FIELD = r"(\d{1,4}|[a-z]{3,9})"
_DATE = re.compile(rf"{_FIELD}[-/., ]{{1,2}}{_FIELD}[-/., ]{{1,2}}(\d{{1,4}})", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)", re.ASCII)


def _time_of_day(match: re.Match[str]) -> tuple[int, int, int]:
    hour = int(match[1])
    if match[4] and hour <= 12:
        hour = hour % 12 + 12 * (match[4] == "pm")
    return hour, int(match[2]), int(match[3] or 0)


def _read(text: str, order: str) -> dt.datetime | None:
    """The date that `text` is in this order. A month's name or a leading full year overrides it."""
    time = _TIME.search(text)
    day_part = text[: time.start()] if time else text
    match = _DATE.fullmatch(day_part) or _COMPACT.fullmatch(day_part)
    if not match:
        return None
    first, second, last = match.groups()
    if first.isalpha():
        order = "mdy"
    elif len(first) == 4:
        order = "ymd"
    elif second.isalpha() and (len(last) == 4 or order == "mdy"):
        order = "dmy"
    y, m, d = (match[order.index(letter) + 1] for letter in "ymd")
    if not (y.isdigit() and d.isdigit() and len(y) in (2, 4) and len(d) <= 2):
        return None
    year, month = int(y), int(m) if m.isdigit() else _MONTHS.get(m, 0)
    if len(y) == 2:
        this_year = dt.date.today().year
        year = this_year - (this_year - year) % 100
    if not (1700 <= year <= 2200 and 1 <= month <= 12):
        return None
    hour, minute, seconds = _time_of_day(time) if time else (0, 0, 0)
    if not 1 <= int(d) <= calendar.monthrange(year, month)[1]:
        return None
    if hour > 23 or minute > 59 or seconds > 59:
        return None
    return dt.datetime(year, month, int(d), hour, minute, seconds)


def _read_all(name: str, texts: list[str], order: str | None) -> dict[str, Any]:
    readings = {o: [_read(text, o) for text in texts] for o in ((order,) if order else ORDERS)}
    whole = {o: dates for o, dates in readings.items() if None not in dates}
    if not whole:
        for i, text in enumerate(texts):
            if all(dates[i] is None for dates in readings.values()):
                stated = f" in the order {order!r}" if order else ""
                raise ValueError(f"{name} must hold dates{stated}, got {text!r}")
        misfits = (f"{texts[dates.index(None)]!r} is not {o}" for o, dates in readings.items())
        raise ValueError(f"{name} mixes orders of day, month and year: {', '.join(misfits)}")
    (one, dates), *others = whole.items()
    for other, rivals in others:
        for text, date, rival in zip(texts, dates, rivals, strict=True):
            if date != rival:
                raise ValueError(
                    f"{name} is ambiguous: {text!r} is {date:%Y-%m-%d} with date_order={one!r} "
                    f"and {rival:%Y-%m-%d} with date_order={other!r}; state which"
                )
    return dict(zip(texts, dates, strict=True))


def parse_dates(name: str, values: "pd.Series[Any]", order: str | None = None) -> "pd.Series[Any]":
    """A column as datetimes, with NaT for blanks and time zones dropped.

    Text is read in one order throughout: `order`, or else the only one that fits every value. A
    ValueError says if there are two, or none. A two-digit year is the latest that is not in the
    future. A number must be yyyymmdd.
    """
    if order is not None:
        _checks.choice("date_order", order, ORDERS)
    codes, distinct = pd.factorize(values.astype(object))
    items: list[Any] = []
    for value in distinct:
        if isinstance(value, dt.date | np.datetime64):
            items.append(pd.Timestamp(value).tz_localize(None))
        elif isinstance(value, numbers.Real) and float(value).is_integer():
            items.append(f"{float(value):.0f}")
        else:
            items.append(str(value).strip().lower() or pd.NaT)
    dates = _read_all(name, [item for item in items if isinstance(item, str)], order)
    # The code of a missing value is -1, which takes the last item.
    found = pd.DatetimeIndex([*(dates.get(item, item) for item in items), pd.NaT]).as_unit("us")
    return pd.Series(found[codes], index=values.index, name=values.name)
