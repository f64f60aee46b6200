"""Keywords as the engine's settings, and its doubts as warnings."""

import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any, Literal

import numpy as np

from ._arrays import is_nested
from ._extras import is_pandas
from ._frames import is_missing
from ._labels import items_of, text
from ._numbers import seconds_of

Path = str | os.PathLike[str]
When = str | date | np.datetime64
Objectives = str | Sequence[str]
Backend = Literal["auto", "simd", "scalar", "cuda"]
MIDNIGHT = "T00:00:00"


class ReadWarning(UserWarning):
    """The input was read, but perhaps not as it was meant. The message says what settles it."""


def warn(doubts: Iterable[str]) -> None:
    """Points at the first caller outside this package."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for doubt in doubts:
        warnings.warn(doubt, ReadWarning, stacklevel=level)


def pair_text(objectives: Objectives) -> str:
    """The objectives as the engine reads them."""
    if isinstance(objectives, str):
        return objectives
    if not isinstance(objectives, Iterable) or not all(isinstance(it, str) for it in objectives):
        raise TypeError(f"objectives must be two names, or one, not {objectives!r}")
    return ",".join(objectives)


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
    is_one = isinstance(closed, str) or not isinstance(closed, Iterable)
    days = (
        [closed]
        if is_one
        else list(closed)
        if isinstance(closed, set)
        else items_of("closed", closed, "days")
    )
    is_lazy = isinstance(hours, Iterator | set)
    return [
        *([] if start is None else [("start", date_text("start", start))]),
        *as_options({"hours": list(hours) if is_lazy else hours}),
        *(
            ("closed", date_text("closed", it).removesuffix(MIDNIGHT))
            for it in days
            if not is_missing(it)
        ),
    ]


def as_options(keywords: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each keyword with its value as text, once for each of its values."""
    return [(key, own) for key, value in keywords.items() for own in _texts(key, value)]


def _texts(key: str, value: Any) -> Iterator[str]:
    if value is None:
        return
    if key == "objectives":
        yield pair_text(value)
    elif isinstance(value, Mapping) or (is_pandas(value, "Series") and key != "done"):
        for label, own in value.items():
            no_limit = ["unlimited"] if own is None and key in ("buffers", "max_wait") else []
            yield from (f"{text(label)}={it}" for it in no_limit or _texts(key, own))
    elif not is_nested(value):
        yield _text(key, value)
    elif key == "down" and _is_window(value):
        yield "..".join(_text(key, end) for end in value)
    elif key in ("machines", "done"):
        # In a list, a comma is part of a name.
        names = items_of(key, value, "names")
        yield from ('"{}"'.format(text(name).replace('"', '""')) for name in names)
    else:
        yield from (it for item in items_of(key, value, "values") for it in _texts(key, item))


def _is_window(value: Any) -> bool:
    def is_end(it: Any) -> bool:
        return not is_nested(it) and not (isinstance(it, str) and (".." in it or "=" in it))

    return len(value) == 2 and all(map(is_end, value))


def _text(key: str, value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, timedelta | np.timedelta64):
        return f"{seconds_of(key, value):.4f} s"
    if isinstance(value, date | np.datetime64):
        return date_text(key, value)
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)
