"""A front, and how it was found."""

from __future__ import annotations

import html
import json
import os
import pathlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._extras import require
from ._instance import Instance
from ._numbers import Time
from ._reading import Path, as_instance
from ._solution import OBJECTIVES, Solution

if TYPE_CHECKING:
    import matplotlib.axes
    import pandas

# A notebook shows this many points, and this many jobs of each order.
SHOWN = 20


class Result:
    """What a search found. It can be indexed and iterated, as its front can.

    Attributes:
        instance: The instance, with the objectives that were traded.
        front: The solutions, by rising first objective.
        knee: The best compromise between the front's two ends.
        seconds: The wall time of the search.
        iterations: How many it made.
        stopped_by: "time_limit", "iterations", "proved", "cancelled", or in a callback "running".
        proved: Whether the front is proved to be the exact one.
        proof_share: In a callback while a proof is under way, about how far it is, from 0 to 1.
        run: These and the settings, as a result file has them.
        changes: What had changed since the plan that was given as a warm start.
    """

    def __init__(self, native: _native.Front, instance: Instance) -> None:
        self._native, self.instance, solutions = native, instance, native.solutions()
        self.front = tuple(Solution._of(instance, order, ticks) for order, ticks in solutions)
        self._ticks = [[ticks[key] for key in instance.objectives] for _, ticks in solutions]
        self.knee = self.front[native.knee()]
        self.run: dict[str, Any] = json.loads(native.run_json())
        self.seconds: float = self.run["seconds"]
        self.iterations: int = self.run["iterations"]
        self.stopped_by: str = self.run["stopped_by"]
        self.proved: bool = self.run["proved"]
        self.proof_share: float | None = None
        self.changes: tuple[str, ...] = ()

    @property
    def objectives(self) -> tuple[str, str]:
        """The names of the two columns of `points`."""
        return self.instance.objectives

    @property
    def points(self) -> NDArray[Any]:
        """The two objectives, with a row for each solution."""
        return self.instance._scale.many(self._ticks)

    @property
    def lower_bounds(self) -> dict[str, Time]:
        """By objective, a value that no order can beat. For a proved front, these are its ends."""
        bounds = map(self.instance._scale.one, self._native.lower_bounds())
        return dict(zip(self.objectives, bounds, strict=True))

    @property
    def gaps(self) -> dict[str, Time]:
        """By objective, how far the front's best value can at most be above the optimum."""
        ends = zip((self._ticks[0][0], self._ticks[-1][1]), self._native.lower_bounds(), strict=True)
        gaps = (self.instance._scale.one(best - bound) for best, bound in ends)
        return dict(zip(self.objectives, gaps, strict=True))

    def __len__(self) -> int:
        return len(self.front)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.front)

    def __getitem__(self, index: int) -> Solution:
        return self.front[index]

    def _columns(self) -> dict[str, list[Any]]:
        others = [key for key in OBJECTIVES if key not in self.objectives]
        if self.instance.weights is None and "weighted_tardiness" in others:
            others.remove("weighted_tardiness")
        keys = [*self.objectives, *others, "order", "job_names"]
        columns = {key: [getattr(solution, key) for solution in self.front] for key in keys}
        return {key: values for key, values in columns.items() if values[0] is not None}

    def to_frame(self) -> pandas.DataFrame:
        """A row for each solution, with its objectives and its order."""
        frame: pandas.DataFrame = require("pandas").DataFrame(self._columns())
        return frame.rename_axis("point")

    def plot(self, ax: matplotlib.axes.Axes | None = None, **style: Any) -> matplotlib.axes.Axes:
        """Draws the front with matplotlib, on `ax` or in a new figure. Timedeltas are in hours."""
        axes = ax or require("matplotlib.pyplot").subplots()[1]
        points, unit = self.points, ""
        if points.dtype.kind == "m":
            points, unit = points / np.timedelta64(1, "h"), " (hours)"
        axes.step(points[:, 0], points[:, 1], **{"where": "post", "marker": "o", **style})
        first, second = (
            key.replace("_", " ").replace("flowtime", "flow time") for key in self.objectives
        )
        axes.set(xlabel=first + unit, ylabel=second + unit)
        return axes

    def save(self, path: Path) -> None:
        """Writes a result file that `load` and the command open: as CSV for .csv, else as JSON."""
        ending = os.path.splitext(path)[1].lower()
        if ending in (".xlsx", ".html", ".svg", ".png", ".pdf", ".pkl", ".npy"):
            raise ValueError(f"a result is saved as .json or .csv, not as {ending}")
        text = self._native.csv() if ending == ".csv" else self._native.json()
        _native.write_file(path, text.encode())

    def report(self, path: Path | None = None, *, point: int | Solution | None = None) -> str:
        """The HTML report, which is also written to `path`. It opens on `point`, or the knee."""
        chosen = self.knee if point is None else point
        index = self.front.index(chosen if isinstance(chosen, Solution) else self.front[chosen])
        summary, doubts = self.instance._summary, self.instance._doubts
        page = self._native.report(index, summary, doubts)
        if path is not None:
            _native.write_file(path, page.encode())
        return page

    def _caption(self) -> str:
        ending = "proved exact" if self.proved else self.stopped_by.replace("_", " ") or "loaded"
        points = f"{len(self)} point{'' if len(self) == 1 else 's'}"
        return f"{points} in {self.seconds:.2f} s ({ending})"

    def _assurance(self) -> list[str]:
        return [] if self.proved else [self._native.assurance()]

    def _rows(self) -> list[list[str]]:
        """The headings, and at most a screenful of points with both ends and the knee."""
        columns = self._columns()
        orders = columns.pop("job_names", None) or columns["order"]
        columns["order"] = [
            ", ".join(map(str, order[:SHOWN])) + (", …" if len(order) > SHOWN else "")
            for order in orders
        ]
        knee = self._native.knee()
        spread = np.linspace(0, len(self) - 1, min(len(self), SHOWN)).round().astype(int)
        rows = [
            [f"{at} (knee)" if at == knee else str(at), *(str(own[at]) for own in columns.values())]
            for at in sorted({knee, *spread.tolist()})
        ]
        return [["point", *columns], *rows]

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([f"pfsp.Result: {self._caption()}", *lines, *self._assurance()])

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        headings, *rows = self._rows()
        table = line("th", headings) + "".join(line("td", row) for row in rows)
        caption = html.escape(". ".join([self._caption(), *self._assurance()]))
        return f"<div><p>{caption}</p><table>{table}</table>{self._native.svg()}</div>"


def load(path: Path, instance: Any = None) -> Result:
    """Opens a result file, and evaluates its orders again.

    A CSV file does not hold the times, so it needs its `instance`, unless that is Taillard's.
    """
    given = None if instance is None else as_instance(instance)
    content = pathlib.Path(path).read_bytes()
    native = _native.load(os.fspath(path), content, given._shop if given else None)
    return Result(native, given._with_shop(native.shop) if given else Instance._of(native.shop))
