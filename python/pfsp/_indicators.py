"""Single indicators. A front is a Result, a path, a frame, or an array with a row for each point.

Both objectives are minimised, and no value may be negative. Answers about durations count seconds.
`unit` says what plain numbers count beside durations.
"""

import json
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import as_array
from ._fronts import aligned, read_options
from ._numbers import as_floats, whole


def hypervolume(front: Any, reference_point: Any, *, unit: str | None = None) -> float:
    """The area that the front dominates below the reference point."""
    sources = [("front", front), ("reference_point", reference_point)]
    return aligned(sources, read_options(unit=unit)).area(0, 1)


def _against(front: Any, reference: Any, key: str, unit: str | None) -> float:
    fronts = aligned([("front", front), ("reference", reference)], read_options(unit=unit))
    rows = json.loads(fronts.compare(2, 1, None))["rows"]
    if len(rows) > 2:
        raise ValueError("a file has several runs: use compare()")
    return float(rows[0][key])


def additive_epsilon(front: Any, reference: Any, *, unit: str | None = None) -> float:
    """The least amount that, taken off both objectives, makes the front cover the reference."""
    return _against(front, reference, "epsilon", unit)


def igd_plus(front: Any, reference: Any, *, unit: str | None = None) -> float:
    """The mean distance from a point of the reference to the region that the front dominates."""
    return _against(front, reference, "igd_plus", unit)


def coverage(front: Any, reference: Any, *, unit: str | None = None) -> float:
    """The share of the reference's non-dominated points that the front equals or beats."""
    return _against(front, reference, "coverage", unit)


def knee(front: Any) -> NDArray[np.float64]:
    """The point farthest below the line between the front's ends."""
    return np.array(aligned([("front", front)]).knee(0))


def attainment(runs: Iterable[Any], level: int | None = None) -> NDArray[np.float64]:
    """The best points that at least `level` of the runs equal or beat. By default, the median."""
    fronts = aligned([(f"run {number}", run) for number, run in enumerate(runs)])
    return np.array(fronts.attainment(None if level is None else whole("level", level)))


def _list(key: str, values: Any) -> NDArray[np.float64]:
    array = as_floats(key, as_array(key, values))[0]
    if array.ndim != 1 or not np.isfinite(array).all():
        raise ValueError(f"{key} must be a list of finite numbers")
    return array


def wilcoxon(one: Any, other: Any) -> tuple[float, float]:
    """The statistic and the two-sided p-value of the paired test, as SciPy's defaults give them."""
    one, other = _list("one", one), _list("other", other)
    if len(one) != len(other):
        raise ValueError(f"the samples are paired, but have {len(one)} and {len(other)} values")
    return _native.wilcoxon((one - other).tolist())


def rank_sum(one: Any, other: Any) -> tuple[float, float, float]:
    """The unpaired test, as for seeds on one instance: Mann and Whitney's U, the two-sided p-value
    as SciPy's defaults give it, and the chance that a value of `one` is the greater.
    """
    return _native.rank_sum(_list("one", one).tolist(), _list("other", other).tolist())


def holm(p_values: Any) -> NDArray[np.float64]:
    """Holm's correction of p-values for being one of several tests, in the order given."""
    values = _list("p_values", p_values)
    if ((values < 0) | (values > 1)).any():
        raise ValueError("p_values must be from 0 to 1")
    return np.array(_native.holm(values.tolist()))
