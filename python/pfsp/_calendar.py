"""Dates among the parts of an instance, which become working time."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

from . import _native
from ._numbers import as_array, is_missing

When = str | date | np.datetime64
UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600}


def date_text(key: str, value: Any) -> str:
    """A date as the engine reads it."""
    if isinstance(value, np.datetime64):
        is_day = np.datetime_data(value.dtype)[0] == "D"
        return str(value.astype("datetime64[D]" if is_day else "datetime64[s]"))
    if isinstance(value, datetime) and value.tzinfo is not None:
        raise ValueError(f"{key} has a time zone, but pfsp's times are local")
    if not isinstance(value, str | date):
        raise TypeError(f"{key} has {value!r}, which is not a date")
    return value if isinstance(value, str) else value.isoformat()[:19]


def calendar_options(start: Any, hours: Any, closed: Any) -> list[tuple[str, str]]:
    """The three keywords as the engine takes them."""

    def each(values: Any) -> list[Any]:
        if isinstance(values, str) or not isinstance(values, Iterable):
            return [] if values is None else [values]
        return list(values)

    return [
        *([] if start is None else [("start", date_text("start", start))]),
        *(("hours", shifts) for shifts in each(hours)),
        *(("closed", date_text("closed", day).removesuffix("T00:00:00")) for day in each(closed)),
    ]


def in_working_time(
    key: str, values: Any, calendar: _native.Calendar | None, unit: str | None
) -> tuple[Any, list[str | None] | None]:
    """Replaces dates by numbers of `unit`, or without one by timedeltas. Returns the dates too."""
    array = as_array(key, values)
    is_date = [isinstance(it, str | date | np.datetime64) and not is_missing(it) for it in array]
    if array.dtype.kind == "M" and not any(is_date):
        return [None] * len(array), None
    if not any(is_date):
        return values, None
    if calendar is None:
        raise ValueError(f"{key} has dates or text, and dates need a start")
    texts = [date_text(key, it) if ok else None for it, ok in zip(array, is_date, strict=True)]
    # pandas gives a bare date the time 00:00.
    if all(text is None or text.endswith("T00:00:00") for text in texts):
        texts = [text and text.removesuffix("T00:00:00") for text in texts]
    converted, stated = list(array), list(texts)
    for at, text in enumerate(texts):
        if text is not None:
            seconds, stated[at] = calendar.locate(text, key == "due_dates")
            number = seconds / UNIT_SECONDS[unit or "seconds"]
            plain = int(number) if number.is_integer() else number
            converted[at] = plain if unit else timedelta(seconds=seconds)
    return [None if is_missing(value) else value for value in converted], stated
