"""Prints moocore's indicators for a few fronts: the cases of pfsp-pareto's `tests/moocore.rs`."""

import moocore
import numpy as np
from numpy.typing import NDArray


def front(size: int, step: int, lift: int) -> NDArray[np.float64]:
    """An uneven convex front. The Rust test has the same formula."""
    points = [
        [3000 + step * i + i * i % 3, lift + 7 * (size - i) ** 2 + i % 5] for i in range(size)
    ]
    return np.array(points, dtype=np.float64)


CASES = [
    ((12, 9, 90_000), (20, 5, 89_500)),
    ((40, 4, 85_000), (7, 31, 91_000)),
    ((1, 1, 88_000), (25, 6, 86_000)),
    ((30, 3, 80_000), (30, 8, 87_000)),
]

if __name__ == "__main__":
    for own, other in CASES:
        points, reference = front(*own), front(*other)
        values = [
            moocore.hypervolume(points, ref=[3100, 95_000]),
            moocore.epsilon_additive(points, ref=reference),
            moocore.igd_plus(points, ref=reference),
        ]
        print(f"({own}, {other}, {[float(value) for value in values]}),")
