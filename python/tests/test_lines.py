"""Rules, what-ifs, planning again, and what shows a plan."""

import io
import pickle
import subprocess
import sys
from datetime import date, datetime, timedelta

import matplotlib.figure
import numpy as np
import pandas as pd
import polars as pl
import pytest

import pfsp

SHEET = """Order,Colour,Cut (min),Weld (min),Paint (min),Due,Customer
Tourer,white,25,70,40,2027-01-08 12:00,Ash
Racer,red,50,35,75,2027-01-08,Birch
Cargo,white,65,,50,2027-01-11,$Cedar$
City,red,30,45,20,2027-01-08 10:30,Ash
"""
WEEK = {"start": "2027-01-08 08:00", "hours": "Mon-Fri 08:00-16:00"}
ROWS = pd.read_csv(io.StringIO(SHEET), index_col="Order")
TIMES = ROWS.filter(like="(min)").rename(columns=lambda heading: heading.split()[0])


def bikes(**more):
    parts = {"due_dates": ROWS["Due"], "families": ROWS["Colour"], "job_notes": ROWS[["Customer"]]}
    changeovers = {"Paint": {"white": {"red": 15}, "red": {"white": 40}}}
    return pfsp.Instance(
        TIMES, skip="empty", setup_times=changeovers, unit="minutes", **parts | WEEK | more
    )


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"stations": {"Paint": 2}}, {"stations": "Paint=2"}),
        ({"buffers": 0}, {"buffers": 0}),
        ({"max_waits": {"Paint": 5}}, {"max_wait": {"Paint": timedelta(minutes=5), "Cut": None}}),
        ({"lags": {"Weld": 30}}, {"lag": {"Weld": 30}}),
        ({"downtime": {"Weld": (60, 90)}}, {"down": {"Weld": (60, 90)}}),
        (
            {"downtime": {"Cut": [(datetime(2027, 1, 8, 9), date(2027, 1, 8))]}},
            {"down": {"Cut": [(datetime(2027, 1, 8, 9), date(2027, 1, 8))]}},
        ),
        (
            {"hours": [WEEK["hours"], {"Paint": "Mon-Fri 8-12"}]},
            WEEK | {"hours": [WEEK["hours"], "Paint=Mon-Fri 8-12"]},
        ),
    ],
)
def test_each_rule_is_the_commands(keywords, flags):
    line = bikes(**keywords)
    if "hours" in flags:
        plain = pfsp.Instance(TIMES, skip="empty", unit="minutes")
        assert line.downtime[2][0] == pfsp.read(plain, **flags).downtime[2][0] == (240, 480)
    else:
        assert line == pfsp.read(bikes(), **flags)
    assert line == bikes().replace(**keywords) == line.replace() != bikes()
    assert line.replace(**{key: WEEK.get(key) for key in keywords}) == bikes()


@pytest.mark.parametrize("frame", [ROWS, ROWS.reset_index(), pl.read_csv(io.StringIO(SHEET))])
def test_a_frame_is_read_as_its_sheet_is(frame):
    said = {"skip": "empty", "family": "Colour", **WEEK}
    line, sheet = pfsp.read(frame, **said), pfsp.read(io.StringIO(SHEET), **said)
    assert line.replace(name="") == sheet.replace(name="")
    assert pfsp.read(pd.DataFrame({"Cut": [1, 2]})).times.tolist() == [[1], [2]]
    durations = pfsp.read(pd.DataFrame({"Cut": pd.to_timedelta(["90min", "26h"])}))
    assert pfsp.evaluate(durations).makespan == timedelta(hours=27.5)


def test_other_parts_follow_their_labels_and_dates_keep_their_dates():
    times = pd.concat([TIMES.iloc[:0:-1], TIMES.iloc[:1].rename({"Tourer": "Trike"})])
    colours = {"City": "red", "Cargo": "white", "Racer": "red", "Trike": "white"}
    line = bikes(release_dates={"Cargo": "2027-01-11 09:00"}).replace(times=times, families=colours)
    assert line.due_dates == [150, 960, 480, None]
    assert line.job_notes == {"Customer": ["Ash", "$Cedar$", "Birch", ""]}
    assert line.setup_times.tolist() == bikes().setup_times.tolist()
    longer = line.replace(hours="Mon-Fri 08:00-18:00")
    assert (longer.due_dates, longer.release_dates[1]) == ([150, 1200, 600, None], 660)
    assert line.replace(job_names=list("abcd")).due_dates == line.due_dates
    with pytest.raises(TypeError, match="colour"):
        line.replace(colour="red")
    with pytest.raises(TypeError, match="due="):
        pfsp.solve(line, due="Due")


