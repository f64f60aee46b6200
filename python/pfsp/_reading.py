"""Instances from files and frames, as the command reads them."""

import csv
import io
import os
import sys
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

import numpy as np

from . import _native
from ._arrays import is_nested
from ._frames import Frame, as_frame, counts, is_missing
from ._instance import Instance
from ._labels import Axis, Labels, plain, text
from ._numbers import clock_text, seconds_of, whole
from ._options import MIDNIGHT, Path, as_options, calendar_options, date_text, warn

File = tuple[str, bytes | None]
BY_MACHINE = ("ready", "stations", "lag", "buffers", "max_wait", "down", "hours", "unbroken")


def read(source: Any, **options: Any) -> Instance:
    """Reads whatever the `pfsp` command reads: "ta001" to "ta120", a path, or an open file.

    A frame is read as a sheet is, and an Instance gets the keywords that are not about columns.

    The keywords are the command's flags, such as ``due="Ship by"``, ``machines=["Cut", "Weld"]``,
    ``start="2027-01-08 09:00"``, ``stations={"Paint": 2}`` or ``down={"Weld": ("11:00", "13:30")}``.
    ``replan=`` takes the Solution that was handed out, or a Result or its file, with ``at=``.
    Durations such as 1:30 come back as timedeltas. ``instance.summary`` says what was understood.

    Warns:
        ReadWarning: For each doubt. With ``strict=True`` it is a ValueError instead.

    Raises:
        ValueError: The file is not an instance, or can be read in more than one way.
        OSError: It cannot be opened.
    """
    for key in options.keys() & {"first", "order_by"}:
        raise TypeError(f"read() got an unexpected keyword argument {key!r}")
    frame, origin = as_frame("the frame", source), _origin(source, options)
    files = {key: _file(key, options.pop(key, None)) for key in ("setups", "settings")}
    files["replan"] = _earlier(options.pop("replan", None))
    if options.get("followed") is not None:
        options["followed"] = whole("followed", options["followed"]) + 1
    calendar = calendar_options(*(options.pop(key, None) for key in ("start", "hours", "closed")))
    shop, summary, doubts = _native.read(origin, files, [*calendar, *as_options(options)])
    warn(f"{origin[0]}: {doubt}" if isinstance(origin, tuple) else doubt for doubt in doubts)
    if isinstance(source, Instance):
        return source._with_shop(shop, summary, [*source._doubts, *doubts])
    labels = [frame.index or [], frame.headings, *frame.columns] if frame else []
    return Instance._of(shop, None, [labels] * 3, summary, doubts)


def _origin(source: Any, options: dict[str, Any]) -> _native.Shop | File:
    """It adds to the options what the source knows."""
    if isinstance(source, Instance):
        jobs, machines, _ = source._axes
        if isinstance(passed := options.get("passed"), Mapping):
            options["passed"] = {
                job: "none" if last is None else _names("passed", Labels([last]), machines)[0]
                for job, last in passed.items()
            }
        by_job = [("passed", jobs), ("remaining", jobs)]
        for key, axis in [*((key, machines) for key in BY_MACHINE), *by_job]:
            if isinstance(options.get(key), Mapping):
                names = _names(key, Labels(options[key]), axis)
                options[key] = dict(zip(names, options[key].values(), strict=True))
        if is_nested(options.get("done")):
            options["done"] = _names("done", options["done"], jobs)
        return source._shop
    if frame := as_frame("the frame", source):
        options.setdefault("header", True)
        options.setdefault("decimal", "point")
        if not counts(frame.index or []):
            options.setdefault("names", _index_heading(frame))
    file = _file("read()", source)
    if file is None:
        raise TypeError("read() needs a source")
    return file


def _names(key: str, given: Any, axis: Axis) -> list[str]:
    """As the command names them: by their text, or without labels by their number from 1."""
    if all(isinstance(it, str) for it in given):
        return list(given)
    places = axis.places(key, given)
    if max(places) >= axis.size:
        raise ValueError(f"{key} has {max(places)}, but there are {axis.size} {axis.noun}s")
    return [text(axis.labels[place]) if axis.labels else str(place + 1) for place in places]


def _file(key: str, source: Any) -> File | None:
    if source is None:
        return None
    if isinstance(source, str | os.PathLike):
        is_input = source == "-" and key == "read()"
        return ("stdin", sys.stdin.buffer.read()) if is_input else (os.fspath(source), None)
    if frame := as_frame(key, source):
        return "frame", _sheet(frame).encode()
    if not hasattr(source, "read"):
        kind = type(source).__name__
        raise TypeError(f"{key} takes a path, an open file or a frame, not {kind}; see Instance")
    content = source.read()
    name = str(getattr(source, "name", "stream"))
    return name, content.encode() if isinstance(content, str) else content


def _earlier(plan: Any) -> File | None:
    # Results and solutions stand on this module, so they are known by what they can do.
    if hasattr(plan, "_result_file"):
        return "the earlier plan", plan._result_file().encode()
    return _file("replan", plan)


def _index_heading(frame: Frame) -> str:
    own = None if frame.index_name is None else text(frame.index_name)
    return next(it for it in (own, "Job", "Job label") if it and it not in frame.headings)


def _sheet(frame: Frame) -> str:
    headings, columns = [text(heading) for heading in frame.headings], frame.columns
    if counts(frame.headings):
        headings = [f"M{heading}" for heading in headings]
    cells = [[_cell(value) for value in column] for column in columns]
    if frame.index and not counts(frame.index):
        headings, cells = [_index_heading(frame), *headings], [list(map(text, frame.index)), *cells]
    sheet = io.StringIO()
    csv.writer(sheet).writerows([headings, *zip(*cells, strict=True)])
    return sheet.getvalue()


def _cell(value: Any) -> str:
    if is_missing(value):
        return ""
    if isinstance(value, timedelta | np.timedelta64):
        seconds = seconds_of("the frame", value)
        return f"{seconds} s" if seconds % 1 or seconds < 0 else clock_text(seconds)
    if isinstance(value, date | np.datetime64):
        return date_text("the frame", value).removesuffix(MIDNIGHT).replace("T", " ")
    if isinstance(value, float | np.floating):
        return np.format_float_positional(value, trim="-")
    return text(plain(value))


def as_instance(source: Any, options: Mapping[str, Any] | None = None) -> Instance:
    """An instance, a name or path to read, or times; with any keywords of `read`."""
    keywords = {key: value for key, value in (options or {}).items() if value is not None}
    if isinstance(source, str | os.PathLike):
        return read(source, **keywords)
    instance = source if isinstance(source, Instance) else Instance(source)
    return read(instance, **keywords) if keywords else instance


def template(path: Path) -> None:
    """Writes a small xlsx workbook with every extra, to fill in. It replaces no file."""
    with open(path, "xb") as file:
        file.write(_native.template())
