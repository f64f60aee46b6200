"""Prints the cases of pfsp-compare's `tests/fixtures/peers.json`, with other packages' values."""

import json

import moocore
import numpy as np
from numpy.typing import NDArray
from scipy.stats import mannwhitneyu, wilcoxon
from statsmodels.stats.multitest import multipletests

Case = dict[str, object]
RANDOM = np.random.default_rng(14)


def front(size: int, spread: int) -> NDArray[np.int64]:
    """With a small spread, fronts share coordinates, which attainment curves must handle."""
    first, second = (np.sort(RANDOM.choice(spread, size, replace=False)) for _ in range(2))
    return np.column_stack([3000 + first, 90_000 - 40 * second])


def indicators(size: int) -> Case:
    points, reference = front(size, 300), front(9, 300)
    ideal, nadir = np.array([2990, 77_000]), np.array([3200, 88_000])
    own, other = ((part - ideal) / (nadir - ideal) for part in (points, reference))
    values = [
        moocore.hypervolume(own, ref=[1.1, 1.1]),
        moocore.epsilon_additive(own, ref=other),
        moocore.epsilon_mult(own + 1, ref=other + 1),
        moocore.igd_plus(own, ref=other),
    ]
    return {
        "front": points.tolist(),
        "reference": reference.tolist(),
        "bounds": [ideal.tolist(), nadir.tolist()],
        "values": [float(value) for value in values],
    }


def attainment(count: int) -> Case:
    runs = [front(int(RANDOM.integers(1, 7)), 12) for _ in range(count)]
    sets = np.repeat(np.arange(1, count + 1), [len(run) for run in runs])

    def curve(percentile: float) -> list[list[int]]:
        points = moocore.eaf(np.vstack(runs).astype(float), sets, percentiles=[percentile])
        return sorted(points[:, :2].astype(int).tolist())

    return {
        "runs": [run.tolist() for run in runs],
        "levels": [curve(100 * level / count) for level in range(1, count + 1)],
        "median": curve(50),
    }


def signed_ranks(size: int, kind: str) -> Case:
    differences = RANDOM.permutation(size) + 1.0
    if kind != "distinct":
        differences = np.ceil(differences / 3) if kind == "ties" else differences - 1
    differences *= RANDOM.choice([1, 1, -1], size)
    result = wilcoxon(differences)
    values = [float(result.statistic), float(result.pvalue)]
    return {"differences": differences.tolist(), "values": values}


def rank_sum(sizes: tuple[int, int], kind: str) -> Case:
    one, other = RANDOM.normal(0.8, 1, sizes[0]), RANDOM.normal(0, 1, sizes[1])
    one, other = (np.round(sample, 0 if kind == "ties" else 6) for sample in (one, other))
    result = mannwhitneyu(one, other)
    values = [result.statistic, result.pvalue, result.statistic / (sizes[0] * sizes[1])]
    return {"one": one.tolist(), "other": other.tolist(), "values": list(map(float, values))}


def holm(size: int) -> Case:
    p_values = np.round(RANDOM.random(size) ** 3, 3)
    return {"p": p_values.tolist(), "values": multipletests(p_values, method="holm")[1].tolist()}


if __name__ == "__main__":
    sizes, kinds = (2, 5, 10, 13, 14, 50, 51, 90), ("distinct", "ties", "zero")
    samples = ((1, 1), (2, 3), (5, 5), (8, 8), (9, 9), (30, 8), (4, 60), (25, 30))
    cases = {
        "indicators": [indicators(size) for size in (1, 4, 12, 25)],
        "attainment": [attainment(count) for count in (1, 2, 3, 4, 7)],
        "wilcoxon": [signed_ranks(size, kind) for size in sizes for kind in kinds],
        "holm": [holm(size) for size in (1, 4, 12)],
        "rank_sum": [rank_sum(both, kind) for both in samples for kind in kinds[:2]],
    }
    print(json.dumps(cases, separators=(",", ":")).replace("},", "},\n"))
