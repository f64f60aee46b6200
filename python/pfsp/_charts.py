"""Fronts and timetables on matplotlib's axes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._extras import require
from ._labels import text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._instance import Instance
    from ._orders import Orders
    from ._result import Result

# With more jobs, their names would cover each other.
MOST_NAMED_JOBS = 40
BAR: dict[str, Any] = {"height": 0.7, "edgecolor": "white", "linewidth": 0.5}
LAG = "#0072b2"
LABELS = {
    "flowtime": "flow time",
    "setup_time": "set-up time",
    "max_tardiness": "maximum tardiness",
}


def _axes(ax: Axes | None) -> Axes:
    axes: Axes = ax or require("matplotlib.pyplot").subplots(layout="constrained")[1]
    return axes


def _scale(instance: Instance, objective: str = "makespan") -> tuple[float, str]:
    """What a tick is on an axis, and that unit in brackets. Timedeltas are in hours."""
    scale, unit = instance._scale, instance._shop.unit
    if scale.of(objective) is not scale:
        return 1, ""
    if scale.kind == "timedelta":
        return scale.tick_seconds / 3600 / 10**scale.places, " (hours)"
    return 1 / 10**scale.places, f" ({unit})" if unit else ""


def front(result: Result, ax: Axes | None, style: dict[str, Any]) -> Axes:
    axes, instance, keys = _axes(ax), result.instance, result.objectives
    ticks, units = zip(*(_scale(instance, key) for key in keys), strict=True)
    points = np.array(result._ticks) / (1 / np.array(ticks))
    names = [LABELS.get(key, key.replace("_", " ")) for key in keys]
    axes.set_xlabel(names[0] + units[0])
    for index, key in enumerate(keys):
        if instance._scale.of(key) is not instance._scale:
            axes.locator_params("y" if index else "x", integer=True)
    if len(keys) == 1:
        axes.plot(points[:, 0], [0], **{"marker": "o", **style})
        axes.set_yticks([])
        return axes
    [line] = axes.step(points[:, 0], points[:, 1], **{"where": "post", "marker": "o", **style})
    first, second = points[result._native.knee()]
    axes.scatter(first, second, s=200, facecolors="none", edgecolors=line.get_color(), zorder=3)
    axes.annotate("knee", (first, second), (9, 9), textcoords="offset points")
    axes.set_ylabel(names[1] + units[1])
    return axes


def gantt(instance: Instance, order: Orders, ax: Axes | None) -> Axes:
    axes, (tick, unit), shop = _axes(ax), _scale(instance), instance._shop
    (jobs, machines, _), rules = instance._axes, shop.rules
    first_rows = np.cumsum([0, *shop.stations_shown])
    operations = shop.operations(order)
    _, job, machine, station, _ = np.array([places for places, *_ in operations]).T
    setup_start, start, end, _, leave, done = np.array([own for _, own, _ in operations]).T * tick
    horizon = max(leave.max(), done.max())
    rows, families = first_rows[machine] + station, shop.part("families")

    palette = require("matplotlib").colormaps["Set3"]
    colours = palette((job if families is None else families[job]) * 5 % 12)
    axes.barh(rows, end - start, left=start, color=colours, **BAR)
    pause: dict[str, Any] = {**BAR, "color": "0.75"}
    beside_work = [
        ("set-up", rows, setup_start, start, {**pause, "hatch": "////"}),
        ("blocked", rows, end, leave, {**pause, "hatch": "...."}),
        # Below the bars, since the machine goes on with the next job meanwhile.
        ("lag", rows + 0.42, end, done, {"height": 0.08, "color": LAG}),
    ]
    for name, heights, left, right, style in beside_work:
        if (shown := right > left).any():
            axes.barh(heights[shown], (right - left)[shown], left=left[shown], label=name, **style)
    down = [
        (row, begins * tick, (ends - begins) * tick)
        for at, (*_, windows) in enumerate(rules)
        for row in range(first_rows[at], first_rows[at + 1])
        for begins, ends, only in windows
        if begins * tick < horizon and only in (None, row - first_rows[at])
    ]
    if down:
        row, left, width = np.array(down).T
        axes.barh(row, width, 0.9, left, color="0.25", alpha=0.6, label="down")
    if instance.jobs <= MOST_NAMED_JOBS:
        for own, row, left, right in zip(job, rows, start, end, strict=True):
            name = text(jobs.label(own))
            if right - left > 0.012 * len(name) * horizon:
                place: dict[str, Any] = {"ha": "center", "va": "center", "clip_on": True}
                axes.text((left + right) / 2, row, name, size="x-small", parse_math=False, **place)

    names = [
        text(machines.label(at)) + (f" {station + 1}" if stations > 1 else "")
        for at, stations in enumerate(shop.stations_shown)
        for station in range(stations)
    ]
    axes.set_yticks(range(len(names)), names, parse_math=False)
    axes.set(xlim=(0, horizon or 1), ylim=(len(names) - 0.4, -0.6), xlabel="time" + unit)
    if shop.calendar:
        axes.set_xlabel("working time")
        axes.xaxis.set_major_formatter(
            lambda at, _: (shop.date(max(round(at / tick), 0)) or "")[:16].replace(" ", "\n")
        )
        axes.locator_params("x", nbins=6)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, frameon=False)
    return axes
