"""The keywords that would build an instance again, with some of them changed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._arrays import Inherited, in_order
from ._building import own_labels
from ._frames import counts, is_integer, is_missing
from ._labels import Axis, Labels
from ._parts import PARTS
from ._stations import window

if TYPE_CHECKING:
    from ._instance import Instance

AXES = {part.key: part.axes for part in PARTS} | {"skips": "jm"}
CALENDAR = ("start", "hours", "closed", "timing")


def keywords(instance: Instance, changes: Mapping[str, Any]) -> dict[str, Any]:
    """Parts that are not changed follow their labels, and dates keep their dates."""
    if instance.now is not None:
        raise ValueError("an instance that is planned again has a past: change the one before it")
    shop, (jobs, machines, families) = instance._shop, instance._axes
    parts = {key: getattr(instance, key) for key in AXES}
    others = {"times": instance.times, "name": instance.name, "objectives": instance.objectives}
    others |= {"job_names": instance.job_names, "machine_names": instance.machine_names}
    others |= {"family_names": instance.family_names, "unit": shop.unit}
    others |= {"overtaking": instance.overtaking, "station_times": instance.station_times}
    if instance.station_times and "times" in changes and "station_times" not in changes:
        raise ValueError(
            "its stations have times of their own: give station_times anew too, or None"
        )
    if instance.station_times and "machine_names" in changes:
        tables = instance.station_times.items()
        others["station_times"] = {
            machines.find(label) if machines.labels else label: own for label, own in tables
        }
    if shop.calendar:
        others |= dict(zip(CALENDAR, shop.calendar, strict=True))
        if changes.get("start", "") is None:
            others |= dict.fromkeys(CALENDAR)
        else:
            parts |= _dates(instance, parts, is_moved=bool(changes.keys() & CALENDAR))

    # New names for the same rows rename them. Only new times bring other jobs or machines.
    keyed: dict[str, Axis | None] = dict.fromkeys("jmf")
    if "times" in changes:
        _, rows, columns = own_labels(changes["times"], changes.get("job_names"))
        for letter, axis, keys in [("j", jobs, rows), ("m", machines, columns)]:
            has_own = keys is not None and not counts(keys)
            if has_own:
                others[f"{axis.noun}_names"] = None
            if axis.labels and (has_own or changes.get(f"{axis.noun}_names") is not None):
                keyed[letter] = axis
        if changes.keys() & {"skip", "empty_as_zero"}:
            parts["skips"] = None
    if parts["families"] is None:
        keyed["f"] = keyed["j"]
    elif families.labels and "family_names" not in changes:
        keyed["f"] = families
        if keyed["j"]:
            parts["families"] = Labels(families.label(it) for it in parts["families"])
        if changes.get("families") is not None:
            given = changes["families"]
            new = (
                given.values() if isinstance(given, Mapping) else in_order("families", given, None)
            )
            is_counted = not any(map(is_integer, families.labels))
            unseen = (it for it in new if not is_missing(it) and families.find(it) is None)
            unseen = (it for it in unseen if not (is_counted and is_integer(it)))
            others["family_names"] = [*families.labels, *dict.fromkeys(unseen)]
    if changes.get("families", "") is None:
        others["family_names"] = None

    parts = {key: _by_labels(parts[key], [keyed[it] for it in axes]) for key, axes in AXES.items()}
    notes = {key: _by_labels(texts, [keyed["j"]]) for key, texts in instance.job_notes.items()}
    return {**parts, **others, "job_notes": notes, **changes}


def _by_labels(values: Any, axes: list[Axis | None]) -> Any:
    if values is None or not any(axes):
        return values
    rows = [_by_labels(row, axes[1:]) for row in values]
    return Inherited(zip(axes[0].labels or (), rows, strict=True)) if axes[0] else rows


def _dates(instance: Instance, parts: Mapping[str, Any], is_moved: bool) -> dict[str, Any]:
    """The parts that must be dates, to stay where they are on the calendar."""
    shop, dates = instance._shop, {}
    if parts["due_dates"]:
        both = zip(parts["due_dates"], shop.due_moments, strict=True)
        dates["due_dates"] = [moment[0] if moment and moment[1] else due for due, moment in both]
    _, all_hours, _, timing = shop.calendar or ("", [], [], None)
    has_closed_hours = timing == "clock" or any("=" in hours for hours in all_hours)
    if parts["downtime"] and (is_moved or has_closed_hours):
        stated = (shop.stated_downtime(machine) or [] for machine in range(instance.machines))
        dates["downtime"] = [[window(*own) for own in windows] for windows in stated]
    for key in [part.key for part in PARTS if part.measure == "moment" and is_moved]:
        if (ticks := shop.part(key)) is not None:
            dates[key] = [shop.date(it) if it else None for it in ticks.tolist()]
    return dates
