"""From arrays of any type to the floats that the engine takes, and from its ticks back."""

import numbers
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._frames import is_integer, is_missing

Kind = Literal["int", "float", "timedelta"]
Time = int | float | timedelta


def as_floats(
    key: str, array: NDArray[Any], labels: Sequence[Sequence[Any] | None] = ()
) -> tuple[NDArray[np.float64], Kind]:
    """Timedeltas become seconds, and what is missing becomes NaN. Errors use each axis's labels."""
    if array.dtype.kind in "iu":
        return array.astype(np.float64), "int"
    if array.dtype.kind == "f":
        return _widened(array), "float"
    if array.dtype.kind == "m":
        if np.datetime_data(array.dtype)[0] in ("Y", "M", "generic"):
            raise TypeError(f"{key} has timedeltas of no fixed length ({array.dtype})")
        return np.asarray(array / np.timedelta64(1, "s"), dtype=np.float64), "timedelta"
    if array.dtype.kind not in "OUS":
        raise TypeError(f"{key} must have numbers or timedeltas, not {array.dtype}")
    read: list[tuple[float, Kind | None]] = []
    try:
        for value in array.flat:
            read.append(_one(key, value))
    except TypeError as error:
        where = map(int, np.unravel_index(len(read), array.shape))
        axes = zip(where, [*labels, None, None, None], strict=False)
        place = ", ".join(repr(own[at]) if own and at < len(own) else str(at) for at, own in axes)
        raise TypeError(f"{key}[{place}] has {error}") from None
    kind = common_kind([(key, kind) for value, kind in read if kind == "timedelta" or value])
    return np.array([value for value, _ in read], dtype=np.float64).reshape(array.shape), kind


def _widened(array: NDArray[Any]) -> NDArray[np.float64]:
    """A float32 of 0.1 is 0.1, and not the 0.10000000149 that it holds."""
    if array.dtype.itemsize >= 8:
        return array.astype(np.float64)
    different, places = np.unique(array, return_inverse=True)
    widened = np.array([float(str(value)) for value in different], dtype=np.float64)
    return widened[places].reshape(array.shape)


def _one(key: str, value: Any) -> tuple[float, Kind | None]:
    if is_missing(value):
        return np.nan, None
    if isinstance(value, timedelta | np.timedelta64):
        return seconds_of(key, value), "timedelta"
    if isinstance(value, bool | np.bool_) or not isinstance(value, numbers.Real | Decimal):
        kind = type(value).__name__
        raise TypeError(f"{value!r}, which is neither a number nor a timedelta, but a {kind}")
    try:
        number = float(str(value) if isinstance(value, np.floating) else value)
    except OverflowError as error:
        raise ValueError(f"{key} has a number that is too large") from error
    return number, "int" if isinstance(value, numbers.Integral) else "float"


def seconds_of(key: str, length: timedelta | np.timedelta64) -> float:
    if isinstance(length, timedelta):
        return length.total_seconds()
    return float(as_floats(key, np.array([length]))[0][0])


def clock_text(seconds: float, has_seconds: bool = False) -> str:
    """Such as 1:30, or 1:30:15."""
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}" + (f":{rest:02}" if rest or has_seconds else "")


def common_kind(parts: list[tuple[str, Kind | None]]) -> Kind:
    """That of several parts, which must all be timedeltas, or none of them."""
    keys = {kind: key for key, kind in parts if kind}
    if "timedelta" not in keys:
        return "float" if "float" in keys else "int"
    if len(keys) > 1:
        plain = keys.get("int") or keys["float"]
        raise TypeError(
            f"{keys['timedelta']} has timedeltas, but {plain} has plain numbers: use one kind"
        )
    return "timedelta"


def whole(key: str, value: Any, least: int = 0) -> int:
    """A whole number of any integer type, which fits in 64 bits."""
    if not is_integer(value):
        raise TypeError(f"{key} must be a whole number, not {value!r}")
    if not least <= operator.index(value) < 2**64:
        raise ValueError(f"{key} must be from {least} to 2**64 - 1, not {value}")
    return operator.index(value)


@dataclass(frozen=True)
class Scale:
    """Gives ticks back as the kind of value that came in."""

    kind: Kind
    places: int
    tick_seconds: int

    def of(self, objective: str) -> "Scale":
        """That of an objective's values. A count of jobs is a whole number, whatever the times are."""
        return Scale("int", 0, 0) if objective.endswith("late_jobs") else self

    def points(self, objectives: Sequence[str], ticks: Any) -> NDArray[Any]:
        """With a row for each point. Timedeltas beside counts are objects."""
        rows = np.asarray(ticks, dtype=np.int64)
        scales = [self.of(key) for key in objectives]
        columns = [scale.many(rows[:, axis]) for axis, scale in enumerate(scales)]
        if len({scale.kind == "timedelta" for scale in scales}) > 1:
            values = [list(map(Scale.one, scales, row)) for row in rows.tolist()]
            return np.array(values, dtype=object).reshape(len(rows), len(scales))
        return np.column_stack(columns)

    def one(self, ticks: int) -> Time:
        if self.kind == "timedelta":
            return timedelta(microseconds=ticks * self.tick_seconds * 10**6 // 10**self.places)
        return ticks if self.kind == "int" else ticks / 10**self.places

    def many(self, ticks: Any) -> NDArray[Any]:
        array: NDArray[Any] = np.asarray(ticks, dtype=np.int64)
        if self.kind == "timedelta":
            digits = -self.places % 3
            unit = ["s", "ms", "us", "ns"][(self.places + digits) // 3]
            array = (array * self.tick_seconds * 10**digits).astype(f"timedelta64[{unit}]")
        elif self.kind == "float":
            array = array / 10**self.places
        return array
