"""Many orders at once, as a genetic algorithm has them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._instance import Instance
from ._labels import Positions


def is_population(orders: Any) -> bool:
    """A plain tuple is no row, since it can be a job's label."""
    if isinstance(orders, np.ndarray):
        return orders.ndim == 2
    is_list = isinstance(orders, list | tuple) and len(orders) > 0
    return is_list and isinstance(orders[0], list | range | Positions | np.ndarray)


def as_positions(instance: Instance, orders: Any) -> NDArray[np.uintp]:
    """The engine then checks that no row has a job twice."""
    if not isinstance(orders, np.ndarray) or orders.dtype.kind not in "iuf":
        rows = [_row(instance, row, order) for row, order in enumerate(orders)]
        orders = np.array(rows, dtype=np.float64).reshape(len(rows), instance.jobs)
    is_job = (orders >= 0) & (orders < instance.jobs)
    if orders.dtype.kind == "f":
        is_job &= orders == np.floor(orders)
    if not is_job.all():
        row, column = np.argwhere(~is_job)[0]
        fault = f"{orders[row, column]:g} is no job from 0 to {instance.jobs - 1}"
        raise ValueError(f"{_name(row)} is wrong: {fault}")
    return np.asarray(orders, dtype=np.uintp)


def _row(instance: Instance, row: int, order: Any) -> list[int]:
    jobs = instance._jobs_in(_name(row), order)
    if len(jobs) != instance.jobs:
        raise ValueError(f"{_name(row)} has {len(jobs)} jobs, and needs {instance.jobs}")
    return jobs


def _name(row: int) -> str:
    return f"the order in row {row}, counted from 0,"
