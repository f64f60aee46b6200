"""Any two objectives, or one alone."""

import pickle
from datetime import timedelta

import pytest

import pfsp

# One machine. The shortest first leaves four jobs late, and no order fewer than two.
TIMES, DUE = [0.25, 1.5, 2.25, 3, 4], [9, 1.5, 3.75, 4, 5]


def shop(length):
    return pfsp.Instance([[length(time)] for time in TIMES], due_dates=[length(due) for due in DUE])


@pytest.mark.parametrize("length", [float, lambda hours: timedelta(hours=hours)])
def test_a_count_is_a_whole_number_whatever_the_times_are(length, tmp_path):
    result = pfsp.solve(shop(length), objectives=("late_jobs", "flowtime"))
    result.save(tmp_path / "result.json")
    for same in (result, pfsp.load(tmp_path / "result.json"), pickle.loads(pickle.dumps(result))):
        assert same.objectives == ("late_jobs", "flowtime")
        assert [solution.late_jobs for solution in same] == [2, 3, 4]
        assert list(same.points[:, 0]) == list(same.to_frame()["late_jobs"]) == [2, 3, 4]
        assert same.lower_bounds["late_jobs"] == 2
        assert same[-1].flowtime == length(24)
    assert result.plot().get_xlabel() == "late jobs"


def test_one_objective_gives_one_plan():
    result = pfsp.solve(shop(float), objectives="max_tardiness", time_limit=1e6)
    assert result.proved
    assert result.points.tolist() == [[5.75]]
    assert result.gaps == {"max_tardiness": 0}
    assert "knee" not in repr(result)


def test_set_up_time_needs_set_ups():
    line = shop(float).replace(families=[0, 1, 0, 1, 0], setup_times=[[0, 2], [1, 0]])
    assert pfsp.solve(line, objectives=["setup_time"])[0].setup_time == 1
    with pytest.raises(ValueError, match="no set-ups"):
        pfsp.solve(shop(float), objectives="setup_time")
