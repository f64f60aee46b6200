"""One plan, with its objectives."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

from numpy.typing import NDArray

from ._instance import Instance
from ._labels import Labels, Positions
from ._numbers import Time
from ._options import Backend, as_options
from ._orders import Orders
from ._population import as_positions, is_population
from ._reading import as_instance
from ._schedule import Schedule

# Tables have these, beside the objectives of the front.
USUAL_COLUMNS = ("makespan", "flowtime", "tardiness", "weighted_tardiness")


@dataclass(frozen=True, repr=False)
class Solution:
    """An order of the jobs, counted from 0, and its objectives in the instance's own unit.

    Those about late jobs are None if the instance has no due dates, and so is the set-up time if it
    has no set-ups. Without weights, the weighted ones equal the others.

    Where jobs overtake, `order` is that in which they begin. `sections` then has the first machine
    and the order of each section of the line, and is otherwise empty.
    """

    makespan: Time
    flowtime: Time
    tardiness: Time | None
    weighted_tardiness: Time | None
    order: tuple[int, ...]
    instance: Instance = field(compare=False)
    late_jobs: int | None = None
    weighted_late_jobs: int | None = None
    max_tardiness: Time | None = None
    setup_time: Time | None = None
    sections: tuple[tuple[int, tuple[int, ...]], ...] = ()

    @classmethod
    def _of(cls, instance: Instance, orders: Orders, ticks: dict[str, int]) -> Solution:
        values: dict[str, Any] = {"tardiness": None}
        values.update((key, instance._scale.of(key).one(own)) for key, own in ticks.items())
        values.setdefault("weighted_tardiness", values["tardiness"])
        values.setdefault("weighted_late_jobs", values.get("late_jobs"))
        sections = tuple((machine, tuple(jobs)) for machine, jobs in orders[1])
        return cls(order=Positions(orders[0]), instance=instance, sections=sections, **values)

    @property
    def _orders(self) -> Orders:
        return self.order, self.sections

    def __repr__(self) -> str:
        keys = dict.fromkeys([*USUAL_COLUMNS, *self.instance.objectives, "order"])
        return f"Solution({', '.join(f'{key}={getattr(self, key)!r}' for key in keys)})"

    @property
    def job_names(self) -> list[Any] | None:
        """The jobs' labels in this order, if they have any."""
        labels = self.instance._axes[0].labels
        return None if labels is None else Labels(labels[job] for job in self.order)

    @property
    def changes(self) -> tuple[str, ...]:
        """If the instance is planned again: which jobs have moved, and which are now late."""
        return () if self.instance.now is None else tuple(self.instance._shop.changes(self._orders))

    def _result_file(self) -> str:
        return self.instance._shop.json(self._orders)

    def schedule(self) -> Schedule:
        """When each job starts and ends on each machine."""
        return Schedule(self.instance, *self._orders)


@overload
def evaluate(
    instance_or_times: Any, order: NDArray[Any], *, backend: Backend | None = None
) -> Any: ...
@overload
def evaluate(
    instance_or_times: Any, order: Sequence[list[Any]], *, backend: Backend | None = None
) -> NDArray[Any]: ...
@overload
def evaluate(instance_or_times: Any, order: Iterable[Hashable] | None = None) -> Solution: ...
def evaluate(instance_or_times: Any, order: Any = None, *, backend: Backend | None = None) -> Any:
    """Works out one order, given by labels or by positions from 0. By default, the order listed.

    Many orders, as the rows of a 2-D array or as a list of lists, give an array with a row of the
    instance's objectives for each. The numbers in such an array are always positions from 0.
    `backend` says what evaluates them, as in `solve`.
    """
    instance = as_instance(instance_or_times)
    if is_population(order):
        ticks = instance._shop.evaluate_many(
            as_positions(instance, order), as_options({"backend": backend})
        )
        return instance._scale.points(instance.objectives, ticks)
    if backend is not None:
        raise ValueError("a backend evaluates many orders, and this is one: pass [order]")
    jobs = instance._jobs_in("order", range(instance.jobs) if order is None else order)
    return Solution._of(instance, *instance._shop.evaluate((jobs, ())))
