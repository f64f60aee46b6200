"""Names of jobs, machines and families, and the values that come labelled with them."""

import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._extras import is_pandas
from ._numbers import as_array, is_missing, whole


def label(value: object) -> str:
    """A label as a name. The parts of a MultiIndex's are joined."""
    return " ".join(map(str, value)) if isinstance(value, tuple) else str(value)


def names_of(key: str, labels: Iterable[Any] | None) -> list[str] | None:
    """None for no labels, and for pandas' default ones, which only count."""
    if isinstance(labels, str) or not isinstance(labels, Iterable | None):
        raise TypeError(f"{key} must be a list of names, not {labels!r}")
    if labels is None or (_counts(labels) and is_pandas(labels, "Index")):
        return None
    names = [label(value) for value in labels]
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise ValueError(f"{key} has {repeated[0]!r} more than once")
    return names


def _counts(labels: Iterable[Any]) -> bool:
    return all(isinstance(own, numbers.Integral) and own == at for at, own in enumerate(labels))


def in_order(key: str, values: Any, names: Sequence[str], absent: Any = ...) -> Any:
    """Puts a mapping, a labelled Series or a frame's rows in the order of `names`.

    A name that it lacks gets the value `absent`, if one is given. Anything else is in order already.
    """
    if is_pandas(values, "DataFrame"):
        if _counts(values.index) and not set(map(label, values.index)) >= set(names):
            return values
        places = {label(own): at for at, own in enumerate(values.index)}
        return values.iloc[in_order(key, {n: places[n] for n in names if n in places}, names)]
    if not isinstance(values, Mapping) and not is_pandas(values, "Series"):
        return values
    given = {label(own): value for own, value in values.items()}
    if given.keys() != set(names) and _counts(values.keys()) and len(given) == len(names):
        return list(given.values())
    unknown = given.keys() - set(names)
    if unknown:
        raise ValueError(f"{key} has {min(unknown)!r}, which is not one of {list(names[:12])}")
    missing = [name for name in names if name not in given]
    if missing and absent is ...:
        raise ValueError(f"{key} lacks {missing[0]!r}")
    return [given.get(name, absent) for name in names]


def in_order_of_both(key: str, table: Any, rows: Sequence[str], columns: Sequence[str]) -> Any:
    """The same for a frame's rows and its columns."""
    if not is_pandas(table, "DataFrame"):
        return table
    return in_order(key, in_order(key, table, rows).T, columns).T


def number_families(
    families: Any, names: list[str] | None
) -> tuple[list[int], list[str] | None, bool]:
    """Each job's family from 0, the families' names, and whether their order is made up here."""
    given = as_array("families", families)
    if given.ndim != 1 or any(is_missing(family) for family in given):
        raise ValueError("families must have one family for each job")
    if all(isinstance(family, numbers.Integral) for family in given):
        return [whole("families", family) for family in given], names, False
    labels = [label(family) for family in given]
    known = names or list(dict.fromkeys(labels))
    places = {name: at for at, name in enumerate(known)}
    for family in labels:
        if family not in places:
            raise ValueError(f"families has {family!r}, which family_names lacks")
    return [places[family] for family in labels], known, names is None


def changeovers(
    values: Any, machines: Sequence[str], families: Sequence[str], needs_labels: bool
) -> Any:
    """One matrix for all machines, one for each, or a mapping from some machines to theirs."""

    def matrix(one: Any) -> Any:
        if one is None:
            return np.zeros((len(families), len(families)), dtype=int)
        if needs_labels and not is_pandas(one, "DataFrame"):
            raise ValueError("family_names must give the order of the families in setup_times")
        return as_array("setup_times", in_order_of_both("setup_times", one, families, families))

    if isinstance(values, Mapping):
        matrices = [matrix(one) for one in in_order("setup_times", values, machines, None)]
    elif isinstance(values, list | tuple) and any(is_pandas(one, "DataFrame") for one in values):
        matrices = [matrix(one) for one in values]
    else:
        array = matrix(values)
        return np.broadcast_to(array, (len(machines), *array.shape)) if array.ndim == 2 else array
    if len({one.shape for one in matrices}) > 1:
        raise ValueError("setup_times has matrices of different shapes")
    return np.stack(matrices)


def jobs_in(key: str, jobs: Any, shop: _native.Shop) -> list[int]:
    """Jobs by their numbers from 0, or by their names."""
    if isinstance(jobs, str | set) or not isinstance(jobs, Iterable):
        raise TypeError(f"{key} must be a list of jobs, not {jobs!r}")
    jobs = list(jobs)
    try:
        named = iter(shop.find_jobs([job for job in jobs if isinstance(job, str)]))
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None
    return [next(named) if isinstance(job, str) else whole(f"a job in {key}", job) for job in jobs]
