"""Lists, arrays, mappings and frames as arrays, with whatever has labels put in the shop's order."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._frames import Cells, Frame, as_frame, counts, is_missing
from ._labels import Axis, Lookup, items_of

MOST_DIMENSIONS = 3


class Inherited(dict[Any, Any]):
    """Values by the labels of an earlier shop, of which some may be gone."""


def is_nested(value: Any) -> bool:
    """Whether it holds values, and is not one."""
    if isinstance(value, str | bytes | set | frozenset | np.generic):
        return False
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence | Mapping | Frame) or any(
        hasattr(value, it) for it in ("__array__", "collect_schema")
    )


def dimensions(key: str, values: Any, most: int = MOST_DIMENSIONS) -> int:
    """How deep it is, by its first value that is not blank."""
    if not is_nested(values) or most < 0:
        return 0
    if frame := as_frame(key, values):
        return 1 if frame.is_column else 2
    items = values.values() if isinstance(values, Mapping) else values
    return 1 + dimensions(key, next((it for it in items if not is_missing(it)), None), most - 1)


def in_order(key: str, values: Any, axis: Axis | None) -> Cells:
    """A value for each place of the axis; None for a label that is left out."""
    frame = as_frame(key, values)
    if frame and not frame.is_column:
        if axis is None or len(frame.columns) != 2:
            raise ValueError(f"{key} must be a column, or a frame of labels and values")
        frame = frame.indexed_by(0)
    if axis and isinstance(values, Inherited):
        sources = {axis.find(label): value for label, value in values.items()}
        return [sources.get(place) for place in range(axis.size)]
    if axis and isinstance(values, Mapping):
        more = axis.noun == "family"
        found = axis.sources(key, list(values), is_index=False, may_have_more=more)
        return _taken(list(values.values()), found)
    if frame:
        return _taken(frame.columns[0], _sources(key, frame.index, axis, False, frame.is_keyed))
    if isinstance(values, Mapping) or not is_nested(values):
        raise TypeError(f"{key} must be a list, an array or a frame, not {type(values).__name__}")
    if axis:
        axis.check_order(key)
    return items_of(key, values, "values")


def as_array(key: str, values: Any, axes: Sequence[Axis] = (), depth: int = 0) -> NDArray[Any]:
    """A rectangular array, in which each value keeps its own type unless all are plain numbers."""
    if depth + getattr(values, "ndim", 1) > MOST_DIMENSIONS:
        raise ValueError(f"{key} has too many dimensions")
    frame = as_frame(key, values)
    if frame and not frame.is_column and len(axes) != 1:
        return _table(key, frame, *axes[:2])
    if not frame and hasattr(values, "__array__") and not hasattr(values, "to_pylist"):
        for axis in axes:
            axis.check_order(key)
        if (array := _unmasked(values)).dtype.kind != "O" and array.ndim > 0:
            return array
        values = array.tolist() if array.ndim else None
    items = in_order(key, frame or values, axes[0] if axes else None)
    if isinstance(items, np.ndarray):
        return items
    if (numbers := _plain_numbers(items)) is not None:
        return numbers
    if not any(map(is_nested, items)):
        return _objects(items)
    if not all(is_nested(it) or is_missing(it) for it in items):
        raise ValueError(f"{key} is ragged: its rows are not all of one length")
    rows = [as_array(key, it, axes[1:], depth + 1) if is_nested(it) else None for it in items]
    return _stacked(key, rows)


def _unmasked(values: Any) -> NDArray[Any]:
    if not np.ma.isMaskedArray(values) or not np.ma.is_masked(values):
        return np.asarray(values)
    array = _objects(values.data.flat).reshape(values.shape)
    array[np.ma.getmaskarray(values)] = None
    return array


def _plain_numbers(items: list[Any]) -> NDArray[Any] | None:
    kinds = set(map(type, items))
    try:
        dtype = np.int64 if kinds == {int} else np.float64
        return np.array(items, dtype=dtype) if kinds <= {int, float} else None
    except OverflowError:
        return None


def _objects(items: Iterable[Any]) -> NDArray[Any]:
    return np.fromiter(items, dtype=object)


def _stacked(key: str, rows: Sequence[NDArray[Any] | None]) -> NDArray[Any]:
    """A row that is left out is blank."""
    given = [row for row in rows if row is not None]
    if len({row.shape for row in given}) > 1:
        raise ValueError(f"{key} is ragged: its rows are not all of one length")
    shape, types = given[0].shape, {row.dtype for row in given}
    are_numbers = types <= {np.dtype(np.int64), np.dtype(np.float64)}
    if len(given) == len(rows) and (len(types) == 1 or are_numbers):
        return np.stack(given)
    cells = (np.full(shape, None) if row is None else _objects(row.flat) for row in rows)
    return np.stack([row.reshape(shape) for row in cells])


def _sources(
    key: str, index: list[Any] | None, axis: Axis | None, is_of_table: bool, is_keyed: bool = False
) -> list[int | None] | None:
    """None where the rows are in order already."""
    if axis is None:
        return None
    if index is None:
        axis.check_order(key)
        return None
    more = is_of_table or axis.noun == "family"
    return axis.sources(key, index, is_index=not is_keyed, may_have_more=more)


def _taken(cells: Cells, sources: list[int | None] | None) -> Cells:
    if sources is None:
        return cells
    if isinstance(cells, np.ndarray) and None not in sources:
        return cells.take(np.array(sources, dtype=int))
    return [None if source is None else cells[source] for source in sources]


def with_labels_as_index(frame: Frame, columns: Axis) -> Frame:
    """A frame without an index of its own may have the labels of its rows in its first column."""
    if frame.is_column or not counts(frame.index or []) or len(frame.columns) < 2:
        return frame
    first, *others = (columns.find(heading) for heading in frame.headings)
    is_apart = first is None and isinstance(frame.headings[0], str) and len(set(others)) > 1
    is_apart = is_apart and (None not in others or len(others) == len(frame.columns[0]))
    return frame.indexed_by(0) if frame.begins_with_text() or is_apart else frame


def _table(
    key: str, frame: Frame, rows: Axis | None = None, columns: Axis | None = None
) -> NDArray[Any]:
    frame = with_labels_as_index(frame, columns) if columns else frame
    index = frame.index
    is_square = bool(frame.columns) and len(frame.columns) == len(frame.columns[0])
    if rows and rows is columns and is_square and not frame.is_keyed and counts(index or []):
        _check_rows_follow_headings(key, frame, rows)
        index = frame.headings
    by_row = _sources(key, index, rows, True, frame.is_keyed)
    cells = [as_array(key, _taken(column, by_row)) for column in frame.columns]
    if not cells:
        return np.empty((0, 0))
    return _stacked(key, list(_taken(cells, _sources(key, frame.headings, columns, True)))).T


def _check_rows_follow_headings(key: str, frame: Frame, axis: Axis) -> None:
    """A matrix's rows without labels are in the order of its headings, unless they have another."""
    if counts(frame.headings):
        return
    headings = Lookup(frame.headings)
    if frame.index and all(headings.find(own) is not None for own in frame.index):
        raise ValueError(
            f"the rows of {key} may be meant by their labels or in the order of its columns, and"
            " these differ. Give nested dicts"
        )
    places = [place for place in map(axis.find, frame.headings) if place is not None]
    if axis.is_ordered and len(places) == len(frame.headings) and places != sorted(places):
        raise ValueError(f"{key} has its columns in another order, so its rows need labels")
