"""Each job's family, and the changeovers between families."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import as_array, dimensions, in_order, is_nested
from ._frames import as_frame, counts, is_integer, is_missing
from ._labels import Axis, Labels, Lookup, Positions, checked, plain
from ._numbers import whole

# More would not fit into a table of changeovers, so a higher number can only be a code.
MOST_FAMILIES = 5000


class FamilyPositions(np.ndarray[Any, np.dtype[np.int64]]):
    """`Instance.families`, which stay positions where the families' labels are integers too."""


def number_families(
    families: Any, names: tuple[Any, ...] | None, jobs: Axis, setup_times: Any, initial_setups: Any
) -> tuple[list[int], Axis]:
    """Each job's family from 0, and the families."""
    given = [plain(family) for family in in_order("families", families, jobs)]
    has_tables = setup_times is not None or initial_setups is not None
    if len(given) != jobs.size or any(isinstance(it, list) for it in given):
        raise ValueError("families must have one family for each job")
    for job, family in enumerate(given):
        if is_missing(family) and (has_tables or names):
            raise ValueError(f"families has none for job {jobs.label(job)!r}")
    given = ["none" if is_missing(family) else family for family in given]

    keys = {*_keys("setup_times", setup_times), *_keys("initial_setups", initial_setups)}
    is_marked = isinstance(families, Positions | FamilyPositions)
    are_integers = all(map(is_integer, given)) and not isinstance(families, Labels)
    if is_marked or (are_integers and _are_positions(given, names, keys)):
        numbers = [whole("families", family) for family in given]
        size = len(names) if names else min(max(numbers), MOST_FAMILIES) + 1
        return numbers, Axis("family", size, names, None if names else tuple(range(size)))

    labels = names or checked("families", dict.fromkeys(given))
    axis = Axis("family", len(labels), labels, is_ordered=names is not None)
    places = [axis.find(family) for family in given]
    if None in places:
        raise ValueError(f"families has {given[places.index(None)]!r}, which family_names lacks")
    return [place or 0 for place in places], axis


def _are_positions(families: list[int], names: tuple[Any, ...] | None, keys: set[Any]) -> bool:
    if names is None and keys:
        lookup, highest = Lookup(list(keys)), min(max(families), MOST_FAMILIES)
        return min(families) >= 0 and all(lookup.find(it) is not None for it in range(highest + 1))
    if names is None:
        return 0 in families or max(families) < MOST_FAMILIES
    found = list(map(Lookup(names).find, families))
    are_places = all(0 <= family < len(names) for family in families)
    if None in found:
        return are_places or not any(map(is_integer, names))
    # Positions begin at 0, so integers without one are the labels that they equal.
    if are_places and 0 in families and found != families:
        raise ValueError(
            "families may be labels or positions in family_names, and these differ."
            " Say which with pfsp.Labels([…]) or pfsp.Positions([…])"
        )
    return False


def _keys(key: str, table: Any, depth: int = 0) -> Iterator[Any]:
    """The labels of a table's last axis, which is that of the families."""
    frame = as_frame(key, table)
    if frame:
        keys = (frame.index or []) if frame.is_column else frame.headings
        yield from [] if counts(keys) else keys
    elif isinstance(table, Mapping | list | tuple) and depth < 3:
        rows = list(table.values() if isinstance(table, Mapping) else table)
        inner = [row for row in rows if is_nested(row)]
        if depth > 0 and not inner and isinstance(table, Mapping):
            yield from table
        # A row of changeovers need not name its own family.
        if key == "setup_times" and isinstance(table, Mapping) and dimensions(key, table) == 2:
            yield from table
        for row in inner:
            yield from _keys(key, row, depth + 1)


def changeovers(values: Any, machines: Axis, families: Axis) -> NDArray[Any]:
    """One matrix for all machines, one for each, or a mapping from some machines to theirs."""
    if dimensions("setup_times", values) == 2:
        matrix = as_array("setup_times", values, [families, families])
        return np.broadcast_to(matrix, (machines.size, *matrix.shape))
    array = as_array("setup_times", values, [machines, families, families])
    is_empty = array.ndim == 1 and all(map(is_missing, array))
    return np.zeros((machines.size, families.size, families.size), int) if is_empty else array


def without_blanks(changeovers: NDArray[np.float64], used: list[int] | None) -> NDArray[np.float64]:
    """A blank is 0 within a family, for a family that no job has, and on a machine that has no other."""
    if changeovers.ndim != 3 or changeovers.shape[1] != changeovers.shape[2]:
        return changeovers
    blank, size = np.isnan(changeovers), changeovers.shape[1]
    is_used = np.isin(np.arange(size), range(size) if used is None else used)
    matters = np.outer(is_used, is_used) & ~np.eye(size, dtype=bool)
    return np.where(blank & (~matters | blank.all(axis=(1, 2), keepdims=True)), 0, changeovers)
