"""A front, and how it was found."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _charts, _native
from ._extras import require
from ._instance import Instance
from ._numbers import Time
from ._options import Path
from ._reading import as_instance
from ._showing import html_lines, html_table
from ._solution import USUAL_COLUMNS, Solution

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
        chosen: The point that a workbook's settings or a result file choose, or else the knee.
        seconds: The wall time of the search.
        iterations: How many it made.
        stopped_by: "time_limit", "iterations", "stall_limit", "proved", "cancelled", or in a
            callback "running".
        proved: Whether the front is proved to be the exact one.
        proof_share: In a callback while a proof is under way, about how far it is, from 0 to 1.
        run: These and the settings, as a result file has them.
        changes: What had changed since a warm start; and after planning again, the chosen point's.
        notes: What the instance has that played no part, such as due dates.
    """

    def __init__(self, native: _native.Front, instance: Instance) -> None:
        self._native, self.instance, solutions = native, instance, native.solutions()
        self.front = tuple(Solution._of(instance, orders, ticks) for orders, ticks in solutions)
        self._ticks = [[ticks[key] for key in instance.objectives] for _, ticks in solutions]
        self.knee = self.front[native.knee()]
        self.chosen = self.front[native.chosen()]
        self.notes = tuple(filter(None, [instance._shop.objectives_note]))
        self.run: dict[str, Any] = json.loads(native.run_json())
        self.seconds: float = self.run["seconds"]
        self.iterations: int = self.run["iterations"]
        self.stopped_by: str = self.run["stopped_by"]
        self.proved: bool = self.run["proved"]
        self.proof_share: float | None = None
        self.changes: tuple[str, ...] = ()

    @property
    def objectives(self) -> tuple[str, ...]:
        """The names of the columns of `points`: two, or one if an objective stands alone."""
        return self.instance.objectives

    @property
    def points(self) -> NDArray[Any]:
        """The objectives, with a row for each solution. Timedeltas beside counts are objects."""
        return self.instance._scale.points(self.objectives, self._ticks)

    def _by_objective(self, ticks: Iterable[int]) -> dict[str, Time]:
        values = zip(self.objectives, ticks, strict=False)
        return {key: self.instance._scale.of(key).one(own) for key, own in values}

    @property
    def lower_bounds(self) -> dict[str, Time]:
        """By objective, a value that no order can beat. For a proved front, these are its ends."""
        return self._by_objective(self._native.lower_bounds())

    @property
    def gaps(self) -> dict[str, Time]:
        """By objective, how far the front's best value can at most be above the optimum."""
        ends = zip(
            (self._ticks[0][0], self._ticks[-1][-1]), self._native.lower_bounds(), strict=True
        )
        return self._by_objective(best - bound for best, bound in ends)

    def __len__(self) -> int:
        return len(self.front)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.front)

    def __getitem__(self, index: int) -> Solution:
        return self.front[index]

    def _columns(self) -> dict[str, list[Any]]:
        others = [key for key in USUAL_COLUMNS if key not in self.objectives]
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
        """Draws the front and its knee with matplotlib, on `ax` or in a new figure."""
        return _charts.front(self, ax, style)

    def _place(self, point: int | Solution | None) -> int:
        chosen = self.chosen if point is None else point
        return self.front.index(chosen if isinstance(chosen, Solution) else self.front[chosen])

    def _result_file(self, point: int | Solution | None = None) -> str:
        return self._native.json(self._place(point))

    def save(self, path: Path, *, point: int | Solution | None = None) -> None:
        """Writes a result file that `load` and the command open: as CSV for .csv, else as JSON.

        JSON remembers `point`, or the chosen one, as the plan that was handed out.
        """
        ending = os.path.splitext(path)[1].lower()
        if ending in (".xlsx", ".html", ".svg", ".png", ".pdf", ".pkl", ".npy"):
            raise ValueError(f"a result is saved as .json or .csv, not as {ending}")
        text = self._native.csv() if ending == ".csv" else self._result_file(point)
        _native.write_file(path, text.encode())

    def report(self, path: Path | None = None, *, point: int | Solution | None = None) -> str:
        """The HTML report, which is also written to `path`. It opens on `point`, or the chosen one."""
        shop, summary, doubts = self.instance._shop, self.instance._summary, self.instance._doubts
        page = self._native.report(shop, self._place(point), summary, doubts)
        if path is not None:
            _native.write_file(path, page.encode())
        return page

    def _caption(self) -> str:
        ending = "proved exact" if self.proved else self.stopped_by.replace("_", " ") or "loaded"
        points = f"{len(self)} point{'' if len(self) == 1 else 's'}"
        return f"{points} in {self.seconds:.2f} s ({ending})"

    def _remarks(self) -> list[str]:
        assurance = [] if self.proved else [self._native.assurance()]
        return [*assurance, *(f"note: {note}" for note in self.notes), *self.changes]

    def _rows(self) -> list[list[str]]:
        """The headings, and at most a screenful of points with both ends and the knee."""
        columns = self._columns()
        orders = columns.pop("job_names", None) or columns["order"]
        columns["order"] = [
            ", ".join(map(str, order[:SHOWN])) + (", …" if len(order) > SHOWN else "")
            for order in orders
        ]
        knee, mark = self._native.knee(), " (knee)" if len(self.objectives) > 1 else ""
        spread = np.linspace(0, len(self) - 1, min(len(self), SHOWN)).round().astype(int)
        rows = [
            [f"{at}{mark}" if at == knee else str(at), *(str(own[at]) for own in columns.values())]
            for at in sorted({knee, *spread.tolist()})
        ]
        return [["point", *columns], *rows]

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([f"pfsp.Result: {self._caption()}", *lines, *self._remarks()])

    def _repr_html_(self) -> str:
        headings, *rows = self._rows()
        lines = html_lines([self._caption(), *self._remarks()])
        return f"<div>{lines}{html_table(headings, rows)}{self._native.svg()}</div>"


def load(path: Path, instance: Any = None) -> Result:
    """Opens a result file, and evaluates its orders again.

    A CSV file does not hold the times, so it needs its `instance`, unless that is Taillard's.
    """
    given = None if instance is None else as_instance(instance)
    content = pathlib.Path(path).read_bytes()
    native = _native.load(os.fspath(path), content, given._shop if given else None)
    return Result(native, given._with_shop(native.shop) if given else Instance._of(native.shop))
