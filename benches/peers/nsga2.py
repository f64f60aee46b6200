"""Runs pymoo's NSGA-II on the instances of a `pfsp bench` folder, for the same wall time.

Usage: python nsga2.py CAMPAIGN OUTPUT

Writes OUTPUT/NAME.txt for each instance, which `pfsp bench --reference OUTPUT` reads. The peer gets
one process for each thread that pfsp had, and pfsp's own evaluation of its populations. It keeps
every non-dominated point that it evaluates.
"""

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

import pfsp

Integers = NDArray[np.int64]
POPULATION = 100


def non_dominated(points: Integers) -> Integers:
    points = np.unique(points, axis=0)
    best_before = np.minimum.accumulate(points[:, 1])
    front: Integers = points[np.r_[True, points[1:, 1] < best_before[:-1]]]
    return front


class FlowShop(Problem):  # type: ignore[misc]  # pymoo has no types.
    def __init__(self, times: Integers) -> None:
        super().__init__(n_var=len(times), n_obj=2, xl=0, xu=len(times) - 1, vtype=int)
        self.instance = pfsp.Instance(times)
        self.front: Integers = np.empty((0, 2), dtype=np.int64)

    def _evaluate(self, orders: Integers, out: dict[str, Any], *_: object, **__: object) -> None:
        out["F"] = pfsp.evaluate(self.instance, orders)
        self.front = non_dominated(np.vstack([self.front, out["F"]]))


def search(times: Integers, seconds: float, seed: int) -> Integers:
    problem = FlowShop(times)
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(),
        eliminate_duplicates=True,
    )
    minimize(problem, algorithm, TimeBasedTermination(seconds), seed=seed)
    return problem.front


def main(campaign: Path, output: Path) -> None:
    paths = sorted(campaign.glob("*.run1.json"))
    if not paths:
        sys.exit(f"{campaign} has no runs of pfsp bench")
    output.mkdir(parents=True, exist_ok=True)
    for path in paths:
        result = json.loads(path.read_text(encoding="utf-8"))
        instance, run, point = result["instance"], result["run"], result["front"][0]
        times = np.array(instance["times"], dtype=np.int64)
        values = pfsp.evaluate(times, np.array([point["order"]]) - 1)[0].tolist()
        if values != [point["makespan"], point["flowtime"]]:
            sys.exit(f"{path}: the peer needs a plain shop with whole times.")
        with ProcessPoolExecutor(run["threads"]) as pool:
            seeds = range(run["threads"])
            searches = [pool.submit(search, times, run["seconds"], seed) for seed in seeds]
            front = non_dominated(np.vstack([one.result() for one in searches]))
        np.savetxt(output / path.name.replace(".run1.json", ".txt"), front, fmt="%d")
        print(f"{instance['name']}: {len(front)} points in {run['seconds']:.1f} s", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
