"""A plan as the engine takes and gives it."""

from collections.abc import Sequence

# The first machine and the order of each section; none unless jobs overtake.
Sections = Sequence[tuple[int, Sequence[int]]]
# With the order in which the jobs begin.
Orders = tuple[Sequence[int], Sections]
