"""Instances from files."""

import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from typing import IO, Any

import numpy as np

from . import _native
from ._calendar import calendar_options, date_text
from ._instance import Instance, pair_text

Path = str | os.PathLike[str]


class ReadWarning(UserWarning):
    """A file was read, but perhaps not as it was meant. The message says what settles it."""


def read(source: Path | IO[bytes] | IO[str], **options: Any) -> Instance:
    """Reads whatever the `pfsp` command reads: "ta001" to "ta120", a path, or an open file.

    The keywords are the command's flags, such as ``due="Ship by"``, ``machines=["Cut", "Weld"]``,
    ``empty_as_zero=True``, ``start="2027-01-08 09:00"`` or ``ready={"Paint": "1:30"}``.
    Durations such as 1:30 come back as timedeltas. ``instance.summary`` says what was understood.

    Warns:
        ReadWarning: For each doubt. With ``strict=True`` it is a ValueError instead.

    Raises:
        ValueError: The file is not an instance, or can be read in more than one way.
        OSError: It cannot be opened.
    """
    content: bytes | str | None = None
    if source == "-":
        name, content = "stdin", sys.stdin.buffer.read()
    elif isinstance(source, str | os.PathLike):
        name = os.fspath(source)
    elif hasattr(source, "read"):
        name, content = str(getattr(source, "name", "stream")), source.read()
    else:
        raise TypeError(f"read() takes a name, a path or an open file, not {type(source).__name__}")
    calendar = calendar_options(*(options.pop(key, None) for key in ("start", "hours", "closed")))
    setups = options.pop("setups", None)
    encoded = content.encode() if isinstance(content, str) else content
    shop, summary, doubts = _native.read(name, encoded, setups, [*calendar, *as_options(options)])
    warn(f"{name}: {doubt}" for doubt in doubts)
    return Instance._of(shop, None, summary, doubts)


def warn(doubts: Iterable[str]) -> None:
    """Points at the first caller outside this package."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for doubt in doubts:
        warnings.warn(doubt, ReadWarning, stacklevel=level)


def as_options(keywords: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each keyword with its value as text, once for each of its values."""
    return [(key, text) for key, value in keywords.items() for text in _texts(key, value)]


def _texts(key: str, value: Any) -> Iterator[str]:
    if value is None:
        return
    if key == "objectives":
        yield pair_text(value)
    elif isinstance(value, bool):
        yield "yes" if value else "no"
    elif isinstance(value, Mapping):
        yield from (f"{machine}={_time_text(key, time)}" for machine, time in value.items())
    elif isinstance(value, list | tuple):
        # In a list, a comma is part of a name.
        quote = key == "machines"
        yield from ('"{}"'.format(str(it).replace('"', '""')) if quote else str(it) for it in value)
    else:
        yield os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def _time_text(key: str, time: Any) -> str:
    if isinstance(time, timedelta):
        return f"{time.total_seconds():.4f} s"
    return date_text(key, time) if isinstance(time, date | np.datetime64) else str(time)


def as_instance(source: Any) -> Instance:
    """An instance, a name or path to read, or times."""
    if isinstance(source, Instance):
        return source
    return read(source) if isinstance(source, str | os.PathLike) else Instance(source)


def template(path: Path) -> None:
    """Writes a small xlsx workbook with every extra, to fill in. It replaces no file."""
    with open(path, "xb") as file:
        file.write(_native.template())