def test_planning_again_keeps_the_past_and_says_what_changed(tmp_path):
    line = bikes(objectives="makespan,tardiness")
    friday = pfsp.solve(line)
    handed_out = friday[-1]
    friday.save(tmp_path / "friday.json", point=handed_out)
    assert pfsp.load(tmp_path / "friday.json").chosen == handed_out
    said = {"at": datetime(2027, 1, 8, 9), "down": {"Paint": ("09:00", "12:00")}}
    plans = [pfsp.solve(line, replan=it, **said) for it in [handed_out, tmp_path / "friday.json"]]
    plans.append(pfsp.solve(pickle.loads(pickle.dumps(plans[0].instance))))
    plans.append(pfsp.solve(line, replan=friday, followed=len(friday) - 1, **said))
    assert all((it.front, it.changes) == (plans[0].front, plans[0].changes) for it in plans)
    noon = plans[0]
    begun = {it[1:4] for it in handed_out.schedule() if it.start < 60}
    assert begun <= {it[1:4] for it in noon.knee.schedule()} and noon.instance.now == 60
    assert any(change.startswith('now late: "City"') for change in noon.changes)
    assert "now late" in noon.report()
    later = pfsp.solve(noon.instance, replan=noon, at="2027-01-08 13:00", done=["City"])
    assert "City" not in later.knee.job_names and later.instance.downtime == noon.instance.downtime
    with pytest.warns(pfsp.ReadWarning, match="replan="):
        pfsp.solve(pfsp.Instance(TIMES, skip="empty"), warm_start=friday)


def test_a_workbooks_settings_hold(tmp_path):
    (tmp_path / "settings.json").write_text('{"iterations": 3, "seed": 7, "point": "makespan"}')
    result = pfsp.solve("ta051", settings=tmp_path / "settings.json")
    assert (result.iterations, result.run["seed"], result.chosen) == (3, 7, result[0])


def test_a_table_by_job_has_due_dates_and_lateness():
    plan = pfsp.evaluate(bikes(lags={"Paint": 10}))
    table = plan.schedule().to_frame(by="job").set_index("job")
    assert table["lateness"].tolist() == [0, 0, 0, 210] and plan.tardiness == 210
    city = table.loc["City", ["family", "end_at", "due_at", "Customer"]].tolist()
    assert city == ["red", datetime(2027, 1, 8, 14), datetime(2027, 1, 8, 10, 30), "Ash"]


def test_charts_have_a_bar_for_each_operation_the_knee_and_the_units():
    line = bikes(stations={"Paint": 2}, downtime={"Cut": (5, 9)}, job_names=["$a_$", *"bcd"])
    result, figure = pfsp.solve(line), matplotlib.figure.Figure()
    front, gantt = figure.subplots(2)
    schedule = result.knee.schedule()
    bars = schedule.plot(gantt).containers[0]
    assert [(it.get_x(), it.get_width()) for it in bars] == [
        (it.start, it.end - it.start) for it in schedule
    ]
    assert [it.get_text() for it in gantt.get_yticklabels()] == [
        "Cut",
        "Weld",
        "Paint 1",
        "Paint 2",
    ]
    knee = result.plot(front).collections[0].get_offsets().tolist()
    assert knee == [[result.knee.makespan, result.knee.flowtime]]
    assert front.get_xlabel() == "makespan (minutes)"
    figure.savefig(io.BytesIO())
    assert "<th>hypervolume</th>" in pfsp.compare({"<b>": result})._repr_html_()
    assert "<b>" not in pfsp.compare({"<b>": result})._repr_html_()


def test_a_result_says_when_due_dates_play_no_part():
    assert (
        'note: due dates are not used in a search, unless you add the keyword objectives="'
        in repr(pfsp.solve(bikes()))
    )
    assert pfsp.solve(bikes(), objectives="makespan,tardiness").notes == ()


