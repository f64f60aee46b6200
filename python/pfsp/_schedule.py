"""The timetable of one order."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from . import _native
from ._extras import require
from ._instance import Instance
from ._numbers import Time
from ._reading import Path

if TYPE_CHECKING:
    import pandas


class Operation(NamedTuple):
    """One job on one machine. Positions, jobs and machines count from 0.

    The set-up ends at `start`. `start_at` and `end_at` are None without a calendar.
    """

    position: int
    job: int
    machine: int
    start: Time
    end: Time
    setup: Time
    start_at: datetime | None
    end_at: datetime | None


class Schedule(Sequence[Operation]):
    """Every operation of an order, by position and then by machine, each as early as it can be."""

    def __init__(self, instance: Instance, order: tuple[int, ...]) -> None:
        self._instance, self._order, time = instance, order, instance._scale.one
        self._operations = []
        for position, job, machine, start, end, setup, span in instance._shop.operations(order):
            start_at, end_at = map(datetime.fromisoformat, span) if span else (None, None)
            lengths = (time(start), time(end), time(setup))
            self._operations.append(Operation(position, job, machine, *lengths, start_at, end_at))

    @overload
    def __getitem__(self, index: int) -> Operation: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Operation]: ...
    def __getitem__(self, index: int | slice) -> Operation | Sequence[Operation]:
        return self._operations[index]

    def __len__(self) -> int:
        return len(self._operations)

    def to_frame(self) -> pandas.DataFrame:
        """A row for each operation, with the names of jobs and machines where they have any."""
        frame: Any = require("pandas").DataFrame(self._operations)
        names = {"job": self._instance.job_names, "machine": self._instance.machine_names}
        for key, own in names.items():
            if own:
                frame[key] = [own[number] for number in frame[key]]
        has_dates = self._operations[0].start_at is not None
        result: pandas.DataFrame = frame if has_dates else frame.iloc[:, :-2]
        return result

    def save(self, path: Path) -> None:
        """Writes the timetable as .csv or .xlsx, or its Gantt chart as .svg."""
        _native.write_file(path, self._instance._shop.render(self._order, path))

    def _repr_svg_(self) -> str:
        return self._instance._shop.render(self._order, "gantt.svg").decode()

    def __repr__(self) -> str:
        return f"<pfsp.Schedule: {len(self)} operations, ending at {max(it.end for it in self)}>"
