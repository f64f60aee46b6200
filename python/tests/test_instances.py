"""Instances from lists, arrays, frames and files."""

import io
import pathlib
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import pfsp

TIMES = [[5, 7], [2, 9], [8, 4]]
JOBS, MACHINES = ["A", "B", "C"], ["Saw", "Paint"]
EXAMPLES = pathlib.Path(__file__).parents[2] / "examples"


def frame():
    return pd.DataFrame(TIMES, index=JOBS, columns=MACHINES)


@pytest.mark.parametrize(
    "times",
    [
        TIMES,
        tuple(map(tuple, TIMES)),
        *(np.array(TIMES, dtype=kind) for kind in ["u1", "i8", ">i4", "f2", "g", "O"]),
        np.asfortranarray(TIMES),
        np.repeat(TIMES[::-1], 2, axis=1)[::-1, ::2],
        pd.DataFrame(TIMES),
        pd.DataFrame(TIMES).astype({0: "Int64", 1: "float32"}),
    ],
)
def test_any_layout_and_number_type_gives_the_same_instance(times):
    assert pfsp.Instance(times) == pfsp.Instance(TIMES)
    assert pfsp.evaluate(times).makespan == 25


def test_values_come_back_as_the_kind_that_went_in():
    tenths = np.array(TIMES) / 10
    for times in [tenths, tenths.astype("f4"), [[Decimal(n) / 10 for n in row] for row in TIMES]]:
        assert pfsp.evaluate(times).makespan == 2.5
        assert (pfsp.Instance(times).times == tenths).all()
    kinds = [type(pfsp.evaluate(np.array(TIMES, dtype=kind)).makespan) for kind in "if"]
    assert kinds == [int, float]
    assert pfsp.evaluate(np.array(TIMES) / 60).makespan == pytest.approx(25 / 60, rel=1e-3)

    for unit, one in [("m", timedelta(minutes=1)), ("ms", timedelta(milliseconds=1))]:
        array = np.array(TIMES, dtype=f"timedelta64[{unit}]")
        for times in [array, array.astype(object), pd.DataFrame(array.astype("m8[ns]"))]:
            result = pfsp.solve(pfsp.Instance(times, release_dates=[0, 0, 0]))
            assert result[0].makespan == result.points[0, 0] == 22 * one
            assert result[0].schedule()[0].end == 2 * one


def test_every_feature_equals_that_of_the_file():
    line = pfsp.read(EXAMPLES / "line.json")
    keys = "release_dates due_dates weights machine_ready families setup_times initial_setups"
    keys += " job_setups job_names machine_names family_names name"
    assert line.setup_times is not None and line.due_dates is not None
    assert pfsp.Instance(line.times, **{key: getattr(line, key) for key in keys.split()}) == line


def test_labels_become_names_and_labelled_parts_are_matched_by_them():
    colours = pd.DataFrame(
        [[0, 3, 9], [1, 0, 9], [9, 9, 0]], ["red", "tan", "x"], ["red", "tan", "x"]
    )
    line = pfsp.Instance(
        frame(),
        due_dates=pd.Series({"C": 30, "A": 10}),
        weights={"C": 4},
        machine_ready={"Paint": 6},
        families=pd.Series({"B": "red", "A": "tan", "C": "tan"}),
        setup_times={"Paint": colours},
        job_setups=frame().iloc[::-1, ::-1],
    )
    assert (line.job_names, line.machine_names) == (JOBS, MACHINES)
    assert (line.due_dates, list(line.weights)) == ([10, None, 30], [1, 1, 4])
    assert (list(line.machine_ready), line.family_names) == ([0, 6], ["tan", "red"])
    assert line.setup_times.tolist() == [[[0, 0], [0, 0]], [[0, 1], [3, 0]]]
    assert line.job_setups.tolist() == TIMES
    shared = pfsp.Instance(TIMES, families=[0, 1, 0], setup_times=[[0, 1], [2, 0]])
    assert shared.setup_times.tolist() == [[[0, 1], [2, 0]]] * 2


def test_dates_become_working_time():
    week = {"start": datetime(2027, 1, 8, 9), "hours": "Mon-Fri 8-16", "closed": date(2027, 1, 11)}
    spellings = [
        [date(2027, 1, 8), None, "12 Jan"],
        pd.to_datetime(pd.Series(["2027-01-08", None, "2027-01-12"])),
    ]
    for due in spellings:
        line = pfsp.Instance(TIMES, due_dates=due, unit="hours", **week)
        assert line.due_dates == [7, None, 15]
        assert pfsp.evaluate(line).schedule()[1].end_at == datetime(2027, 1, 12, 13)
    hours = np.array(TIMES, dtype="m8[h]")
    assert pfsp.Instance(hours, due_dates=due, **week).due_dates[0] == timedelta(hours=7)


