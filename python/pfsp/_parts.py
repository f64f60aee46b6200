"""The engine's table of the parts that an instance has beside its times."""

from typing import NamedTuple

from . import _native


class Part(NamedTuple):
    key: str
    # A letter for each axis: the jobs, the machines or the families.
    axes: str
    # "length", "moment", "deadline", "count", "answer", "family" or "entries".
    measure: str
    # What a blank stands for, unless that is no date or no limit.
    blank: int | None
    is_rule: bool


PARTS = tuple(Part(*row) for row in _native.parts())
