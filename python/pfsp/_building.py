"""From the keywords of `Instance` to the engine's shop."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import as_array, dimensions, in_order, is_nested
from ._calendar import UNIT_SECONDS, WorkingTime
from ._extras import is_pandas
from ._families import changeovers, number_families, without_blanks
from ._frames import as_frame, counts, is_missing
from ._labels import Axis, checked, items_of, text
from ._numbers import Kind, as_floats, common_kind
from ._options import as_options, calendar_options, warn
from ._parts import PARTS, Part
from ._stations import by_place, split_times, split_windows

Axes = tuple[Axis, Axis, Axis]
IDS = re.compile(r"(order|job|lot|batch|id)[ _]?(id|no\.?|number)?", re.IGNORECASE)


def own_labels(times: Any, job_names: Any = None) -> tuple[Any, list[Any] | None, list[Any] | None]:
    """The times without any column of labels, and the keys that their rows and columns bring along."""
    frame = as_frame("times", times)
    if frame and not frame.is_column:
        if isinstance(job_names, str) and job_names in frame.headings:
            frame = frame.indexed_by(frame.headings.index(job_names))
        elif frame.index is None and frame.begins_with_text():
            frame = frame.indexed_by(0)
        return frame, frame.index, frame.headings
    rows = times if isinstance(times, list | tuple) else []
    keyed = (it.keys() for it in rows if isinstance(it, Mapping) or is_pandas(it, "Series"))
    return times, None, list(max(keyed, key=len, default=[])) or None


def _names(key: str, names: Any) -> tuple[Any, ...] | None:
    if names is None or (is_pandas(names, "Index") and counts(names)):
        return None
    return checked(key, items_of(key, names, "names"))


def _axis(noun: str, size: int, keys: list[Any] | None, given: Any) -> Axis:
    """Names that are given take the place of a frame's keys, in the same order."""
    key = f"{noun}_names"
    own = Axis(noun, size, None, tuple(range(size)) if keys and counts(keys) else None)
    if keys and not counts(keys):
        repeats = given is not None and len(set(map(text, keys))) < len(keys)
        labels = None if repeats else checked(key, keys)
        own = Axis(noun, size, labels, labels)
    if is_pandas(given, "Series") and own.index:
        given = in_order(key, given, own)
    names = _names(key, given)
    if names is None:
        return own
    if len(names) != size:
        raise ValueError(f"{key} has {len(names)} names, but there are {size} {noun}s")
    places = [own.find(name) for name in names]
    if None not in places and not counts(places):
        raise ValueError(f"{key} has the labels of times in another order: sort the frame instead")
    return Axis(noun, size, names, own.index)


def _times(times: Any, job_names: Any, machine_names: Any) -> tuple[NDArray[Any], Axis, Axis]:
    whole = as_frame("times", times)
    times, rows, columns = own_labels(whole or times, job_names)
    is_column = whole is not None and isinstance(job_names, str) and job_names in whole.headings
    if whole or not columns:
        array = as_array("times", times)
    else:
        by_machine = _axis("machine", len(columns), columns, None)
        array = as_array("times", times, [Axis("job", len(times)), by_machine])
    if array.ndim != 2:
        raise ValueError(f"times needs a row for each job, but has the shape {array.shape}")
    if whole and is_column:
        is_unique = len(set(whole.index or [])) == len(array)
        jobs = _axis("job", len(array), whole.index if is_unique else None, None)
        jobs = replace(jobs, labels=checked("job_names", rows or []))
    else:
        jobs = _axis("job", len(array), rows, job_names)
    return array, jobs, _axis("machine", array.shape[1], columns, machine_names)


@dataclass
class _Lengths:
    """The parts that are times, as floats, and the kinds of value that they came as."""

    arrays: dict[str, NDArray[np.float64]] = field(default_factory=dict)
    kinds: list[tuple[str, Kind | None]] = field(default_factory=list)

    def floats(self, key: str, values: NDArray[Any], *axes: Axis) -> NDArray[np.float64]:
        array, kind = as_floats(key, values, [axis.labels for axis in axes])
        # Zeros suit any kind, and a blank makes floats of whole numbers.
        given = np.nan_to_num(array, posinf=0, neginf=0)
        is_whole = kind == "float" and not np.isfinite(array).all() and not (given % 1).any()
        is_told = given.any() or key == "times"
        self.kinds.append((key, ("int" if is_whole else kind) if is_told else None))
        return array


