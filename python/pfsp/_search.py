"""Running a search."""

from __future__ import annotations

import json
import numbers
import os
import pathlib
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import timedelta
from typing import Any, Literal

import numpy as np

from . import _native
from ._arrays import is_nested
from ._instance import Instance
from ._labels import items_of, text
from ._numbers import seconds_of, whole
from ._options import Backend, Objectives, as_options, warn
from ._orders import Sections
from ._reading import as_instance
from ._result import Result
from ._solution import Solution

Seconds = float | timedelta | np.timedelta64


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. Its `result` has the front so far.

    If nothing catches it, as in a notebook, ``sys.last_value.result`` has that front.
    """

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the {len(self.result)} points so far are in this exception's .result"


def solve(
    instance_or_times: Any,
    *,
    objectives: Objectives | None = None,
    time_limit: Seconds | None = None,
    stall_limit: Seconds | None = None,
    iterations: int | None = None,
    prove: bool = False,
    memory_limit: int | str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    algorithm: Literal["auto", "tabu"] | None = None,
    backend: Backend | None = None,
    starts: int | None = None,
    warm_start: Any = None,
    first: Iterable[Any] | None = None,
    callback: Callable[[Result], object] | None = None,
    progress: bool = False,
    **options: Any,
) -> Result:
    """Finds the orders that trade two objectives. Other Python threads run meanwhile.

    Args:
        instance_or_times: An Instance; a name or path for `read`; or times, with a row for each job.
        objectives: Any two, or one alone, of "makespan", "flowtime", "tardiness",
            "weighted_tardiness", "late_jobs", "weighted_late_jobs", "max_tardiness" and
            "setup_time". By default the instance's.
        time_limit: In seconds. By default 5 ms for each job on each machine, from 0.5 to 60 s.
        stall_limit: Stops once the front has gained no point for so many seconds. It lifts the
            default time limit.
        iterations: A limit on the work. Alone, it makes the run repeatable for a seed and threads.
        prove: Whether to complete the front and prove it, however long that takes. It lifts the
            default time limit. A shop that is too large is refused at once.
        memory_limit: The most that a proof takes, in bytes or as text such as "500MB". By default 2 GB.
        seed: The seed of all random choices, by default 0.
        threads: By default all cores.
        algorithm: The default strategy, or Żelazny and Pempera's tabu search.
        backend: What evaluates the moves. It changes the speed, and never an answer.
        starts: The number of starts of the tabu search.
        warm_start: An earlier Result or its file, whose jobs are matched by name; or a solution or
            an order, or a list of those. Jobs that they lack are put in.
        first: Jobs to keep at the head of every order, by label or by position from 0.
        callback: Gets the Result so far up to ten times a second, and once at the end, in the
            calling thread. If it returns True, the search stops. An exception comes through.
        progress: Whether to show a line of progress on standard error.
        options: Keywords of `read`, such as ``stations={"Paint": 2}``, ``overtaking=True``, or
            ``replan=`` and ``at=``.

    Raises:
        Interrupted: On Ctrl-C, with the front so far.
        ValueError, TypeError: For bad input.
    """
    # A workbook or an earlier plan may have objectives that the shop at hand cannot have.
    is_read = bool(options) or isinstance(instance_or_times, str | os.PathLike)
    try:
        instance = as_instance(
            instance_or_times, {**options, "objectives": objectives if is_read else None}
        )
    except TypeError as error:
        raise TypeError(str(error).replace("read() got", "solve() got")) from None
    instance = instance if objectives is None else instance.with_objectives(objectives)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, not {callback!r}")
    sequences, sections, changes = _sequences(warm_start, instance)
    settings = {
        "time_limit": _seconds("time_limit", time_limit),
        "stall_limit": _seconds("stall_limit", stall_limit),
        "iterations": None if iterations is None else whole("iterations", iterations),
        "prove": bool(prove) or None,
        "memory_limit": _size(memory_limit),
        "seed": None if seed is None else whole("seed", seed),
        "threads": None if threads is None else whole("threads", threads, 1),
        "starts": None if starts is None else whole("starts", starts, 1),
        "algorithm": algorithm,
        "backend": backend,
    }
    head = None if first is None else instance._jobs_in("first", first)

    def tell(result: Result) -> bool:
        if progress:
            _show(result)
        # Only True stops it: a callback that ends in `file.write(…)` returns a number.
        answer = callback(result) if callback else None
        return type(answer).__name__ in ("bool", "bool_") and bool(answer)

    is_observed, is_interrupted = progress or callback is not None, False
    search = _native.Search(
        instance._shop, as_options(settings), (sequences, sections), head, is_observed
    )
    try:
        _watch(search, instance, tell)
    except KeyboardInterrupt:
        is_interrupted = True
    finally:
        search.cancel()
        front = search.finish()
    result = Result(front, instance)
    result.changes = (*changes, *result.chosen.changes)
    if is_interrupted:
        raise Interrupted(result)
    tell(result)
    return result


def _watch(search: _native.Search, instance: Instance, tell: Callable[[Result], bool]) -> None:
    goes_on = True
    while goes_on:
        goes_on, report = search.wait()
        if report:
            so_far = Result(report[0], instance)
            so_far.proof_share = report[1]
            if tell(so_far):
                search.cancel()


def _seconds(key: str, limit: Seconds | None) -> float | None:
    if isinstance(limit, timedelta | np.timedelta64):
        return seconds_of(key, limit)
    if isinstance(limit, bool) or not isinstance(limit, numbers.Real | None):
        raise TypeError(f"{key} must be a number of seconds, not {limit!r}")
    return None if limit is None else float(max(min(limit, 1e300), -1))


def _size(limit: int | str | None) -> str | None:
    return limit if isinstance(limit, str | None) else f"{whole('memory_limit', limit, 1)}B"


Start = tuple[list[list[int]], list[Sections], list[str]]


def _sequences(start: Any, instance: Instance) -> Start:
    """A warm start's orders, the sections of those that overtake, and what has changed since."""

    def carry_over(name: str, content: bytes) -> Start:
        sequences, sections, changes, doubts = _native.carry_over(name, content, instance._shop)
        warn(doubts)
        return sequences, sections, changes

    if isinstance(start, Result):
        return carry_over("warm_start", start._result_file().encode())
    if isinstance(start, str | os.PathLike):
        return carry_over(os.fspath(start), pathlib.Path(start).read_bytes())
    if not isinstance(start, Iterable | Solution | None):
        raise TypeError(f"warm_start must be a result, a path or orders, not {start!r}")
    jobs, sequences, changes = instance._axes[0], [], list[str]()
    for order in _orders(start, instance):
        items = items_of("warm_start", order, "jobs")
        if items and jobs.means_labels("warm_start", order, items):
            # The engine passes over jobs that are gone.
            places = [jobs.find(item) for item in items]
            names = [
                text(it if at is None else jobs.label(at))
                for it, at in zip(items, places, strict=True)
            ]
            [sequence], _, changes = carry_over("warm_start", json.dumps(names).encode())
        else:
            sequence = instance._jobs_in("warm_start", order)
        sequences.append(sequence)
    given = [start] if isinstance(start, Solution) else start if isinstance(start, Sequence) else []
    overtaking = [own for own in given if isinstance(own, Solution) and own.sections]
    files = (own._result_file().encode() for own in overtaking)
    return sequences, [carry_over("warm_start", file)[1][0] for file in files], changes


def _orders(start: Any, instance: Instance) -> list[Any]:
    """One order may stand for a list of them."""
    if start is None:
        return []
    given = [start] if isinstance(start, Solution) else items_of("warm_start", start, "orders")
    if given and not isinstance(given[0], Solution | Iterator):
        is_job = not is_nested(given[0]) or instance._axes[0].find(given[0]) is not None
        if is_job:
            return [start if is_nested(start) else given]

    def jobs(order: Any) -> Any:
        if isinstance(order, Solution):
            return (instance.job_names and order.job_names) or order.order
        return list(order) if isinstance(order, Iterator) else order

    return [jobs(order) for order in given]


def _show(result: Result) -> None:
    ends = zip(result.objectives, (result[0], result[-1]), strict=False)
    best = ", ".join(f"{key} {getattr(end, key)}" for key, end in ends)
    line = f"{result.seconds:6.1f} s  {len(result)} points, {best}"
    line += "" if result.proof_share is None else f", proof {int(100 * result.proof_share)}%"
    end = "" if result.stopped_by == "running" else "\n"
    print(f"\r{line:<79}", end=end, file=sys.stderr, flush=True)
