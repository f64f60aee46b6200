"""A problem to solve."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _labels, _native
from ._calendar import UNIT_SECONDS, When, calendar_options, in_working_time
from ._extras import is_pandas
from ._numbers import Kind, Scale, Time, as_floats, common_kind

Objectives = str | Sequence[str]


def pair_text(objectives: Objectives) -> str:
    """Two objectives as the engine reads them."""
    if isinstance(objectives, str):
        return objectives
    if not isinstance(objectives, Iterable) or not all(isinstance(it, str) for it in objectives):
        raise TypeError(f"objectives must be two names, not {objectives!r}")
    return ",".join(objectives)


class Instance:
    """Jobs that pass the machines in one order, with any set-ups, dates and shifts.

    Times may be integers, floats or timedeltas, and results come back as the same. A part that is
    by job or by machine may also be a mapping or a Series, which is matched by name.

    Args:
        times: A row for each job and a column for each machine. A frame's labels become names.
        release_dates: By job, when it can start.
        due_dates: By job, when it should be done, or None.
        weights: By job, a whole number by which its tardiness counts.
        machine_ready: By machine, when it is first free.
        families: By job, a number from 0 or a name. Without it, each job is its own family.
        setup_times: Changeovers as [machine][family before][family after]; or one matrix for all
            machines; or a mapping from some machines to their matrices. Frames go by their labels.
        initial_setups: The set-ups before the first job, as [machine][family].
        job_setups: Set-ups whatever ran before, as [job][machine].
        job_names, machine_names, family_names: Names, in order.
        name: The instance's own name.
        objectives: The front's two, such as ("makespan", "tardiness").
        start: When the plan begins. Due dates, release dates and ready times may then be dates.
        hours: When the line is open, such as "Mon-Fri 08:00-16:00", or a list of such.
        closed: Days on which no shift begins.
        unit: With a start, what a time of 1 is: "seconds", "minutes" or "hours".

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
        job_names: Iterable[Any] | None = None,
        machine_names: Iterable[Any] | None = None,
        family_names: Iterable[Any] | None = None,
        name: str = "",
        objectives: Objectives | None = None,
        start: When | None = None,
        hours: str | Iterable[str] | None = None,
        closed: When | Iterable[When] | None = None,
        unit: str | None = None,
    ) -> None:
        is_frame = is_pandas(times, "DataFrame")
        own_labels = [times.index, times.columns] if is_frame else [None, None]
        job_names, machine_names = (
            _labels.names_of(key, own if given is None else given)
            for key, given, own in zip(
                ["job_names", "machine_names"], [job_names, machine_names], own_labels, strict=True
            )
        )
        array, kind = as_floats("times", times)
        if array.ndim != 2:
            raise ValueError(f"times needs a row for each job, but has the shape {array.shape}")
        jobs = job_names or [str(job) for job in range(array.shape[0])]
        machines = machine_names or [str(machine) for machine in range(array.shape[1])]

        family_names, numbers, is_made_up = (
            _labels.names_of("family_names", family_names),
            None,
            False,
        )
        if families is not None:
            in_order = _labels.in_order("families", families, jobs)
            numbers, family_names, is_made_up = _labels.number_families(in_order, family_names)
        kinds = family_names or jobs
        if numbers and not family_names:
            kinds = [str(family) for family in range(min(max(numbers), 5000) + 1)]
        if setup_times is not None:
            setup_times = _labels.changeovers(setup_times, machines, kinds, is_made_up)
        parts = {
            "release_dates": _labels.in_order("release_dates", release_dates, jobs, 0),
            "due_dates": _labels.in_order("due_dates", due_dates, jobs, None),
            "machine_ready": _labels.in_order("machine_ready", machine_ready, machines, 0),
            "setup_times": setup_times,
            "initial_setups": _labels.in_order_of_both(
                "initial_setups", initial_setups, machines, kinds
            ),
            "job_setups": _labels.in_order_of_both("job_setups", job_setups, jobs, machines),
        }

        on_the_clock = calendar_options(start, hours, closed)
        calendar = _native.Calendar(on_the_clock) if on_the_clock else None
        unit = None if kind == "timedelta" else unit
        if calendar and kind != "timedelta" and unit not in UNIT_SECONDS:
            raise ValueError(f"with a start, unit must be one of {list(UNIT_SECONDS)}")
        arrays, stated = {"times": array}, {}
        found: list[tuple[str, Kind | None]] = [("times", kind)]
        for key, values in parts.items():
            if values is None:
                continue
            if "setup" not in key:
                values, stated[key] = in_working_time(key, values, calendar, unit)
            arrays[key], own = as_floats(key, values)
            # Zeros suit any kind, and NaN makes floats of whole due dates.
            given = np.nan_to_num(arrays[key], posinf=0, neginf=0)
            is_whole = own == "float" and np.isnan(arrays[key]).any() and not (given % 1).any()
            found.append((key, ("int" if is_whole else own) if given.any() else None))
        if weights is not None:
            arrays["weights"] = as_floats("weights", _labels.in_order("weights", weights, jobs, 1))[
                0
            ]

        kind = common_kind(found)
        shop = _native.from_numbers(arrays, numbers, family_names, kind == "timedelta")
        shop = shop.with_names(name, job_names, machine_names)
        if calendar:
            due = stated.get("due_dates") or [None] * len(jobs)
            shop = shop.with_calendar(calendar, unit or "seconds", due)
        if objectives is not None:
            shop = shop.with_objectives(pair_text(objectives))
        self._adopt(shop, kind, (), ())

    def _adopt(
        self, shop: _native.Shop, kind: Kind | None, summary: Iterable[str], doubts: Iterable[str]
    ) -> None:
        kind = kind or ("timedelta" if shop.tick_seconds else "float" if shop.places else "int")
        self._shop, self._scale = shop, Scale(kind, shop.places, shop.tick_seconds or 1)
        self._summary, self._doubts = tuple(summary), tuple(doubts)

    @classmethod
    def _of(
        cls,
        shop: _native.Shop,
        kind: Kind | None = None,
        summary: Iterable[str] = (),
        doubts: Iterable[str] = (),
    ) -> Instance:
        instance = cls.__new__(cls)
        instance._adopt(shop, kind, summary, doubts)
        return instance

    def _with_shop(self, shop: _native.Shop) -> Instance:
        return self._of(shop, self._scale.kind, self._summary, self._doubts)

    def with_objectives(self, objectives: Objectives) -> Instance:
        """The same shop with two other objectives."""
        return self._with_shop(self._shop.with_objectives(pair_text(objectives)))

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
    def objectives(self) -> tuple[str, str]:
        """The two objectives of its fronts."""
        return self._shop.objectives

    @property
    def summary(self) -> str:
        """For an instance that was read: what was understood, and what was left out."""
        return "\n".join(self._summary)

    @property
    def job_names(self) -> list[str] | None:
        """The jobs' names, if they have any."""
        return self._shop.names[0]

    @property
    def machine_names(self) -> list[str] | None:
        """The machines' names, if they have any."""
        return self._shop.names[1]

    @property
    def family_names(self) -> list[str] | None:
        """The families' names, if they have any."""
        return self._shop.names[2]

    @property
    def times(self) -> NDArray[Any]:
        """A copy of the times, as [job, machine]."""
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
        return self._shop.part("families")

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

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._shop == other._shop

    def __hash__(self) -> int:
        return hash((self.name, self._shop.size))

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<pfsp.Instance{name}: {self.jobs} jobs x {self.machines} machines>"
