"""The one rule by which labels and positions name jobs, machines and families."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ._extras import is_pandas
from ._frames import as_frame, counts, is_integer, is_missing
from ._numbers import whole


class Positions(tuple[int, ...]):
    """Integers that count from 0, even where they are labels too. `Solution.order` is one."""

    def __getitem__(self, index: Any) -> Any:
        part = super().__getitem__(index)
        return Positions(part) if isinstance(index, slice) else part


class Labels(list[Any]):
    """Labels, even where they could be positions. Every `job_names` is one."""

    def __getitem__(self, index: Any) -> Any:
        part = super().__getitem__(index)
        return Labels(part) if isinstance(index, slice) else part


def text(label: object) -> str:
    """A label as the engine and the files have it. The parts of a MultiIndex's are joined."""
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def plain(label: Any) -> Any:
    """NumPy's scalars as Python's own."""
    if isinstance(label, np.datetime64) and np.datetime_data(label.dtype)[0] == "ns":
        label = label.astype("datetime64[us]")
    return label.item() if isinstance(label, np.generic) else label


def items_of(key: str, values: Any, what: str) -> list[Any]:
    """The values of a list, an array or a column, in their order."""
    frame = as_frame(key, values)
    if frame and frame.is_column:
        return list(frame.columns[0])
    if frame or isinstance(values, str | bytes | set | frozenset) or not np.iterable(values):
        raise TypeError(f"{key} must be a list of {what}, not {values!r}")
    return list(values.to_pylist() if hasattr(values, "to_pylist") else values)


def checked(key: str, labels: Iterable[Any]) -> tuple[Any, ...]:
    """Labels that can be told apart, as values and as text."""
    own, values, texts = tuple(map(plain, labels)), set[Any](), set[str]()
    for label in own:
        if is_missing(label):
            raise ValueError(f"{key} has a blank label")
        if not isinstance(label, Hashable):
            raise TypeError(f"{key} has {label!r}, which cannot be a label")
        if label in values or text(label) in texts:
            raise ValueError(f"{key} has {label!r} more than once")
        values.add(label)
        texts.add(text(label))
    return own


class Lookup:
    """Finds a label by its value, or else by its text, since a file's 4711 is "4711"."""

    def __init__(self, labels: Sequence[Any]) -> None:
        self._by_value = {label: at for at, label in enumerate(labels)}
        self._by_text = {text(label): at for at, label in enumerate(labels)}

    def find(self, label: Any) -> int | None:
        label = plain(label)
        place = self._by_value.get(label) if isinstance(label, Hashable) else None
        return self._by_text.get(text(label)) if place is None else place


@dataclass(frozen=True)
class Axis:
    """The jobs, the machines or the families of a shop."""

    noun: str
    size: int
    labels: tuple[Any, ...] | None = None
    # What pandas would align by, where the times' frame has other keys than the labels.
    index: tuple[Any, ...] | None = None
    # False if the order of the labels was made up, so that no user can count by it.
    is_ordered: bool = True

    @cached_property
    def _lookup(self) -> Lookup:
        return Lookup(self.labels or ())

    @property
    def texts(self) -> list[str] | None:
        return None if self.labels is None else [text(label) for label in self.labels]

    def find(self, label: Any) -> int | None:
        return self._lookup.find(label)

    def label(self, place: int) -> Any:
        """Without labels, the position itself."""
        return place if self.labels is None else self.labels[place]

    def check_order(self, key: str) -> None:
        """Values without labels need an order that the user knows."""
        if not self.is_ordered and self.size > 1:
            raise ValueError(f"{self.noun}_names must give the order of the values in {key}")

    def sources(
        self, key: str, keys: Sequence[Any], *, is_index: bool, may_have_more: bool = False
    ) -> list[int | None]:
        """For each of its places, which of the keys of a mapping, or of an index, stands for it."""
        keys = checked(key, keys)
        is_counter = len(keys) == self.size and counts(keys)
        readings = [[it.find(own) for own in keys] for it in self._lookups()]
        fitting = [it for it in readings if self._fits(it, may_have_more)]
        if is_index and not self.index:
            # Nothing ties this index to the times, so its rows may be meant as they stand.
            is_unlabelled = is_counter or (self.labels is None and len(keys) == self.size)
            fitting += [list(range(self.size))] if fitting and is_unlabelled else []
        if any(it != fitting[0] for it in fitting):
            raise ValueError(
                f"{key} may be meant by its labels or in the order of its rows, and these differ."
                " Give a dict for the first, or a list for the second"
            )
        if not fitting and not is_counter:
            unknown = next(it for it, at in zip(keys, readings[0], strict=True) if at is None)
            raise ValueError(f"{key} has {unknown!r}, which is not one of {self._listed()}")
        if not fitting:
            self.check_order(key)
        sources: list[int | None] = [None] * self.size
        for source, place in enumerate(fitting[0] if fitting else range(self.size)):
            if place is not None:
                if sources[place] is not None:
                    raise ValueError(f"{key} has {self.label(place)!r} more than once")
                sources[place] = source
        return sources

    def _lookups(self) -> list[Lookup]:
        own = Lookup(range(self.size)) if self.labels is None else self._lookup
        return [own, Lookup(self.index)] if self.index else [own]

    def _fits(self, places: list[int | None], may_have_more: bool) -> bool:
        return None not in places or (may_have_more and len(set(places) - {None}) == self.size)

    def _listed(self) -> str:
        if self.labels is None:
            return f"0 to {self.size - 1}. Give {self.noun}_names, or values without labels"
        return str(list(self.labels[:12]))

    def means_labels(self, key: str, given: Any, items: Sequence[Any]) -> bool:
        """Whether the integers of a list are labels, and not positions."""
        if isinstance(given, Positions | range) or self.labels is None:
            return False
        if isinstance(given, Labels) or is_pandas(given, "Index"):
            return True
        integers = [plain(it) for it in items if is_integer(it)]
        found = [self.find(it) for it in integers]
        if not all(0 <= it < self.size for it in integers):
            return any(it is not None for it in found)
        if None not in found and found != integers:
            raise ValueError(
                f"{key} has {integers[:12]}, which may be labels or positions from 0, and these"
                " differ. Say which with pfsp.Labels([…]) or pfsp.Positions([…])"
            )
        return None not in found

    def places(
        self, key: str, given: Any, by_name: Callable[[list[str]], list[int]] | None = None
    ) -> list[int]:
        """Of a list of labels or positions. `by_name` finds names that are spelled otherwise."""
        items = items_of(key, given, f"{self.noun}s")
        are_labels = self.means_labels(key, given, items)

        def place(item: Any) -> int:
            is_position = not are_labels if is_integer(item) else self.labels is None
            if is_position and not isinstance(item, str):
                return whole(f"a {self.noun} in {key}", item)
            found = self.find(item)
            if found is not None:
                return found
            if by_name is None or not isinstance(item, str):
                raise ValueError(f"{key} has {plain(item)!r}, which is not one of {self._listed()}")
            try:
                return by_name([item])[0]
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from None

        return [place(item) for item in items]