@pytest.mark.parametrize(
    ("times", "parts", "error", "words"),
    [
        ([[1, np.nan]], {}, ValueError, r"times\[0, 1\]: it is NaN"),
        ([[1, None]], {}, ValueError, "NaN, or missing"),
        (np.ma.masked_equal(TIMES, 9), {}, ValueError, r"times\[1, 1\]"),
        ([[1, -2]], {}, ValueError, "negative"),
        ([[1, 2], [3]], {}, ValueError, "ragged"),
        ([[2**32]], {}, ValueError, "above 4294967295"),
        ([[np.inf]], {}, ValueError, "too large"),
        ([[3e-10, 1e-9 / 3]], {}, ValueError, "times: they are too small"),
        ([[1 / 3], [2 / 3]], {"job_setups": [[1e9], [0]]}, ValueError, "too small"),
        ([[10**400]], {}, ValueError, "too large"),
        (np.ones((5001, 1)), {}, ValueError, "1 to 5000 jobs"),
        ([], {}, ValueError, "a row for each job"),
        ([[]], {}, ValueError, "machines"),
        ([[1, "2"]], {}, TypeError, "'2', which is neither"),
        ([[True]], {}, TypeError, "bool"),
        ([[1j]], {}, TypeError, "complex"),
        (None, {}, TypeError, "NoneType"),
        (frame().reset_index(), {}, TypeError, "'A'"),
        (frame().rename({"B": "A"}), {}, ValueError, "'A' more than once"),
        ([[1, timedelta(1)]], {}, TypeError, "use one kind"),
        (TIMES, {"due_dates": [timedelta(1)] * 3}, TypeError, "due_dates has timedeltas"),
        (TIMES, {"due_dates": [1, 2]}, ValueError, r"due_dates: it has the shape \[2\]"),
        (TIMES, {"due_dates": [[1], [2], [3]]}, ValueError, "dimensions"),
        (TIMES, {"due_dates": ["2027-01-08"] * 3}, ValueError, "need a start"),
        (TIMES, {"release_dates": [0, -1, 0]}, ValueError, r"release_dates\[1\]"),
        (TIMES, {"weights": [1, 0.5, 1]}, ValueError, "not a weight"),
        (frame(), {"weights": {"D": 1}}, ValueError, "'D', which is not one of"),
        (TIMES, {"families": [0, -1, 0]}, ValueError, "families must be from 0"),
        (TIMES, {"families": [0, 2**62, 0]}, ValueError, "famil"),
        (TIMES, {"families": [0, 2, 0], "setup_times": np.eye(2)}, ValueError, "family 2"),
        (TIMES, {"families": list("aba"), "setup_times": np.eye(2)}, ValueError, "family_names"),
        (TIMES, {"setup_times": np.ones((2, 3, 2))}, ValueError, "shape"),
        (TIMES, {"job_names": ["A"]}, ValueError, "job_names"),
        (TIMES, {"objectives": "makespan,tardiness"}, ValueError, "needs due dates"),
        (TIMES, {"start": "2027-01-08"}, ValueError, "unit"),
        (TIMES, {"start": datetime.now(timezone.utc)}, ValueError, "time zone"),
        (TIMES, {"hours": "8-16"}, ValueError, "need a start"),
    ],
)
def test_bad_input_names_its_cause(times, parts, error, words):
    with pytest.raises(error, match=words):
        pfsp.Instance(times, **parts)


def test_read_takes_what_the_command_takes(tmp_path):
    assert pfsp.evaluate("ta001").flowtime == 18_286
    plan = pfsp.read(EXAMPLES / "plan.csv", ready={"Cut": timedelta(minutes=20)})
    assert pfsp.evaluate(plan).makespan == timedelta(hours=10, minutes=5)
    assert 'left out: line 1 (above the table); column "Notes"' in plan.summary
    pfsp.template(tmp_path / "plan.xlsx")
    with open(tmp_path / "plan.xlsx", "rb") as file:
        assert pfsp.read(file, start="2027-01-08", strict=True).family_names[0] == "white"
    with pytest.raises(FileExistsError):
        pfsp.template(tmp_path / "plan.xlsx")
    with pytest.raises(FileNotFoundError, match="ta001 to ta120"):
        pfsp.read("ta121")
    with pytest.raises(TypeError, match="'colour'"):
        pfsp.read("ta001", colour="red")


def test_doubts_are_warnings_that_keywords_settle():
    text = 'Job,Setup,"Cut, fine",Sand\nA,5,25,40\nB,10,50,20\n'
    with pytest.warns(pfsp.ReadWarning, match="the keyword ignore=") as caught:
        assert pfsp.read(io.StringIO(text)).machines == 3
    assert caught[0].filename == __file__
    with pytest.raises(ValueError, match="may be a set-up"):
        pfsp.read(io.StringIO(text), strict=True)
    for settled in [{"ignore": "Setup"}, {"machines": ["Cut, fine", "Sand"]}]:
        assert pfsp.read(io.StringIO(text), **settled).times.tolist() == [[25, 40], [50, 20]]
