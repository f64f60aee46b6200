"""Pareto fronts of the permutation flow shop: any two of eight objectives, or one alone.

>>> import pfsp
>>> result = pfsp.solve([[5, 9, 8], [9, 3, 10], [9, 4, 5]])
>>> result.knee.makespan, result.knee.order
(36, (1, 0, 2))
"""

from . import _native
from ._comparing import Comparison, Study, compare, compare_campaigns
from ._indicators import (
    additive_epsilon,
    attainment,
    coverage,
    holm,
    hypervolume,
    igd_plus,
    knee,
    rank_sum,
    wilcoxon,
)
from ._instance import Instance
from ._labels import Labels, Positions
from ._options import ReadWarning
from ._reading import read, template
from ._result import Result, load
from ._schedule import Operation, Schedule
from ._search import Interrupted, solve
from ._solution import Solution, evaluate

__version__ = _native.VERSION
__all__ = [
    "Comparison",
    "Instance",
    "Interrupted",
    "Labels",
    "Operation",
    "Positions",
    "ReadWarning",
    "Result",
    "Schedule",
    "Solution",
    "Study",
    "additive_epsilon",
    "attainment",
    "compare",
    "compare_campaigns",
    "coverage",
    "evaluate",
    "holm",
    "hypervolume",
    "igd_plus",
    "knee",
    "load",
    "rank_sum",
    "read",
    "solve",
    "template",
    "wilcoxon",
]
