"""A problem to solve."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._building import Axes, build
from ._families import FamilyPositions
from ._frames import is_missing
from ._labels import Axis, Labels, plain, text
from ._numbers import Kind, Scale, Time
from ._options import Objectives, When, pair_text
from ._replacing import keywords
from ._stations import window


class Instance:
    """Jobs that pass a line of machines, with any set-ups, dates, rules and shifts.

    Times may be integers, floats or timedeltas, and results come back as the same. Any part may be
    a list or an array in the shop's order, or a mapping, a Series or a frame with labels.
    A blank is 0, but a weight of 1, one station, no due date and no limit.

    Args:
        times: A row for each job and a column for each machine. A frame's labels become names.
        release_dates: By job, when it can start.
        due_dates: By job, when it should be done, or None.
        weights: By job, a whole number by which it counts if it is late.
        machine_ready: By machine, when it is first free.
        families: By job, a label or a position. Without it, each job is its own family.
        setup_times: Changeovers as [machine][family before][family after]; or one matrix for all
            machines; or a mapping from some machines to their matrices. A matrix may be nested dicts.
        initial_setups: The set-ups before the first job, as [machine][family].
        job_setups: Set-ups whatever ran before, as [job][machine].
        stations: How many work side by side, for all machines or by machine.
        buffers, max_waits: The places, and the longest wait, in front of all or of each machine.
        lags: The time until a job can go on: for all, by machine, or as [job][machine].
        downtime: By machine, a pair (from, to) or a list of pairs. A third value is the one station
            that is down, from 0.
        unbroken: Whether work cannot pause, for all machines or by machine.
        station_times: For some machines, the times as [job][station], with a blank where the job
            cannot go. In nested lists, a cell of `times` may be such a list too.
        speed: How fast stations work, such as {"Laser/2": 1.5}, where they count from 1.
        overtaking: Whether jobs may change their order while they wait in front of a machine.
        skip: Where a job does not visit a machine: at "empty" times, at times of "zero", or both.
        skips: The same as True or False, as [job][machine].
        empty_as_zero: Whether a blank time is 0. The job still waits its turn there.
        job_notes: Texts such as customers, by heading and job, for timetables and the report.
        job_names, machine_names, family_names: Labels of any type, in order. `job_names` may be
            the heading of a frame's column too.
        name: The instance's own name.
        objectives: Any two, such as ("makespan", "late_jobs"), or one alone.
        start: When the plan begins. Any moment may then be a date.
        hours: When the line is open, such as "Mon-Fri 08:00-16:00", or a list of such. A machine
            can have its own, as in "Paint=Mon-Fri 08:00-12:00".
        closed: Days on which no shift begins.
        timing: "clock" lets lags, waits and lateness count closed hours too.
        unit: What a time of 1 is: "seconds", "minutes" or "hours". A start needs it.

    Raises:
        ValueError: A part is ragged, of the wrong length, negative, NaN or too large.
        TypeError: A part has something else than numbers or timedeltas, or mixes them.
    """

    def __init__(
        self,
        times: Any,
        *,
        release_dates: Any = None,
        due_dates: Any = None,
        weights: Any = None,
        machine_ready: Any = None,
        families: Any = None,
        setup_times: Any = None,
        initial_setups: Any = None,
        job_setups: Any = None,
        stations: Any = None,
        buffers: Any = None,
        max_waits: Any = None,
        lags: Any = None,
        downtime: Any = None,
        unbroken: Any = None,
        station_times: Mapping[Any, Any] | None = None,
        speed: Any = None,
        overtaking: bool | None = None,
        skip: str | Sequence[str] | None = None,
        skips: Any = None,
        empty_as_zero: bool = False,
        job_notes: Any = None,
        job_names: Iterable[Any] | None = None,
        machine_names: Iterable[Any] | None = None,
        family_names: Iterable[Any] | None = None,
        name: str = "",
        objectives: Objectives | None = None,
        start: When | None = None,
        hours: str | Iterable[Any] | None = None,
        closed: When | Iterable[When] | None = None,
        timing: str | None = None,
        unit: str | None = None,
    ) -> None:
        shop, kind, axes, doubts = build(times, dict(locals()))
        self._adopt(shop, kind, [[axis.labels or ()] for axis in axes], (), doubts)

    def _adopt(
        self,
        shop: _native.Shop,
        kind: Kind | None,
        labels: Sequence[Iterable[Iterable[Any]]],
        summary: Iterable[str],
        doubts: Iterable[str],
    ) -> None:
        """`labels` has for each axis some lists, of which one may have its names as they came."""
        kind = kind or ("timedelta" if shop.tick_seconds else "int")
        kind = "float" if kind == "int" and shop.places else kind
        self._shop, self._scale = shop, Scale(kind, shop.places, shop.tick_seconds or 1)
        jobs, machines, families = map(_as_they_came, shop.names, labels)
        self._axes: Axes = (
            Axis("job", shop.size[0], jobs),
            Axis("machine", shop.size[1], machines),
            Axis("family", len(families or ()), families),
        )
        self._summary, self._doubts = tuple(summary), tuple(doubts)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        labels = [[axis.labels or ()] for axis in state.get("_axes", ())] or [[]] * 3
        summary, doubts = state["_summary"], state["_doubts"]
        self._adopt(state["_shop"], state["_scale"].kind, labels, summary, doubts)

    @classmethod
    def _of(
        cls,
        shop: _native.Shop,
        kind: Kind | None = None,
        labels: Sequence[Iterable[Iterable[Any]]] = ((), (), ()),
        summary: Iterable[str] = (),
        doubts: Iterable[str] = (),
    ) -> Instance:
        instance = cls.__new__(cls)
        instance._adopt(shop, kind, labels, summary, doubts)
        return instance

    def _with_shop(
        self,
        shop: _native.Shop,
        summary: Iterable[str] | None = None,
        doubts: Iterable[str] | None = None,
    ) -> Instance:
        labels = [[axis.labels or range(axis.size)] for axis in self._axes]
        summary, doubts = summary or self._summary, doubts or self._doubts
        return self._of(shop, self._scale.kind, labels, summary, doubts)

    def with_objectives(self, objectives: Objectives) -> Instance:
        """The same shop with other objectives."""
        shop = self._shop.with_objectives(pair_text(objectives))
        lines = [line for line in self._summary if not line.startswith("note: ")]
        note = [f"note: {shop.objectives_note}"] if lines and shop.objectives_note else []
        return self._with_shop(shop, lines + note)

    def replace(self, **changes: Any) -> Instance:
        """The same shop with these keywords of `Instance` in the place of its own, for what-ifs.

        None removes a part. With new `times`, the other parts follow their labels, and new jobs
        get blanks. With another calendar, dates keep their dates.
        """
        return Instance(**keywords(self, changes))

    def _jobs_in(self, key: str, jobs: Any) -> list[int]:
        return self._axes[0].places(key, jobs, self._shop.find_jobs)

    def _labels(self, axis: int) -> Labels | None:
        labels = self._axes[axis].labels
        return None if labels is None else Labels(labels)

    def _part(self, key: str) -> NDArray[Any] | None:
        ticks = self._shop.part(key)
        return None if ticks is None else self._scale.many(ticks)

    @property
    def name(self) -> str:
        """Its name, which may be empty."""
        return self._shop.name

    @property
    def jobs(self) -> int:
        """The number of jobs."""
        return self._shop.size[0]

    @property
    def machines(self) -> int:
        """The number of machines."""
        return self._shop.size[1]

    @property
    def objectives(self) -> tuple[str, ...]:
        """The two objectives of its fronts, or the one that stands alone."""
        return tuple(self._shop.objectives)

    @property
    def summary(self) -> str:
        """For an instance that was read: what was understood, and what was left out."""
        return "\n".join(self._summary)

    @property
    def job_names(self) -> list[Any] | None:
        """The jobs' labels as they came, if they have any."""
        return self._labels(0)

    @property
    def machine_names(self) -> list[Any] | None:
        """The machines' labels as they came, if they have any."""
        return self._labels(1)

    @property
    def family_names(self) -> list[Any] | None:
        """The families' labels as they came, if they have any."""
        return self._labels(2)

    @property
    def times(self) -> NDArray[Any]:
        """A copy of the times, as [job, machine]. Where stations differ, it is the least of theirs."""
        return self._scale.many(self._shop.part("times"))

    @property
    def release_dates(self) -> NDArray[Any] | None:
        """By job, in working time; None if all are 0."""
        return self._part("release_dates")

    @property
    def due_dates(self) -> list[Time | None] | None:
        """By job, in working time; None if no job has one."""
        dates = self._shop.due_dates
        if dates is None:
            return None
        return [None if due is None else self._scale.one(due) for due in dates]

    @property
    def weights(self) -> NDArray[np.int64] | None:
        """By job, if they were given."""
        return self._shop.part("weights")

    @property
    def machine_ready(self) -> NDArray[Any] | None:
        """By machine; None if all are 0."""
        return self._part("machine_ready")

    @property
    def families(self) -> NDArray[np.int64] | None:
        """By job, from 0; None if each job is its own."""
        families, axis = self._shop.part("families"), self._axes[2]
        may_be_labels = any(axis.find(place) is not None for place in range(axis.size))
        return (
            families.view(FamilyPositions) if families is not None and may_be_labels else families
        )

    @property
    def setup_times(self) -> NDArray[Any] | None:
        """As [machine, family before, family after]; None if all are 0."""
        return self._part("setup_times")

    @property
    def initial_setups(self) -> NDArray[Any] | None:
        """As [machine, family]; None if all are 0."""
        return self._part("initial_setups")

    @property
    def job_setups(self) -> NDArray[Any] | None:
        """As [job, machine]; None if all are 0."""
        return self._part("job_setups")

    @property
    def stations(self) -> list[int] | None:
        """By machine; None if each has one."""
        stations = [rules[0] for rules in self._shop.rules]
        return stations if max(stations) > 1 else None

    @property
    def buffers(self) -> list[int | None] | None:
        """By machine, the places in front of it; None for no limit."""
        buffers = [rules[1] for rules in self._shop.rules]
        return None if set(buffers) == {None} else buffers

    @property
    def max_waits(self) -> list[Time | None] | None:
        """By machine, the longest wait in front of it; None for no limit."""
        waits = [None if it[2] is None else self._scale.one(it[2]) for it in self._shop.rules]
        return None if set(waits) == {None} else waits

    @property
    def lags(self) -> NDArray[Any] | None:
        """As [job, machine]; None if all are 0."""
        return self._part("lags")

    @property
    def downtime(self) -> list[list[tuple[Any, ...]]] | None:
        """By machine, its windows from the start, with those in which it is closed; or None."""
        time, rules = self._scale.one, self._shop.rules
        windows = [
            [window(time(begins), time(ends), only) for begins, ends, only in own[3]]
            for own in rules
        ]
        return windows if any(windows) else None

    @property
    def unbroken(self) -> list[bool] | None:
        """By machine, whether its work cannot pause; None if all can."""
        answers = self._shop.part("unbroken")
        return None if answers is None else [bool(answer) for answer in answers]

    @property
    def station_times(self) -> dict[Any, list[list[Time | None]]] | None:
        """By the label of each machine whose stations differ, as [job][station]; or None."""
        time, machines = self._scale.one, self._axes[1]
        tables = {machines.label(at): self._shop.station_times(at) for at in range(self.machines)}
        return {
            label: [[None if own is None else time(own) for own in row] for row in table]
            for label, table in tables.items()
            if table
        } or None

    @property
    def overtaking(self) -> bool | None:
        """Whether jobs may overtake; None if that was not said, and then they do not."""
        return self._shop.overtaking

    @property
    def skips(self) -> NDArray[np.bool_] | None:
        """As [job, machine]; None if every job visits every machine."""
        return self._shop.skips

    @property
    def job_notes(self) -> dict[str, list[str]]:
        """By heading, a text for each job."""
        return dict(self._shop.notes)

    @property
    def now(self) -> Time | None:
        """If it is planned again: from when, in working time."""
        return None if self._shop.now is None else self._scale.one(self._shop.now)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._shop == other._shop

    def __hash__(self) -> int:
        return hash((self.name, self._shop.size))

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<pfsp.Instance{name}: {self.jobs} jobs x {self.machines} machines>"


def _as_they_came(
    names: list[str] | None, candidates: Iterable[Iterable[Any]]
) -> tuple[Any, ...] | None:
    """The engine's names as the labels of the list that has most of them."""
    if names is None:
        return None
    known = (
        {text(it): it for it in map(plain, labels) if not is_missing(it)} for labels in candidates
    )
    best = max(known, key=lambda labels: sum(name in labels for name in names), default={})
    return tuple(best.get(name, name) for name in names)
