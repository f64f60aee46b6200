"""Results, files, frames and arrays of points as the engine's comparisons take them."""

import csv
import io
import os
import pathlib
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._arrays import as_array, is_nested
from ._frames import as_frame, counts, is_missing
from ._labels import text
from ._numbers import as_floats, clock_text
from ._options import Objectives, Path, pair_text, warn
from ._result import Result

# Two columns whose headings have none of these are points as they stand.
OBJECTIVE_WORDS = re.compile("makespan|c.?max|flow|tft|completion|tard|late", re.IGNORECASE)


def read_options(
    objectives: Objectives | None = None, unit: str | None = None, swap: Sequence[Path] = ()
) -> dict[str, Any]:
    """How to read fronts that do not say it all."""
    pair = None if objectives is None else pair_text(objectives)
    return {"objectives": pair, "unit": unit, "swap": list(swap)}


def aligned(
    sources: Sequence[tuple[str, Any]], options: Mapping[str, Any] | None = None
) -> _native.Fronts:
    """Brings named fronts to one unit. Arrays have the objectives of the results beside them."""
    options = options or read_options()
    own = [",".join(it.objectives) for _, it in sources if isinstance(it, Result)]
    pair = options["objectives"] or next(iter(own), None)
    columns = [_headed(name, source) for name, source in sources]
    if pair is None and not any(columns):
        has_files = any(isinstance(it, str | os.PathLike) for _, it in sources)
        pair = None if has_files else "makespan,flowtime"
    files = [_file(*source, own, pair) for source, own in zip(sources, columns, strict=True)]
    fronts = _native.Fronts(files, options)
    warn(fronts.warnings)
    return fronts


def _headed(name: str, source: Any) -> dict[str, Any]:
    """The columns of numbers of a frame with headings, or the values of one labelled point."""
    frame = None if isinstance(source, os.PathLike) else as_frame(name, source)
    if frame and frame.is_column and not counts(frame.index or []):
        source = dict(zip(frame.index or [], frame.columns[0], strict=True))
    if isinstance(source, Mapping):
        columns = {
            key: it if key not in ("order", "job_names") and is_nested(it) else [it]
            for key, it in source.items()
        }
    elif frame and not frame.is_column and not counts(frame.headings):
        columns = dict(zip(frame.headings, frame.columns, strict=True))
        if len(columns) == 2 and not OBJECTIVE_WORDS.search(" ".join(map(text, columns))):
            return {}
    else:
        return {}

    def has_numbers(column: Any) -> bool:
        return not any(isinstance(it, str) or is_nested(it) for it in column) and not all(
            map(is_missing, column)
        )

    return {text(key): column for key, column in columns.items() if has_numbers(column)}


def _file(name: str, source: Any, columns: dict[str, Any], pair: str | None) -> tuple[str, bytes]:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source), pathlib.Path(source).read_bytes()
    if isinstance(source, Result):
        # Only results of the same shop can be compared, which CSV says in fewer bytes.
        return name, source._native.csv().encode()
    if not columns:
        points = as_array(name, source)
        points = points[np.newaxis] if points.shape == (2,) else points
        if points.ndim != 2 or points.shape[1] != 2:
            raise ValueError(
                f"{name} needs rows of two objectives, but has the shape {points.shape}"
            )
        columns = dict(zip((pair or "first,second").split(","), points.T, strict=False))
    read = [as_floats(name, as_array(name, column)) for column in columns.values()]
    values = np.concatenate([np.empty(0), *(column for column, _ in read)])
    if not values.size or not (np.isfinite(values) & (values >= 0)).all():
        raise ValueError(f"{name} needs values, and none that is negative, NaN or infinite")
    durations = np.concatenate([np.empty(0), *(it for it, kind in read if kind == "timedelta")])
    are_whole, has_seconds = not (durations % 1).any(), bool((durations % 60).any())
    cells = [
        [
            clock_text(it, has_seconds) if kind == "timedelta" and are_whole else repr(it)
            for it in np.abs(column).tolist()
        ]
        for column, kind in read
    ]
    sheet = io.StringIO()
    csv.writer(sheet).writerows([list(columns), *zip(*cells, strict=True)])
    return name, sheet.getvalue().encode()
