"""What is said about single stations: their times and their downtime."""

from collections.abc import Mapping
from typing import Any

from ._arrays import is_nested
from ._frames import is_integer, is_missing
from ._labels import Axis


def window(begins: Any, ends: Any, station: int | None) -> tuple[Any, ...]:
    """A window of downtime as `Instance` takes it."""
    return (begins, ends) if station is None else (begins, ends, station)


def split_windows(windows: Any) -> tuple[Any, dict[int, list[Any]]]:
    """Those of a whole machine, and by station the others."""

    def is_of_station(own: Any) -> bool:
        return (
            isinstance(own, list | tuple) and len(own) == 3 and is_integer(own[2]) and own[2] >= 0
        )

    listed = [windows] if is_of_station(windows) else windows
    if not isinstance(listed, list | tuple) or not any(map(is_of_station, listed)):
        return windows, {}
    by_station: dict[int, list[Any]] = {}
    for begins, ends, station in filter(is_of_station, listed):
        by_station.setdefault(int(station), []).append((begins, ends))
    return [own for own in listed if not is_of_station(own)], by_station


def split_times(times: Any) -> tuple[Any, dict[int, list[Any]]]:
    """Nested lists without their cells that are lists, and by machine the table of its stations."""
    if not isinstance(times, list | tuple) or not all(
        isinstance(row, list | tuple) for row in times
    ):
        return times, {}
    cells = (enumerate(row) for row in times if list in map(type, row) or tuple in map(type, row))
    counts = {at: len(cell) for row in cells for at, cell in row if isinstance(cell, list | tuple)}
    if not counts or len(set(map(len, times))) > 1:
        return times, {}
    tables = {
        at: [row[at] if is_nested(row[at]) else [row[at]] * count for row in times]
        for at, count in counts.items()
    }

    def one_of(cell: Any) -> Any:
        return next((own for own in cell if not is_missing(own)), 0) if is_nested(cell) else cell

    return [[one_of(cell) for cell in row] for row in times], tables


def by_place(tables: Any, machines: Axis) -> dict[int, Any]:
    """The keyword `station_times`, by the machines' positions."""
    if not isinstance(tables, Mapping | None):
        raise TypeError(f"station_times must be a mapping from machines, not {tables!r}")
    places = machines.places("station_times", list(tables or ()), None) if tables else []
    return dict(zip(places, (tables or {}).values(), strict=True))
