"""One order, with its objectives."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ._instance import Instance
from ._labels import jobs_in
from ._numbers import Time
from ._reading import as_instance
from ._schedule import Schedule

OBJECTIVES = ("makespan", "flowtime", "tardiness", "weighted_tardiness")


@dataclass(frozen=True)
class Solution:
    """An order of the jobs, counted from 0, and its objectives in the instance's own unit.

    The tardiness values are None if the instance has no due dates. Without weights they are equal.
    """

    makespan: Time
    flowtime: Time
    tardiness: Time | None
    weighted_tardiness: Time | None
    order: tuple[int, ...]
    instance: Instance = field(repr=False, compare=False)

    @classmethod
    def _of(cls, instance: Instance, order: Iterable[int], ticks: dict[str, int]) -> Solution:
        values = {key: instance._scale.one(own) for key, own in ticks.items()}
        tardiness = values.get("tardiness")
        weighted = values.get("weighted_tardiness", tardiness)
        makespan, flowtime = values["makespan"], values["flowtime"]
        return cls(makespan, flowtime, tardiness, weighted, tuple(order), instance)

    @property
    def job_names(self) -> list[str] | None:
        """The jobs' names in this order, if they have any."""
        names = self.instance.job_names
        return names and [names[job] for job in self.order]

    def schedule(self) -> Schedule:
        """When each job starts and ends on each machine."""
        return Schedule(self.instance, self.order)


def evaluate(instance_or_times: Any, order: Iterable[int | str] | None = None) -> Solution:
    """Works out one order, given by numbers from 0 or by names. By default, the order listed."""
    instance = as_instance(instance_or_times)
    jobs = jobs_in("order", range(instance.jobs) if order is None else order, instance._shop)
    return Solution._of(instance, jobs, instance._shop.evaluate(jobs))
