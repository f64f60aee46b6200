"""Results, files and arrays of points as the engine's comparisons take them."""

import os
import pathlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._instance import Objectives, pair_text
from ._numbers import as_floats
from ._reading import Path
from ._result import Result


def read_options(
    objectives: Objectives | None, unit: str | None, swap: Sequence[Path]
) -> dict[str, Any]:
    """How to read fronts that do not say it all."""
    pair = None if objectives is None else pair_text(objectives)
    return {"objectives": pair, "unit": unit, "swap": list(swap)}


def aligned(
    sources: Sequence[tuple[str, Any]], options: Mapping[str, Any] | None = None
) -> _native.Fronts:
    """Brings named fronts to one unit. Arrays have the objectives of the results beside them."""
    options = options or read_options(None, None, [])
    own = [",".join(it.objectives) for _, it in sources if isinstance(it, Result)]
    has_files = any(isinstance(it, str | os.PathLike) for _, it in sources)
    pair = options["objectives"] or next(iter(own), None if has_files else "makespan,flowtime")
    return _native.Fronts([_file(name, source, pair) for name, source in sources], options)


def _file(name: str, source: Any, pair: str | None) -> tuple[str, bytes]:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source), pathlib.Path(source).read_bytes()
    if isinstance(source, Result):
        # Only results of the same shop can be compared, which CSV says in fewer bytes.
        return name, source._native.csv().encode()
    points, kind = as_floats(name, source)
    points = points[np.newaxis] if points.shape == (2,) else points
    if points.ndim != 2 or points.shape[1] != 2 or len(points) == 0:
        raise ValueError(f"{name} needs rows of two objectives, but has the shape {points.shape}")
    if not (np.isfinite(points) & (points >= 0)).all():
        raise ValueError(f"{name} has a value that is negative, NaN or infinite")
    text = _duration if kind == "timedelta" and not (points % 1).any() else repr
    rows = [",".join(map(text, point)) for point in np.abs(points).tolist()]
    return name, "\n".join([pair or "first,second", *rows]).encode()


def _duration(seconds: float) -> str:
    whole = int(seconds)
    return f"{whole // 3600}:{whole // 60 % 60:02}:{whole % 60:02}"
