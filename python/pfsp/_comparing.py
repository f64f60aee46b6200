"""Fronts and campaigns side by side."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native
from ._extras import require
from ._fronts import aligned, read_options
from ._options import Objectives, Path, warn
from ._showing import html_lines, html_table

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]


def _frame(rows: list[Row], leading: list[str]) -> pandas.DataFrame:
    frame: pandas.DataFrame = require("pandas").DataFrame(rows)
    return frame.set_index(leading) if rows else frame


def _table(rows: list[Row], leading: list[str]) -> str:
    keys = [key for key in dict.fromkeys([*leading, *rows[0]]) if key != "covers"] if rows else []
    return html_table(keys, ([row[key] for key in keys] for row in rows))


@dataclass(frozen=True)
class Comparison(Sequence[Row]):
    """A row of indicators for each front, under the keys that `pfsp compare` prints.

    Attributes:
        rows: The rows, which indexing gives too.
        ideal, nadir: The bounds of the normalised indicators.
        unit: For durations, "seconds", which the bounds, epsilon and IGD+ then count.
        notes: What was left out.
    """

    rows: list[Row]
    ideal: list[float]
    nadir: list[float]
    unit: str | None
    notes: list[str]

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        return self.rows[index]

    def __len__(self) -> int:
        return len(self.rows)

    def to_frame(self) -> pandas.DataFrame:
        """A row for each front."""
        return _frame(self.rows, ["front"])

    def _repr_html_(self) -> str:
        unit = [f"Epsilon and IGD+ count {self.unit}."] if self.unit else []
        return f"<div>{_table(self.rows, ['front'])}{html_lines([*unit, *self.notes])}</div>"


@dataclass(frozen=True)
class Study:
    """Campaigns side by side, under the keys that `pfsp compare` prints for folders.

    Attributes:
        sizes: Each campaign's mean indicators by size.
        tests: For each size and pair of campaigns: wins, ties, losses, and Wilcoxon's p-value
            before and after Holm's correction.
        instances: Each campaign's means over the runs of each instance.
        notes: What was left out.
    """

    sizes: list[Row]
    tests: list[Row]
    instances: list[Row]
    notes: list[str]

    def to_frame(self, part: Literal["sizes", "tests", "instances"] = "sizes") -> pandas.DataFrame:
        """One of the three lists."""
        first = {"sizes": "size", "tests": "size", "instances": "instance"}[part]
        return _frame(getattr(self, part), [first, "campaign"])

    def _repr_html_(self) -> str:
        tables = "".join(_table(rows, ["size", "campaign"]) for rows in (self.sizes, self.tests))
        return f"<div>{tables}{html_lines(self.notes)}</div>"


def compare(
    *fronts: Any,
    reference: Any = None,
    ideal: Any = None,
    nadir: Any = None,
    objectives: Objectives | None = None,
    unit: str | None = None,
    swap: Sequence[Path] = (),
) -> Comparison:
    """Scores fronts of one instance: results, paths, frames, or arrays with a row for each point.

    One mapping from labels to fronts will do too. Ratio and coverage are against the last front.
    The scale comes from these fronts, so values of separate calls are comparable only if it is fixed.

    Args:
        reference: The front that epsilon and IGD+ are against, and whose ends are the bounds.
        ideal, nadir: The bounds: the best and the worst value of each objective.
        objectives: By default those of the results.
        unit: What plain numbers count beside durations.
        swap: Files whose bare columns have the second objective first.
    """
    labels = None
    if len(fronts) == 1 and isinstance(fronts[0], Mapping):
        labels, fronts = [str(label) for label in fronts[0]], tuple(fronts[0].values())
    if not fronts or (ideal is None) != (nadir is None):
        raise ValueError("compare() needs a front, and both or neither of ideal and nadir")
    if any(isinstance(it, str | os.PathLike) and os.path.isdir(it) for it in fronts):
        raise ValueError("folders are campaigns: use compare_campaigns()")
    names = labels or [f"front {number}" for number in range(len(fronts))]
    others = {"reference": reference, "ideal": ideal, "nadir": nadir}
    others = {key: value for key, value in others.items() if value is not None}
    places = {key: at for at, key in enumerate(others, len(fronts))}
    sources = [*zip(names, fronts, strict=True), *others.items()]
    bounds = None if ideal is None else [places["ideal"], places["nadir"]]
    native = aligned(sources, read_options(objectives, unit, swap))
    found = json.loads(native.compare(len(fronts), places.get("reference"), bounds))
    if labels and len(labels) == len(found["rows"]):
        for row, label in zip(found["rows"], labels, strict=True):
            row["front"] = label
    [ideal, nadir] = found["bounds"]
    return Comparison(found["rows"], ideal, nadir, found["unit"], found["notes"])


def compare_campaigns(
    *folders: Path,
    reference: Path | None = None,
    indicator: Literal["hypervolume", "epsilon", "igd_plus"] = "hypervolume",
    objectives: Objectives | None = None,
    unit: str | None = None,
    swap: Sequence[Path] = (),
) -> Study:
    """Compares folders of runs, from `pfsp bench` or another tool, on the instances that all have.

    Args:
        reference: A folder with a reference front for each instance.
        indicator: What decides wins, and is tested.
        objectives, unit, swap: As for `compare`.
    """
    options = read_options(objectives, unit, swap)
    found = json.loads(_native.study(folders, reference, indicator, options))
    warn(found.pop("warnings"))
    return Study(**found)