def test_times_of_night_shifts_and_of_work_without_length():
    night = {
        "start": "2027-01-07 22:00",
        "hours": "Mon-Fri 22:00-06:00",
        "ready": {"Paint": "01:00"},
    }
    line = pfsp.read(io.StringIO("Job,Cut,Paint\nA,0:30,0:45\nB,0:20,1:00\n"), **night)
    assert pfsp.evaluate(line).schedule()[1].start_at == datetime(2027, 1, 8, 1)
    line = pfsp.Instance([[0, 30]], release_dates=["2027-01-11 08:00"], unit="minutes", **WEEK)
    assert pfsp.evaluate(line).schedule()[0].start_at == datetime(2027, 1, 11, 8)


@pytest.mark.parametrize("algorithm", ["auto", "tabu"])
def test_a_search_can_stop_when_it_gains_nothing(algorithm):
    limits = {"stall_limit": np.timedelta64(20, "ms"), "time_limit": np.timedelta64(1, "D")}
    assert pfsp.solve("ta031", algorithm=algorithm, **limits).stopped_by == "stall_limit"


def test_python_exits_cleanly_while_a_daemon_thread_is_in_a_callback():
    script = """
import threading, pfsp
inside = threading.Event()
def busy(_):
    inside.set()
    while True: sum(range(999))
threading.Thread(target=lambda: pfsp.solve("ta051", time_limit=99, callback=busy), daemon=True).start()
inside.wait()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_shop_that_was_planned_again_can_be_planned_again():
    noon = pfsp.solve(bikes(), replan=pfsp.solve(bikes()).knee, at="2027-01-08 09:00")
    again = [pfsp.read(it, replan=noon, at="2027-01-08 10:00") for it in (bikes(), noon.instance)]
    assert again[0] == again[1]


def test_the_gantt_chart_has_set_ups_across_downtime_and_lags():
    line = {"initial_setups": [[10], [0]], "downtime": [[(5, 25)], []], "lags": [0, 50]}
    axes = matplotlib.figure.Figure().subplots()
    pfsp.solve(pfsp.Instance([[10, 20]], **line))[0].schedule().plot(axes)
    spans = {
        bars.get_label(): [(bar.get_x(), bar.get_x() + bar.get_width()) for bar in bars]
        for bars in axes.containers
    }
    assert spans["set-up"] == [(0, 30)] and spans["down"] == [(5, 25)]
    assert spans["lag"] == [(60, 110)] and axes.get_xlim() == (0, 110)


def test_a_rush_order_passes_the_jobs_that_wait_and_the_floor_has_its_word():
    names = {"job_names": ["A", "B", "C"], "machine_names": ["Cut", "Weld"]}
    first = pfsp.solve(pfsp.Instance([[10, 240]] * 3, stations=[2, 1], **names), first=["A", "B"])
    names["job_names"].append("Rush")
    today = pfsp.Instance([[10, 240]] * 3 + [[10, 30]], stations=[1, 1], **names)
    said = {"at": 60, "overtaking": True, "iterations": 20, "passed": {"C": "Weld"}}
    again = pfsp.solve(today, replan=first[0], stations={"Cut": 1}, **said)
    plan = pickle.loads(pickle.dumps(again))[-1]
    table = plan.schedule().to_frame().set_index(["job", "machine"])
    assert sorted(plan.job_names) == ["A", "B", "Rush"] and table.loc["B", "Cut"]["station"] == 1
    assert [table.loc[job, "Weld"]["start"] for job in ["A", "Rush", "B"]] == [10, 250, 280]
    plan.schedule().plot(matplotlib.figure.Figure().subplots())


def test_clock_time_and_unbroken_work():
    keywords = {"start": "2027-01-08 15:00", "hours": "Mon-Fri 08:00-16:00", "unit": "minutes"}
    shop = pfsp.Instance([[90, 30]], timing="clock", unbroken=[True, False], **keywords)
    weekend = 65 * 60
    assert shop.unbroken == [True, False]
    assert pfsp.solve(shop, iterations=1)[0].makespan == weekend + 120
    assert pfsp.solve(shop.replace(unbroken=None), iterations=1)[0].makespan == weekend + 60
    working = shop.replace(unbroken=None, timing="working")
    assert pfsp.solve(working, iterations=1)[0].makespan == 120
    with pytest.raises(ValueError, match="needs a start"):
        pfsp.Instance([[1]], timing="clock")
