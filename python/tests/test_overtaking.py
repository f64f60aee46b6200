"""Jobs that overtake, and stations that differ."""

import pickle

import matplotlib.figure
import numpy as np
import pandas as pd
import pytest

import pfsp

DRYING = pfsp.Instance([[10, 10], [10, 10]], lags=[[100, 0], [0, 0]], overtaking=True)
QUICK = {"iterations": 20, "threads": 1}


def starts(solution):
    return {(own.job, own.machine): (own.start, own.sequence) for own in solution.schedule()}


def test_a_job_overtakes_and_the_plan_is_kept_everywhere(tmp_path):
    result = pfsp.solve(DRYING, **QUICK)
    expected = {(0, 0): (0, 0), (1, 0): (10, 1), (1, 1): (20, 0), (0, 1): (110, 1)}
    assert (result[0].order, result[0].sections) == ((0, 1), ((0, (0, 1)), (1, (1, 0))))
    for name in ["plan.json", "plan.csv"]:
        result.save(tmp_path / name)
        assert starts(pfsp.load(tmp_path / name, DRYING)[0]) == expected
    assert starts(pickle.loads(pickle.dumps(result[0]))) == expected
    assert result[0].schedule().to_frame()["sequence"].tolist() == [0, 1, 1, 0]
    assert result[0].schedule().plot(matplotlib.figure.Figure().subplots()).get_xlim() == (0, 120)


def test_it_is_a_keyword_of_solve_and_of_replace():
    plain = DRYING.replace(overtaking=None)
    assert pfsp.solve(plain, **QUICK)[0].makespan == 130
    assert pfsp.solve(plain, overtaking=True, **QUICK)[0].makespan == 120
    with pytest.raises(TypeError, match="True or False"):
        plain.replace(overtaking="no")


def test_a_warm_start_takes_the_sections():
    result = pfsp.solve(DRYING, **QUICK)
    for start in [result, result[0], list(result)]:
        assert pfsp.solve(DRYING, warm_start=start, iterations=0)[0].makespan == 120


def test_stations_differ_by_cells_by_tables_or_by_speeds():
    names = {"machine_names": ["Laser", "Pack"], "job_names": ["A", "B"]}
    cells = pfsp.Instance([[[60, None], 5], [[60, 30], 5]], **names)
    assert (cells.stations, cells.station_times) == ([2, 1], {"Laser": [[60, None], [60, 30]]})
    frame = pd.DataFrame([[60, 30], [60, np.nan]], index=["B", "A"])
    for table in [frame, cells.station_times["Laser"]]:
        assert pfsp.Instance([[1, 5], [1, 5]], station_times={"Laser": table}, **names) == cells
    quicker = pfsp.Instance([[60, 5], [60, 5]], stations=[2, 1], speed={"Laser/2": 2}, **names)
    assert quicker.station_times == {"Laser": [[60, 30], [60, 30]]}
    assert cells.replace(name="") == cells


def test_one_station_is_down():
    shop = pfsp.Instance([[60]] * 3, stations=3, downtime=[[(0, 500, 1), (600, 700)]])
    assert shop.downtime == [[(600, 700), (0, 500, 1)]]
    assert pfsp.evaluate(shop.replace(name="again")).makespan == 120


def test_bad_stations_are_refused():
    with pytest.raises(ValueError, match="no station"):
        pfsp.Instance([[[None, None]], [[1, 2]]])
    with pytest.raises(ValueError, match="has 2 stations, so none with the number 2"):
        pfsp.Instance([[1]], stations=2, downtime=[(0, 5, 2)])
    with pytest.raises(ValueError, match="above 0"):
        pfsp.Instance([[1]], stations=2, speed={"1/2": 0})
    with pytest.raises(ValueError, match="station_times"):
        pfsp.Instance([[[1, 2]]]).replace(times=[[3]])
