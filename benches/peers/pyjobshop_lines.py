"""pfsp beside PyJobShop on lines with set-ups and due dates, at equal time and threads.

PyJobShop, with OR-Tools, minimises one objective at a time, so it gets the whole time for each of
the two, while pfsp gets it once for the whole front. Building a model is not counted.

    pip install . -r benches/peers/requirements-pyjobshop.txt
    python benches/peers/pyjobshop_lines.py --seconds 10 --threads 2
"""

import argparse
import itertools
import sys

import numpy as np
from pyjobshop import Model, SolveStatus

import pfsp

OBJECTIVES = ("makespan", "tardiness")
WEIGHTS = {"makespan": "weight_makespan", "tardiness": "weight_total_tardiness"}
FAMILIES = 5


def line(jobs: int, machines: int) -> pfsp.Instance:
    """Times of 1 to 99, changeovers of 5 to 49, and due dates over most of the plan."""
    random = np.random.default_rng([jobs, machines])
    changeovers = random.integers(5, 50, (machines, FAMILIES, FAMILIES))
    changeovers[:, range(FAMILIES), range(FAMILIES)] = 0
    return pfsp.Instance(
        random.integers(1, 100, (jobs, machines)),
        families=random.integers(0, FAMILIES, jobs),
        setup_times=changeovers,
        due_dates=random.integers(50 * machines, 50 * (jobs + machines), jobs),
        objectives=OBJECTIVES,
    )


def model_of(instance: pfsp.Instance) -> Model:
    """The same shop: every machine takes the jobs in one order."""
    model, times, due_dates = Model(), instance.times, instance.due_dates
    families, changeovers = instance.families, instance.setup_times
    assert due_dates is not None and families is not None and changeovers is not None
    jobs = [model.add_job(due_date=due) for due in due_dates if isinstance(due, int)]
    machines = [model.add_machine() for _ in range(instance.machines)]
    tasks = [[model.add_task(job) for job in jobs] for _ in machines]
    for k, machine in enumerate(machines):
        for j, task in enumerate(tasks[k]):
            model.add_mode(task, machine, int(times[j, k]))
        for i, j in itertools.permutations(range(len(jobs)), 2):
            setup = int(changeovers[k, families[i], families[j]])
            model.add_setup_time(machine, tasks[k][i], tasks[k][j], setup)
    for k in range(1, len(machines)):
        model.add_same_sequence(machines[k - 1], machines[k], tasks[k - 1], tasks[k])
        for before, after in zip(tasks[k - 1], tasks[k], strict=True):
            model.add_end_before_start(before, after)
    return model


def peer(
    instance: pfsp.Instance, objective: str, seconds: float, threads: int
) -> tuple[int | None, bool]:
    """PyJobShop's value, if it finds a plan, and whether it is proved optimal."""
    model = model_of(instance)
    model.set_objective(**{WEIGHTS[objective]: 1})
    result = model.solve(time_limit=seconds, num_workers=threads, display=False)
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None, False
    return round(result.objective), result.status == SolveStatus.OPTIMAL


def check_optimum(threads: int) -> None:
    """Both solvers prove a small line's optima, so they must agree."""
    small = line(7, 3)
    front = pfsp.solve(small, time_limit=60, threads=threads)
    ours = [(int(best), front.proved) for best in front.points.min(axis=0)]
    theirs = [peer(small, objective, 120, threads) for objective in OBJECTIVES]
    if ours != theirs or not front.proved:
        sys.exit(f"7x3: the optima differ or are not proved: pfsp {ours}, PyJobShop {theirs}")
    print(f"7x3: both prove the makespan {ours[0][0]} and the tardiness {ours[1][0]}.\n")


def main() -> None:
    parser = argparse.ArgumentParser(description="pfsp beside PyJobShop")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--sizes", nargs="*", default=["10x5", "20x5", "50x10", "100x10"])
    args = parser.parse_args()
    check_optimum(args.threads)
    print("| Line | Points | Makespan: pfsp | PyJobShop | Tardiness: pfsp | PyJobShop |")
    print("|---|--:|--:|--:|--:|--:|")
    for size in args.sizes:
        instance = line(*map(int, size.split("x")))
        front = pfsp.solve(instance, time_limit=args.seconds, threads=args.threads)
        cells = [size, str(len(front))]
        for objective, best in zip(OBJECTIVES, front.points.min(axis=0), strict=True):
            value, is_proved = peer(instance, objective, args.seconds, args.threads)
            theirs = "no plan" if value is None else f"{value}{' (proved)' * is_proved}"
            cells += [f"{best}{' (proved)' * front.proved}", theirs]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
