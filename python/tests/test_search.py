"""Searches, and how they behave in a Python program."""

import json
import os
import signal
import subprocess
import sys
import threading

import joblib
import pytest

import pfsp

# A search with this limit ends only if something stops it.
FOREVER = 1e6


def command(*words):
    done = subprocess.run([sys.executable, "-m", "pfsp", *words], capture_output=True, check=False)
    return done.returncode, done.stdout


@pytest.mark.parametrize("algorithm", ["auto", "tabu"])
def test_python_and_the_command_give_the_same_front(algorithm):
    flags = f"--iterations 40 --seed 7 --threads 2 --algorithm {algorithm} --first 3,1"
    printed = json.loads(command("solve", "ta041", "--format", "json", *flags.split())[1])
    times = pfsp.read("ta041").times
    result = pfsp.solve(times, iterations=40, seed=7, threads=2, algorithm=algorithm, first=[2, 0])
    expected = [(it["makespan"], it["flowtime"], it["order"]) for it in printed["front"]]
    assert [(it.makespan, it.flowtime, [j + 1 for j in it.order]) for it in result] == expected


def test_the_command_keeps_its_exit_statuses():
    statuses = [command(*words)[0] for words in [["--version"], ["solve", "ta121"], ["solve"]]]
    assert statuses == [0, 1, 2]


def test_other_threads_run_during_a_search_and_a_callback_can_stop_it():
    seen, done = [], threading.Event()

    def callback(so_far):
        seen.append((threading.current_thread(), so_far.stopped_by))
        return done.is_set()

    threading.Timer(0.3, done.set).start()
    result = pfsp.solve("ta051", time_limit=FOREVER, threads=1, callback=callback)
    assert result.stopped_by == "cancelled"
    assert set(seen) == {(threading.main_thread(), state) for state in ["running", "cancelled"]}


def test_an_exception_in_a_callback_comes_through():
    with pytest.raises(ZeroDivisionError):
        pfsp.solve("ta051", time_limit=FOREVER, callback=lambda so_far: 1 / 0)
    assert pfsp.solve("ta051", iterations=300, callback=len).stopped_by == "iterations"


@pytest.mark.skipif(os.name != "posix", reason="it sends a POSIX signal")
def test_ctrl_c_keeps_the_front_so_far():
    """The signal comes from a Python thread, which also shows that the GIL is released."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        pfsp.solve("ta051", time_limit=FOREVER)
    signal.signal(signal.SIGINT, before)
    assert caught.value.result.stopped_by == "cancelled"
    assert caught.value.result[0].makespan < pfsp.evaluate("ta051").makespan


def test_progress_goes_to_standard_error(capsys):
    result = pfsp.solve("ta001", iterations=5, progress=True)
    out, err = capsys.readouterr()
    assert out == "" and f"makespan {result[0].makespan}" in err


def test_every_kind_of_warm_start_is_kept(tmp_path):
    times, names = pfsp.read("ta011").times, [f"Order {job}" for job in range(20)]
    line = pfsp.Instance(times, job_names=names)
    best = pfsp.solve(line, iterations=100)
    best.save(tmp_path / "best.json")
    orders = [solution.order for solution in best]
    starts = [best, tmp_path / "best.json", best.front, best[0], orders, orders[0]]
    for start in [*starts, best[0].job_names]:
        assert pfsp.solve(line, iterations=0, warm_start=start)[0].makespan == best[0].makespan

    today = pfsp.Instance(times[:0:-1], job_names=names[:0:-1])
    again = pfsp.solve(today, iterations=0, warm_start=best, first=["Order 5"])
    assert 'removed: "Order 0"' in again.changes and again[0].job_names[0] == "Order 5"
    with pytest.raises(ValueError, match="another instance"):
        pfsp.solve("ta012", warm_start=best)


@pytest.mark.parametrize(
    ("settings", "error"),
    [
        *(({"time_limit": it}, ValueError) for it in [-1, float("nan"), float("inf"), 10**400]),
        ({"time_limit": "1"}, TypeError),
        ({"iterations": 1.5}, TypeError),
        ({"seed": -1}, ValueError),
        ({"seed": 2**64}, ValueError),
        ({"threads": 0}, ValueError),
        ({"threads": 10**6}, ValueError),
        ({"algorithm": "magic"}, ValueError),
        ({"starts": 3}, ValueError),
        ({"objectives": ("makespan", "makespan")}, ValueError),
        ({"objectives": 2}, TypeError),
        ({"first": [0, 0]}, ValueError),
        ({"first": [20]}, ValueError),
        ({"first": "A"}, TypeError),
        ({"warm_start": [[0, 99]]}, ValueError),
        ({"warm_start": 3}, TypeError),
        ({"callback": 3}, TypeError),
    ],
)
def test_bad_settings_are_refused(settings, error):
    with pytest.raises(error):
        pfsp.solve("ta001", **settings)


def test_instances_and_results_cross_to_other_processes():
    line = pfsp.Instance(pfsp.read("ta001").times / 4, due_dates=[100.5] * 20)
    settings = {"iterations": 9, "threads": 1, "objectives": "makespan,tardiness"}
    jobs = (joblib.delayed(pfsp.solve)(line, seed=seed, **settings) for seed in range(2))
    for seed, result in enumerate(joblib.Parallel(n_jobs=2)(jobs)):
        here = pfsp.solve(line, seed=seed, **settings)
        assert (result.front, result.instance) == (here.front, here.instance)
        assert list(result.knee.schedule()) == list(here.knee.schedule())