def _spread(part: Part, values: Any, axes: list[Axis]) -> NDArray[Any]:
    """A rule may have one value for all machines, or for all jobs."""
    if not part.is_rule or (len(axes) > 1 and dimensions(part.key, values) > 1):
        return as_array(part.key, values, axes)
    row = as_array(part.key, values if is_nested(values) else [values] * axes[-1].size, axes[-1:])
    return np.broadcast_to(row, (*(axis.size for axis in axes[:-1]), *row.shape))


def _counts(key: str, values: NDArray[Any], axes: list[Axis]) -> NDArray[np.float64]:
    array, kind = as_floats(key, values, [axis.labels for axis in axes])
    if kind == "timedelta":
        raise TypeError(f"{key} must have whole numbers, not timedeltas")
    return array


def _answers(key: str, values: NDArray[Any]) -> NDArray[np.float64]:
    """A blank is a no."""
    if not all(is_missing(value) or value in (True, False) for value in values.flat):
        raise TypeError(f"{key} must have True or False")
    answers = [not is_missing(value) and bool(value) for value in values.flat]
    return np.array(answers, dtype=np.float64).reshape(values.shape)


def _filled(part: Part, array: NDArray[np.float64]) -> NDArray[np.float64]:
    """To the engine, NaN is no date or no limit."""
    if part.blank is None:
        return np.where(array == np.inf, np.nan, array) if part.is_rule else array
    return np.where(np.isnan(array), part.blank, array)


def _skips(
    times: NDArray[np.float64], parts: Mapping[str, Any], jobs: Axis, machines: Axis
) -> tuple[NDArray[np.float64], NDArray[np.bool_] | None]:
    """The times without the blanks that have a meaning, and the machines that jobs skip."""
    words = [word for _, word in as_options({"skip": parts["skip"]})]
    if unknown := set(words) - {"empty", "zero"}:
        raise ValueError(f'skip must be "empty" or "zero", not {min(unknown)!r}')
    skips = (np.isnan(times) & ("empty" in words)) | ((times == 0) & ("zero" in words))
    if parts["skips"] is not None:
        given = as_array("skips", parts["skips"], [jobs, machines])
        if given.shape != times.shape:
            raise ValueError(f"skips has the shape {given.shape}, but needs {times.shape}")
        skips |= _answers("skips", given) > 0
    is_zero = skips | (np.isnan(times) & bool(parts["empty_as_zero"]))
    return np.where(is_zero, 0, times), skips if skips.any() else None


def _downtime(
    downtime: Any, machines: Axis, clock: WorkingTime, lengths: _Lengths
) -> dict[str, list[Any]]:
    by_machine = in_order("downtime", downtime, machines)
    if len(by_machine) != machines.size:
        raise ValueError(f"downtime needs windows for each of the {machines.size} machines")

    def read(key: str, windows: Any) -> Any:
        pairs = as_array(key, [] if is_missing(windows) else windows)
        if pairs.size and (pairs.shape[-1] != 2 or pairs.ndim > 2):
            raise ValueError(f"{key} must be a pair of a beginning and an end, or a list of pairs")
        return lengths.floats(key, clock.windows(key, pairs.reshape(-1, 2))).tolist()

    of_machines, of_stations = [], []
    for machine, own in enumerate(by_machine):
        key, (whole, by_station) = f"downtime[{machines.label(machine)!r}]", split_windows(own)
        of_machines.append(read(key, whole))
        for station, windows in by_station.items():
            of_stations += [((machine, station), ends) for ends in read(key, windows)]
    return {"downtime": of_machines, "station_downtime": of_stations}


def _station_times(
    tables: Mapping[int, Any], jobs: Axis, machines: Axis, lengths: _Lengths
) -> list[tuple[int, NDArray[np.float64]]]:
    arrays = []
    for machine, table in tables.items():
        key = f"station_times[{machines.label(machine)!r}]"
        frame = as_frame(key, table)
        rows = [list(row) for row in zip(*frame.columns, strict=True)] if frame else table
        if frame and frame.index and jobs.labels:
            rows = dict(zip(frame.index, rows, strict=True))
        array = as_array(key, in_order(key, rows, jobs))
        if array.ndim != 2:
            raise ValueError(f"{key} needs a row for each job, but has the shape {array.shape}")
        arrays.append((machine, lengths.floats(key, array)))
    return arrays


