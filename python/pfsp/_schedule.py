"""The timetable of one solution."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

from . import _charts, _native
from ._extras import require
from ._instance import Instance
from ._numbers import Time
from ._options import Path
from ._orders import Orders, Sections

if TYPE_CHECKING:
    import matplotlib.axes
    import pandas


class _Fields(NamedTuple):
    position: int
    job: int
    machine: int
    start: Time
    end: Time
    setup: Time
    start_at: datetime | None
    end_at: datetime | None


class Operation(_Fields):
    """One job on one machine. Positions, jobs, machines and stations count from 0.

    The set-up ends at `start`. `start_at` and `end_at` are None without a calendar.

    Attributes:
        station: Which of the machine's stations does the work.
        sequence: Where jobs may overtake, its place in its machine's own sequence; else its position.
        leave: When the job leaves it: at `end`, or later if it finds no room to go on.
        done: When its lag is over too.
    """

    station: int = 0
    sequence: int
    leave: Time
    done: Time


class Schedule(Sequence[Operation]):
    """Every operation of a plan, by position and then by machine, each as early as it can be."""

    def __init__(self, instance: Instance, order: Sequence[int], sections: Sections = ()) -> None:
        self._instance, time = instance, instance._scale.one
        self._order: Orders = order, sections
        self._operations = []
        # By job, in the order: when it is done, in ticks and as a date.
        self._ends: dict[int, tuple[int, datetime | None]] = {}
        for places, ticks, dates in instance._shop.operations(self._order):
            position, job, machine, station, sequence = places
            start_at, end_at, done_at = map(datetime.fromisoformat, dates) if dates else [None] * 3
            start, end, setup, leave, done = map(time, ticks[1:])
            operation = Operation(position, job, machine, start, end, setup, start_at, end_at)
            operation.station, operation.leave, operation.done = station, leave, done
            operation.sequence = sequence
            self._operations.append(operation)
            self._ends[job] = ticks[-1], done_at

    @overload
    def __getitem__(self, index: int) -> Operation: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Operation]: ...
    def __getitem__(self, index: int | slice) -> Operation | Sequence[Operation]:
        return self._operations[index]

    def __len__(self) -> int:
        return len(self._operations)

    def to_frame(self, by: Literal["operation", "job"] = "operation") -> pandas.DataFrame:
        """A row for each operation, or for each job with its due date and lateness.

        Jobs, machines and families are given by their labels, where they have any.
        """
        if by not in ("operation", "job"):
            raise ValueError(f'by must be "operation" or "job", not {by!r}')
        columns = self._by_job() if by == "job" else self._by_operation()
        for axis in self._instance._axes:
            if axis.noun in columns:
                columns[axis.noun] = [axis.label(place) for place in columns[axis.noun]]
        frame: pandas.DataFrame = require("pandas").DataFrame(columns)
        return frame

    def _by_operation(self) -> dict[str, list[Any]]:
        instance, keys = self._instance, list(Operation._fields)
        keys = keys if instance._shop.calendar else keys[:-2]
        rules = {
            "station": instance.stations,
            "sequence": instance.overtaking or None,
            "leave": instance.buffers,
            "done": instance.lags,
        }
        # The past may have had rules that no longer hold.
        shown = {
            "station": any(own.station for own in self),
            "leave": any(own.leave != own.end for own in self),
            "done": any(own.done != own.end for own in self),
        }
        keys += [key for key, rule in rules.items() if rule is not None or shown.get(key)]
        return {key: [getattr(it, key) for it in self] for key in keys}

    def _by_job(self) -> dict[str, list[Any]]:
        instance, jobs = self._instance, list(self._ends)
        shop, time = instance._shop, instance._scale.one
        firsts = {it.job: it for it in reversed(self._operations)}
        columns: dict[str, list[Any]] = {"position": list(range(len(jobs))), "job": jobs}
        for key, by_job in [("family", instance.families), ("weight", instance.weights)]:
            if by_job is not None:
                columns[key] = by_job[jobs].tolist()
        columns["start"] = [firsts[job].start for job in jobs]
        columns["end"] = [time(end) for end, _ in self._ends.values()]
        if due_dates := shop.due_dates:
            pairs = [(due_dates[job], self._ends[job][0]) for job in jobs]
            columns["due"] = [None if due is None else time(due) for due, _ in pairs]
            columns["lateness"] = [
                time(0 if due is None else max(end - due, 0)) for due, end in pairs
            ]
        if shop.calendar:
            columns["start_at"] = [firsts[job].start_at for job in jobs]
            columns["end_at"] = [end_at for _, end_at in self._ends.values()]
        if shop.calendar and due_dates:
            dates = [it and datetime.fromisoformat(it[0]) for it in shop.due_moments]
            columns["due_at"] = [dates[job] for job in jobs]
        for heading, texts in shop.notes:
            columns[f"{heading} (note)" if heading in columns else heading] = [
                texts[it] for it in jobs
            ]
        return columns

    def plot(self, ax: matplotlib.axes.Axes | None = None) -> matplotlib.axes.Axes:
        """Draws the Gantt chart with matplotlib, on `ax` or in a new figure."""
        return _charts.gantt(self._instance, self._order, ax)

    def save(self, path: Path) -> None:
        """Writes the timetable as .csv, .xlsx or .json, or its Gantt chart as .svg."""
        _native.write_file(path, self._instance._shop.render(self._order, path))

    def _repr_svg_(self) -> str:
        return self._instance._shop.render(self._order, "gantt.svg").decode()

    def __repr__(self) -> str:
        return f"<pfsp.Schedule: {len(self)} operations, ending at {max(it.done for it in self)}>"
