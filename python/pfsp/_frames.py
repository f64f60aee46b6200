"""Frames and columns of pandas, polars, Arrow and others, all in one plain shape."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

Cells = list[Any] | NDArray[Any]
UNNAMED_INDEX = re.compile(r"__index_level_\d+__")


@dataclass(frozen=True)
class Frame:
    """A table, or with `is_column` a Series. Only pandas gives rows an index."""

    index: list[Any] | None
    headings: list[Any]
    columns: list[Cells]
    is_column: bool = False
    index_name: Any = None
    # Whether the index was a column, which nobody has without meaning it.
    is_keyed: bool = False

    def indexed_by(self, column: int) -> Frame:
        """With this column as its index."""
        headings, columns = list(self.headings), list(self.columns)
        name, index = headings.pop(column), list(columns.pop(column))
        return Frame(index, headings, columns, self.is_column, name, is_keyed=True)

    def begins_with_text(self) -> bool:
        """Whether the first of several columns has something else than numbers and durations."""
        first = self.columns[0] if len(self.columns) > 1 else []
        return isinstance(first, list) and any(
            not (is_missing(it) or isinstance(it, numbers.Number) or hasattr(it, "total_seconds"))
            for it in first
        )


def is_missing(value: object) -> bool:
    """None, NaN, NaT or pandas' NA."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    if isinstance(value, np.datetime64 | np.timedelta64):
        return bool(np.isnat(value))
    return isinstance(value, float | np.floating) and bool(np.isnan(value))


def is_integer(value: object) -> bool:
    """NumPy's durations and Python's truth values claim to be integers too."""
    return isinstance(value, numbers.Integral) and not isinstance(value, bool | np.timedelta64)


def counts(labels: Iterable[Any]) -> bool:
    """Whether labels are 0, 1, 2…, as those are that nobody gave."""
    return all(is_integer(own) and own == at for at, own in enumerate(labels))


def as_frame(key: str, values: Any) -> Frame | None:
    """None for anything that is neither a frame nor a Series."""
    if isinstance(values, Frame):
        return values
    if type(values).__module__.split(".")[0] in ("builtins", "numpy", "datetime", "pfsp"):
        return None
    import narwhals as nw

    try:
        native: Any = nw.from_native(values, allow_series=True, pass_through=True)
    except nw.exceptions.DuplicateError:
        repeated = next(it for at, it in enumerate(values.columns) if it in values.columns[:at])
        raise ValueError(f"{key} has {repeated!r} more than once") from None
    native = native.collect() if isinstance(native, nw.LazyFrame) else native
    if not isinstance(native, nw.DataFrame | nw.Series):
        return None
    own = nw.maybe_get_index(native)
    index, name = (None, None) if own is None else (list(own), own.name)
    if isinstance(native, nw.Series):
        return Frame(index, [native.name], [_cells(native)], True, name)
    columns = [_cells(column) for column in native.iter_columns()]
    frame = Frame(index, list(native.columns), columns, False, name)
    frame = frame if own is not None else _with_stored_index(frame, values)
    return replace(frame, headings=_headings(frame.headings))


def _with_stored_index(frame: Frame, table: Any) -> Frame:
    """Arrow and Parquet keep the index of a pandas frame in columns. It becomes the index again."""
    noted = getattr(getattr(table, "schema", None), "pandas_metadata", None) or {}
    for own in noted.get("index_columns", ()):
        counted = range(own["start"], own["stop"], own["step"]) if isinstance(own, dict) else ()
        if frame.columns and len(counted) == len(frame.columns[0]) and not counts(counted):
            return replace(frame, index=list(counted), index_name=own["name"])
    keys = [
        key
        for key in frame.headings
        if key in noted.get("index_columns", ()) or UNNAMED_INDEX.fullmatch(str(key))
    ]
    if not keys or len(keys) == len(frame.headings):
        return frame
    columns = dict(zip(frame.headings, frame.columns, strict=True))
    levels = [np.asarray(columns.pop(key), dtype=object).tolist() for key in keys]
    index = levels[0] if len(keys) == 1 else list(zip(*levels, strict=True))
    is_named = len(keys) == 1 and not UNNAMED_INDEX.fullmatch(keys[0])
    return Frame(index, list(columns), list(columns.values()), False, keys[0] if is_named else None)


def _headings(names: Sequence[Any]) -> list[Any]:
    are_made_up = all(name == f"column_{at}" for at, name in enumerate(names))
    return list(range(len(names)) if are_made_up else names)


def _cells(column: Any) -> Cells:
    """NumPy would make floats of integers beside a blank, and drop a time zone."""
    is_plain = column.dtype.is_float() or (column.dtype.is_integer() and not column.null_count())
    cells: Cells = column.to_numpy() if is_plain else column.to_list()
    return cells