def _notes(notes: Any, jobs: Axis) -> list[tuple[str, list[str]]]:
    if frame := as_frame("job_notes", notes):
        columns = zip(frame.headings, frame.columns, strict=True)
        notes = {heading: replace(frame, columns=[it], is_column=True) for heading, it in columns}
    if not isinstance(notes, Mapping | None):
        raise TypeError(f"job_notes must be a frame, or a mapping from headings, not {notes!r}")
    return [
        (
            text(heading),
            ["" if is_missing(it) else text(it) for it in in_order("job_notes", own, jobs)],
        )
        for heading, own in (notes or {}).items()
    ]


def build(times: Any, parts: Mapping[str, Any]) -> tuple[_native.Shop, Kind, Axes, list[str]]:
    """The shop, the kind of its times, its axes, and any warnings."""
    times, by_station = split_times(times)
    array, jobs, machines = _times(times, parts["job_names"], parts["machine_names"])
    given = {key: values for key, values in parts.items() if values is not None}
    lengths = _Lengths()
    floats = lengths.floats("times", array, jobs, machines)
    lengths.arrays["times"], skips = _skips(floats, parts, jobs, machines)
    by_station |= by_place(parts["station_times"], machines)
    station_times = _station_times(by_station, jobs, machines, lengths)
    if not isinstance(parts["overtaking"], bool | np.bool_ | None):
        raise TypeError(f"overtaking must be True or False, not {parts['overtaking']!r}")

    names, numbers, families = _names("family_names", parts["family_names"]), None, jobs
    if "families" in given:
        tables = parts["setup_times"], parts["initial_setups"]
        numbers, families = number_families(given["families"], names, jobs, *tables)
        names = families.labels

    calendar = calendar_options(parts["start"], parts["hours"], parts["closed"])
    if calendar:
        calendar += as_options({"timing": parts["timing"]})
    elif parts["timing"] is not None:
        raise ValueError("timing needs a start")
    has_durations = lengths.kinds[0][1] == "timedelta"
    unit = parts["unit"] if parts["unit"] in UNIT_SECONDS and not has_durations else None
    clock = WorkingTime(_native.Calendar(calendar) if calendar else None, unit)
    if calendar and not has_durations and unit is None:
        raise ValueError(f"with a start, unit must be one of {list(UNIT_SECONDS)}")

    by_letter = {"j": jobs, "m": machines, "f": families}
    arrays, due_moments = lengths.arrays, None
    downtime: Mapping[str, Any] = {"downtime": None, "station_downtime": []}
    for part in (part for part in PARTS if part.key in given and part.measure != "family"):
        key, axes = part.key, [by_letter[letter] for letter in part.axes]
        if key == "downtime":
            downtime = _downtime(given[key], machines, clock, lengths)
            continue
        if key == "setup_times":
            table = changeovers(given[key], machines, families)
            arrays[key] = without_blanks(lengths.floats(key, table, *axes), numbers)
            continue
        values = _spread(part, given[key], axes)
        if len(axes) > 1 and all(map(is_missing, values.flat)):
            continue
        if part.measure == "answer":
            arrays[key] = _answers(key, values)
            continue
        if part.measure == "moment":
            values = clock.starts(key, values)
        elif part.measure == "deadline":
            values, due_moments = clock.due_dates(values)
        is_count = part.measure == "count"
        floats = _counts(key, values, axes) if is_count else lengths.floats(key, values, *axes)
        arrays[key] = _filled(part, floats)

    kind = common_kind(lengths.kinds)
    axes_of_shop = jobs, machines, Axis("family", len(names or ()), names)
    shop = _native.from_numbers(
        {
            "name": parts["name"],
            "arrays": arrays,
            "names": [axis.texts for axis in axes_of_shop],
            "families": numbers,
            "skips": skips,
            **downtime,
            "station_times": station_times,
            "overtaking": parts["overtaking"],
            "due_moments": due_moments,
            "notes": _notes(parts["job_notes"], jobs),
            "are_seconds": kind == "timedelta",
        }
    )
    unit = unit or ("seconds" if calendar else None)
    said = {"unit": unit, "objectives": parts["objectives"], "speed": parts["speed"]}
    options = [*calendar, *as_options(said)]
    doubts: list[str] = []
    if options:
        shop, _, doubts = _native.read(
            shop, dict.fromkeys(["setups", "settings", "replan"]), options
        )
    first = machines.label(0)
    if jobs.labels is None and isinstance(first, str) and IDS.fullmatch(first):
        doubts.append(
            f"{first!r} was taken as a machine. If it has labels, add job_names={first!r}"
        )
    warn(doubts)
    return shop, kind, axes_of_shop, doubts
