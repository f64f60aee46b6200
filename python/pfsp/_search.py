"""Running a search."""

from __future__ import annotations

import json
import numbers
import os
import pathlib
import sys
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Any, Literal

from . import _native
from ._instance import Instance, Objectives
from ._labels import jobs_in
from ._numbers import whole
from ._reading import as_instance, as_options
from ._result import Result
from ._solution import Solution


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
    time_limit: float | timedelta | None = None,
    iterations: int | None = None,
    prove: bool = False,
    memory_limit: int | str | None = None,
    seed: int = 0,
    threads: int | None = None,
    algorithm: Literal["auto", "tabu"] = "auto",
    backend: Literal["auto", "simd", "scalar"] = "auto",
    starts: int | None = None,
    warm_start: Any = None,
    first: Iterable[int | str] | None = None,
    callback: Callable[[Result], object] | None = None,
    progress: bool = False,
) -> Result:
    """Finds the orders that trade two objectives. Other Python threads run meanwhile.

    Args:
        instance_or_times: An Instance; a name or path for `read`; or times, with a row for each job.
        objectives: Such as ("makespan", "tardiness"). By default the instance's.
        time_limit: In seconds. By default 5 ms for each job on each machine, from 0.5 to 60 s.
        iterations: A limit on the work. Alone, it makes the run repeatable for a seed and threads.
        prove: Whether to complete the front and prove it, however long that takes. It lifts the
            default time limit. A shop that is too large is refused at once.
        memory_limit: The most that a proof takes, in bytes or as text such as "500MB". By default 2 GB.
        seed: The seed of all random choices.
        threads: By default all cores.
        algorithm: The default strategy, or Żelazny and Pempera's tabu search.
        backend: What evaluates the moves. It changes the speed, and never an answer.
        starts: The number of starts of the tabu search.
        warm_start: An earlier Result or its file, whose jobs are matched by name; or a solution or
            an order, or a list of those. Jobs that they lack are put in.
        first: Jobs to keep at the head of every order, by number from 0 or by name.
        callback: Gets the Result so far up to ten times a second, and once at the end, in the
            calling thread. If it returns True, the search stops. An exception comes through.
        progress: Whether to show a line of progress on standard error.

    Raises:
        Interrupted: On Ctrl-C, with the front so far.
        ValueError, TypeError: For bad input.
    """
    instance = as_instance(instance_or_times)
    instance = instance if objectives is None else instance.with_objectives(objectives)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, not {callback!r}")
    sequences, changes = _sequences(warm_start, instance)
    settings = {
        "time_limit": _seconds(time_limit),
        "iterations": None if iterations is None else whole("iterations", iterations),
        "prove": prove,
        "memory_limit": _size(memory_limit),
        "seed": whole("seed", seed),
        "threads": None if threads is None else whole("threads", threads, 1),
        "starts": None if starts is None else whole("starts", starts, 1),
        "algorithm": str(algorithm),
        "backend": str(backend),
    }
    head = jobs_in("first", [] if first is None else first, instance._shop)

    def tell(result: Result) -> bool:
        if progress:
            _show(result)
        # Only True stops it: a callback that ends in `file.write(…)` returns a number.
        answer = callback(result) if callback else None
        return type(answer).__name__ in ("bool", "bool_") and bool(answer)

    def observe(front: _native.Front, proof: float | None) -> bool:
        result = Result(front, instance)
        result.proof_share = proof
        return tell(result)

    observer = observe if progress or callback is not None else None
    options = as_options(settings)
    front, exception = _native.solve(instance._shop, options, sequences, head, observer)
    result = Result(front, instance)
    result.changes = tuple(changes)
    if isinstance(exception, KeyboardInterrupt):
        raise Interrupted(result) from None
    if exception is not None:
        raise exception
    tell(result)
    return result


def _seconds(limit: float | timedelta | None) -> float | None:
    if isinstance(limit, timedelta):
        return limit.total_seconds()
    if isinstance(limit, bool) or not isinstance(limit, numbers.Real | None):
        raise TypeError(f"time_limit must be a number of seconds, not {limit!r}")
    return None if limit is None else float(max(min(limit, 1e300), -1))


def _size(limit: int | str | None) -> str | None:
    return limit if isinstance(limit, str | None) else f"{whole('memory_limit', limit, 1)}B"


def _sequences(start: Any, instance: Instance) -> tuple[list[list[int]], list[str]]:
    """A warm start's orders, and what has changed since."""
    shop = instance._shop
    if isinstance(start, Result):
        return _native.carry_over("warm_start", start._native.json().encode(), shop)
    if isinstance(start, str | os.PathLike):
        return _native.carry_over(os.fspath(start), pathlib.Path(start).read_bytes(), shop)
    if not isinstance(start, Iterable | Solution | None):
        raise TypeError(f"warm_start must be a result, a path or orders, not {start!r}")
    given = [] if start is None else [start] if isinstance(start, Solution) else list(start)
    if given and not isinstance(given[0], Solution) and _is_job(given[0]):
        given = [given]
    sequences, changes = [], list[str]()
    for one in given:
        if isinstance(one, Solution):
            one = (instance.job_names and one.job_names) or one.order
        jobs = list(one) if isinstance(one, Iterable) else one
        if instance.job_names and jobs and all(isinstance(job, str) for job in jobs):
            [sequence], changes = _native.carry_over("warm_start", json.dumps(jobs).encode(), shop)
        else:
            sequence = jobs_in("warm_start", jobs, shop)
        sequences.append(sequence)
    return sequences, changes


def _is_job(value: object) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable)


def _show(result: Result) -> None:
    first, second = result.objectives
    best = f"{first} {getattr(result[0], first)}, {second} {getattr(result[-1], second)}"
    line = f"{result.seconds:6.1f} s  {len(result)} points, {best}"
    line += "" if result.proof_share is None else f", proof {int(100 * result.proof_share)}%"
    end = "" if result.stopped_by == "running" else "\n"
    print(f"\r{line:<79}", end=end, file=sys.stderr, flush=True)
