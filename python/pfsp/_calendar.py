"""Dates among the parts of an instance, which become working time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._frames import is_missing
from ._options import MIDNIGHT, date_text, warn

UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600}


@dataclass(frozen=True)
class WorkingTime:
    """Replaces dates by numbers of `unit`, or without one by timedeltas."""

    calendar: _native.Calendar | None
    unit: str | None

    def starts(self, key: str, values: NDArray[Any]) -> NDArray[Any]:
        """Of moments from which work can begin."""
        texts = _texts(key, values)
        # pandas gives a bare date the time 00:00.
        if all(text is None or text.endswith(MIDNIGHT) for text in texts):
            texts = _bare(texts)
        return self._located(key, values, texts, [False] * len(texts))[0]

    def due_dates(self, values: NDArray[Any]) -> tuple[NDArray[Any], list[str | None] | None]:
        """With the dates as they were stated. One without a time means that day's close."""
        texts = _texts("due_dates", values)
        midnights = [text for text in texts if text and text.endswith(MIDNIGHT)]
        if midnights and any(text and ":" in text for text in _bare(texts)):
            day = midnights[0].removesuffix(MIDNIGHT)
            warn([
                (f"due_dates has times of day, but {day} 00:00 was taken as the close of that day."
                f' Give it as a date to confirm that, or as "{day} 00:00" for midnight.')
            ])  # fmt: skip
        return self._located("due_dates", values, _bare(texts), [True] * len(texts))

    def windows(self, key: str, pairs: NDArray[Any]) -> NDArray[Any]:
        """An end without a time means that day's close."""
        return self._located(key, pairs, _texts(key, pairs), [False, True] * len(pairs))[0]

    def _located(
        self, key: str, values: NDArray[Any], texts: list[str | None], are_ends: Sequence[bool]
    ) -> tuple[NDArray[Any], list[str | None] | None]:
        if not any(text is not None for text in texts):
            return np.full(values.shape, None) if values.dtype.kind == "M" else values, None
        if self.calendar is None:
            raise ValueError(f"{key} has dates or text, and dates need a start")
        converted, stated = np.fromiter(values.flat, dtype=object), list(texts)
        for at, text in enumerate(texts):
            if text is not None:
                seconds, stated[at] = self.calendar.locate(text, are_ends[at])
                seconds = seconds if key == "due_dates" else max(seconds, 0)
                number = seconds / UNIT_SECONDS[self.unit or "seconds"]
                plain = int(number) if number.is_integer() else number
                converted[at] = plain if self.unit else timedelta(seconds=seconds)
        return converted.reshape(values.shape), stated


def _texts(key: str, values: NDArray[Any]) -> list[str | None]:
    def is_date(value: Any) -> bool:
        return isinstance(value, str | date | np.datetime64) and not is_missing(value)

    return [date_text(key, value) if is_date(value) else None for value in values.flat]


def _bare(texts: list[str | None]) -> list[str | None]:
    return [text and text.removesuffix(MIDNIGHT) for text in texts]
