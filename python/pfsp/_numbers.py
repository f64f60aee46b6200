"""From lists, arrays and frames to the floats that the engine takes, and from its ticks back."""

import numbers
import operator
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._extras import is_pandas

Kind = Literal["int", "float", "timedelta"]
Time = int | float | timedelta


def is_missing(value: object) -> bool:
    """None, NaN, NaT or pandas' NA."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    if isinstance(value, np.datetime64 | np.timedelta64):
        return bool(np.isnat(value))
    return isinstance(value, float | np.floating) and bool(np.isnan(value))


def as_array(key: str, values: Any) -> NDArray[Any]:
    """An array of any type, but a rectangular one."""
    if is_pandas(values, "DataFrame") and values.dtypes.nunique() > 1:
        # Column by column, so that a float32 keeps its own digits.
        columns = [as_array(key, values.iloc[:, at]) for at in range(values.shape[1])]
        return np.array([list(column) for column in columns], dtype=object).T
    if np.ma.isMaskedArray(values):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data.astype(object))
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{key} is ragged: its rows are not all of one length") from error
    if array.ndim == 0:
        raise TypeError(f"{key} must be a list, an array or a frame, not {type(values).__name__}")
    # NumPy turns the numbers beside a text into text.
    return np.array(values, dtype=object) if array.dtype.kind in "US" else array


def as_floats(key: str, values: Any) -> tuple[NDArray[np.float64], Kind]:
    """Timedeltas become seconds, and what is missing becomes NaN."""
    array = as_array(key, values)
    if array.dtype.kind in "iu":
        return array.astype(np.float64), "int"
    if array.dtype.kind == "f":
        return _widened(array), "float"
    if array.dtype.kind == "m":
        if np.datetime_data(array.dtype)[0] in ("Y", "M", "generic"):
            raise TypeError(f"{key} has timedeltas of no fixed length ({array.dtype})")
        return np.asarray(array / np.timedelta64(1, "s"), dtype=np.float64), "timedelta"
    if array.dtype.kind != "O":
        raise TypeError(f"{key} must have numbers or timedeltas, not {array.dtype}")
    read = [_one(key, value) for value in array.flat]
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
    if isinstance(value, timedelta):
        return value.total_seconds(), "timedelta"
    if isinstance(value, np.timedelta64):
        return float(as_floats(key, np.array([value]))[0][0]), "timedelta"
    if isinstance(value, list | tuple | np.ndarray):
        raise ValueError(f"{key} is ragged: its rows are not all of one length")  # noqa: TRY004
    if isinstance(value, bool | np.bool_) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"{key} has {value!r}, which is neither a number nor a timedelta")
    try:
        number = float(str(value) if isinstance(value, np.floating) else value)
    except OverflowError as error:
        raise ValueError(f"{key} has a number that is too large") from error
    return number, "int" if isinstance(value, numbers.Integral) else "float"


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
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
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
