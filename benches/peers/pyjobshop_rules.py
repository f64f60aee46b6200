"""pfsp beside PyJobShop on shops with stations, blocking and downtime, at equal time and threads.

Both let jobs overtake. PyJobShop has all of the time for the makespan, and pfsp has it for the whole
front. Building a model is not counted.

    pip install . -r benches/peers/requirements-pyjobshop.txt
    python benches/peers/pyjobshop_rules.py --seconds 10 --threads 2
"""

import argparse
import itertools
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from pyjobshop import Model, SolveStatus

import pfsp

RULES = ("stations", "blocking", "downtime")
Shop = dict[str, Any]


def shop_with(rule: str, jobs: int, machines: int) -> Shop:
    """In the keys of pfsp's JSON. Times are 1 to 99."""
    random = np.random.default_rng([jobs, machines])
    shop: Shop = {"jobs": jobs, "times": random.integers(1, 100, (jobs, machines)).tolist()}
    if rule == "stations":
        shop["stations"] = [3] * machines
    elif rule == "blocking":
        shop["buffers"] = [0] * machines
    else:
        periods = np.arange(0, 100 * (jobs + machines), 600)
        starts = periods + random.integers(0, 500, (machines, len(periods)))
        shop["downtime"] = np.stack([starts, starts + 60], axis=-1).tolist()
    return shop


def model_of(shop: Shop) -> Model:
    model, blocks, count = Model(), "buffers" in shop, len(shop["times"][0])
    windows = [[tuple(it) for it in own] for own in shop.get("downtime", [[]] * count)]
    sizes = zip(shop.get("stations", [1] * count), windows, strict=True)
    machines = [[model.add_machine(breaks=own) for _ in range(size)] for size, own in sizes]
    for times in shop["times"]:
        job = model.add_job()
        pauses = "downtime" in shop
        tasks = [model.add_task(job, allow_idle=blocks, allow_breaks=pauses) for _ in times]
        for task, time, stations in zip(tasks, times, machines, strict=True):
            for station in stations:
                model.add_mode(task, station, time)
        for before, after in itertools.pairwise(tasks):
            (model.add_end_at_start if blocks else model.add_end_before_start)(before, after)
    return model


def makespans(shop: Shop, seconds: float, threads: int) -> tuple[int, int | None]:
    """pfsp's least, and PyJobShop's if it finds a plan."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shop.json")
        path.write_text(json.dumps(shop | {"overtaking": "buffers" not in shop}))
        front = pfsp.solve(path, time_limit=seconds, threads=threads)
    result = model_of(shop).solve(time_limit=seconds, num_workers=threads, display=False)
    has_plan = result.status in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE)
    return int(front.points[0, 0]), round(result.objective) if has_plan else None


def main() -> None:
    parser = argparse.ArgumentParser(description="pfsp beside PyJobShop, with rules")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--sizes", nargs="*", default=["20x5", "50x10"])
    args = parser.parse_args()
    # On two machines without stations, reordering gains nothing, so the two models must agree.
    for rule in RULES[1:]:
        ours, theirs = makespans(shop_with(rule, 7, 2), args.seconds, args.threads)
        if ours != theirs:
            sys.exit(f"7x2 with {rule}: the optima differ: pfsp {ours}, PyJobShop {theirs}")
    print("| Rule | Jobs x machines | pfsp | PyJobShop |\n|---|---|--:|--:|")
    for rule, size in itertools.product(RULES, args.sizes):
        shop = shop_with(rule, *map(int, size.split("x")))
        ours, theirs = makespans(shop, args.seconds, args.threads)
        print(f"| {rule} | {size} | {ours} | {theirs or 'no plan'} |", flush=True)


if __name__ == "__main__":
    main()
