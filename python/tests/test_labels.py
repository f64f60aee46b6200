"""Labels are labels and positions are positions, whichever library holds the values."""

import pickle
import random
import warnings
from datetime import date, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pfsp

WEEK = {"start": "2027-01-08 08:00", "hours": "Mon-Fri 08:00-16:00", "unit": "minutes"}
LABELS = {
    "text": lambda at: f"Order {at}",
    "from 0": lambda at: at,
    "from 1": lambda at: at + 1,
    "codes": lambda at: 4711 + 13 * at,
    "negative": lambda at: -at - 1,
    "floats": lambda at: at + 0.5,
    "dates": lambda at: date(2027, 1, 1) + timedelta(at),
    "pairs": lambda at: ("lot", at),
}


def orders(index):
    return pd.DataFrame({"Cut": [25, 50, 65], "Paint": [40, 75, 50]}, index=index)


def shop_in_lists(rng, label):
    jobs, machines, colours = rng.randint(2, 6), rng.randint(2, 4), rng.randint(2, 3)

    def table(rows, columns):
        return [[rng.randint(1, 30) for _ in range(columns)] for _ in range(rows)]

    def labels(count):
        return [label(at) for at in rng.sample(range(count), count)]

    return {
        "times": table(jobs, machines),
        "due_dates": [rng.choice([None, 40, 90]) for _ in range(jobs - 1)] + [70],
        "release_dates": table(1, jobs)[0],
        "job_setups": table(jobs, machines),
        "stations": [rng.randint(1, 3) for _ in range(machines)],
        "families": pfsp.Positions(rng.randrange(colours) for _ in range(jobs)),
        "setup_times": [table(colours, colours) for _ in range(machines)],
        "job_names": labels(jobs),
        "machine_names": [f"M{at}" for at in range(machines)],
        "family_names": labels(colours),
    }


@pytest.mark.parametrize("kind", LABELS)
@pytest.mark.parametrize("library", ["numpy", "dicts", "pandas", "polars", "arrow"])
def test_every_library_gives_the_shop_of_the_lists_under_shuffled_rows(kind, library):
    if kind == "pairs" and library in ("polars", "arrow"):
        pytest.skip("their cells hold no tuples")
    for seed in range(12):
        rng = random.Random(seed)
        lists = shop_in_lists(rng, LABELS[kind])
        jobs, machines, colours = (lists[f"{it}_names"] for it in ["job", "machine", "family"])
        of = pl.DataFrame if library == "polars" else pa.table

        def shuffled(labels, values, rng=rng):
            return dict(rng.sample(list(zip(labels, values, strict=True)), len(labels)))

        def column(labels, values, of=of):
            cells = shuffled(labels, values)
            if library == "dicts":
                return cells
            if library == "pandas":
                return pd.Series(list(cells.values()), index=list(cells))
            return of({"label": list(cells), "value": list(cells.values())})

        def table(rows, columns, values, of=of):
            cells = shuffled(rows, [shuffled(columns, row) for row in values])
            if library == "dicts":
                return cells
            by_column = {
                key: [row[key] for row in cells.values()] for key in shuffled(columns, columns)
            }
            if library == "pandas":
                return pd.DataFrame(by_column, index=list(cells))
            return of({"label": list(cells), **{str(key): it for key, it in by_column.items()}})

        if library == "numpy":
            keys = ["times", "release_dates", "job_setups", "stations", "setup_times"]
            parts = lists | {key: np.array(lists[key]) for key in keys}
            parts["due_dates"] = np.array(lists["due_dates"], dtype=float)
        else:
            families = [colours[at] for at in lists["families"]]
            matrices = [table(colours, colours, matrix) for matrix in lists["setup_times"]]
            parts = lists | {
                key: column(jobs, lists[key]) for key in ["due_dates", "release_dates"]
            }
            parts |= {
                "job_setups": table(jobs, machines, lists["job_setups"]),
                "stations": column(machines, lists["stations"]),
                "families": pfsp.Labels(families) if kind == "from 0" else column(jobs, families),
                "setup_times": shuffled(machines, matrices),
            }
            by_machine = dict(
                zip(machines, map(list, zip(*lists["times"], strict=True)), strict=True)
            )
            if library == "pandas":
                parts["times"] = pd.DataFrame(by_machine, index=jobs)
            elif library != "dicts":
                parts |= {"times": of({"Order": jobs, **by_machine}), "job_names": "Order"}
        try:
            line = pfsp.Instance(**parts)
        except ValueError as error:
            # An index 0, 1, 2 may be one that nobody gave.
            assert (kind, library) == ("from 0", "pandas") and "these differ" in str(error)
            continue
        assert line == pfsp.Instance(**lists)
        assert (line.job_names, line.family_names) == (jobs, colours)
        order = pfsp.Labels(rng.sample(jobs, len(jobs)))
        again = pickle.loads(pickle.dumps(line)).replace()
        assert again == line and pfsp.evaluate(again, order).job_names == order


def test_order_numbers_come_back_as_they_went_in():
    times = orders([4711, 4712, 4713])
    for line in [
        pfsp.Instance(times),
        pfsp.read(times),
        pfsp.read(times.rename_axis("Order").reset_index()),
    ]:
        plan = pfsp.solve(line, first=[4713]).knee
        assert plan.job_names[0] == 4713
        assert plan.schedule().to_frame()["job"].map(times["Cut"]).iloc[0] == 65


def test_integers_that_may_be_labels_or_positions_are_refused_until_it_is_said():
    times = orders([1, 2, 3])
    for said in [{"first": [1]}, {"first": np.array([1])}, {"warm_start": [1, 2]}]:
        with pytest.raises(ValueError, match="labels or positions"):
            pfsp.solve(times, **said)
    heads = [pfsp.Labels([1]), times.index[:1], ["1"], pfsp.Positions([1]), [3], [0]]
    assert [pfsp.solve(times, first=it)[0].job_names[0] for it in heads] == [1, 1, 1, 2, 3, 1]
    best = pfsp.solve(orders([2, 0, 1]))[0]
    for order in [best.order, best.job_names]:
        assert pfsp.evaluate(best.instance, order) == best
        assert pfsp.solve(best.instance, first=order[:2], warm_start=order)[0].order == best.order


def test_colour_codes_are_labels():
    matrix = pd.DataFrame([[0, 15, 1], [40, 0, 2], [3, 4, 0]], index=[1, 2, 3], columns=[1, 2, 3])
    for names in [[1, 2, 3], None]:
        for table in [matrix, {1: {2: 15}, 2: {1: 40}}]:
            line = pfsp.Instance(
                [[10]] * 3, families=[1, 2, 1], family_names=names, setup_times=table
            )
            assert pfsp.evaluate(line).makespan == 85
            assert pfsp.evaluate(line).schedule().to_frame("job")["family"].tolist() == [1, 2, 1]
    with pytest.raises(ValueError, match="labels or positions"):
        pfsp.Instance([[10]] * 2, families=[0, 1], family_names=[1, 0])


def test_a_sorted_frame_is_never_reordered_in_silence():
    rows = pd.DataFrame({"Order": list("abc"), "Cut": [50, 10, 20], "due": [80, 10, 30]})
    by_due = rows.sort_values("due")
    with pytest.raises(ValueError, match="by its labels or in the order of its rows"):
        pfsp.Instance(by_due[["Cut"]].to_numpy(), due_dates=by_due["due"])
    for due in [rows["due"], by_due["due"], by_due["due"].to_numpy()]:
        for times, names in [
            (["Cut"], None),
            (["Cut"], rows["Order"]),
            (["Order", "Cut"], "Order"),
        ]:
            line = pfsp.Instance(by_due[times], job_names=names, due_dates=due)
            assert line.due_dates == [10, 30, 80]
            assert line.job_names == ([1, 2, 0] if names is None else list("bca"))


def test_rows_that_have_labels_go_by_them():
    rows = [pd.Series({"Cut": 1, "Paint": 2}), pd.Series({"Paint": 4, "Cut": 3}), {"Paint": 6}]
    line = pfsp.Instance(rows, skip="empty")
    assert (line.machine_names, line.times.tolist()) == (["Cut", "Paint"], [[1, 2], [3, 4], [0, 6]])


@pytest.mark.parametrize(
    ("parts", "error", "words"),
    [
        ({"due_dates": pd.Series([1, 2, 3], list("ABA"))}, ValueError, "'A' more than once"),
        ({"job_setups": orders(list("ABA"))}, ValueError, "'A' more than once"),
        ({"times": orders(list("ABC")).set_axis(["M", "M"], axis=1)}, ValueError, "'M' more than"),
        ({"job_names": [1, "1", 2]}, ValueError, "more than once"),
        ({"job_names": list("BAC")}, ValueError, "another order"),
        ({"times": orders(["A", None, "C"])}, ValueError, "blank label"),
        ({"times": orders(list("ABC")).replace(75, np.nan)}, ValueError, r'times\["B", "Paint"\]'),
        ({"lags": {"B": {"Cut": "dry"}}}, TypeError, r"lags\['B', 'Cut'\] has 'dry'"),
        ({"weights": {"C": 0.5}}, ValueError, r'weights\["C"\]'),
        ({"families": list("xyx"), "setup_times": {"x": {"y": 1}}}, ValueError, r'"y", "x"\]'),
        ({"families": list("xyx"), "initial_setups": np.eye(2)}, ValueError, "family_names"),
        ({"families": ["x", None, "x"], "setup_times": {"x": {"x": 1}}}, ValueError, "job 'B'"),
        ({"times": [[np.timedelta64(5, "h"), 7]]}, TypeError, "use one kind"),
        ({"times": [np.array([5], "m8[ns]"), np.array([7])]}, TypeError, "use one kind"),
        ({"times": [[True, 7]]}, TypeError, "bool"),
        ({"times": np.ones([1] * 32)}, ValueError, "dimensions"),
        ({"stations": np.ones([1] * 32)}, ValueError, "dimensions"),
        ({"stations": {"Paint": 1.5}}, ValueError, "whole number of stations"),
        ({"downtime": {"Cut": [1, 2, 3]}}, ValueError, "pair"),
    ],
)
def test_errors_name_the_labels(parts, error, words):
    with pytest.raises(error, match=words):
        pfsp.Instance(**{"times": orders(list("ABC")), **parts})


@pytest.mark.parametrize(
    "column", [pd.Series, pl.Series, pa.array, lambda it: pa.chunked_array([it])]
)
def test_blanks_dates_and_time_zones_mean_the_same_in_every_library(column):
    dates = column([datetime(2027, 1, 8, 10), None])
    line = pfsp.Instance(
        [[5], [5]], release_dates=dates, due_dates=dates, weights=column([None, 3]), **WEEK
    )
    assert line.release_dates.tolist() == [120, 0]
    assert (line.due_dates, line.weights.tolist()) == ([120, None], [1, 3])
    with pytest.raises(ValueError, match="time zone"):
        pfsp.Instance(
            [[5]], due_dates=column([datetime(2027, 1, 8, 12, tzinfo=timezone.utc)]), **WEEK
        )


def test_a_time_of_day_beside_bare_dates_moves_none_of_them():
    def due(other):
        dates = pd.to_datetime(["2027-01-08", other], format="ISO8601")
        return pfsp.Instance([[60], [60]], due_dates=dates, **WEEK).due_dates

    assert due("2027-01-11") == [480, 960]
    with pytest.warns(pfsp.ReadWarning, match="close of that day"):
        assert due("2027-01-11 12:00") == [480, 720]


def test_fronts_as_frames_go_by_their_headings():
    result = pfsp.solve([[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8]])
    turned = result.to_frame()[["flowtime", "makespan"]]
    for front in [turned, pl.from_pandas(turned), result.to_frame(), turned.to_dict("list")]:
        assert pfsp.coverage(front, result) == pfsp.coverage(result, front) == 1
    assert pfsp.hypervolume(result, {"flowtime": 140, "makespan": 50}) == pfsp.hypervolume(
        result, [50, 140]
    )
    assert pfsp.coverage(pd.DataFrame(result.points, columns=["f1", "f2"]), result) == 1


def test_indicators_have_one_unit_for_a_result_and_its_points():
    result = pfsp.solve(np.array([[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8]], dtype="m8[m]"))
    corner = np.array([50, 140], dtype="m8[m]")
    for front in [result, result.points, result.to_frame()]:
        assert pfsp.knee(front).tolist() == [43 * 60, 131 * 60]
        assert pfsp.additive_epsilon(result.points[:1], front) == 7 * 60
        assert pfsp.hypervolume(front, corner) == 105 * 3600
        assert pfsp.hypervolume(front, [50, 140], unit="minutes") == 105 * 3600
        with warnings.catch_warnings(record=True) as told:
            warnings.simplefilter("always")
            assert pfsp.hypervolume(front, [50, 140]) == 105 * 3600 and len(told) == 1


def test_a_column_of_order_numbers_is_not_a_machine_in_silence():
    frame = pl.DataFrame({"Order": [7, 8], "Cut": [1, 2]})
    with pytest.warns(pfsp.ReadWarning, match="job_names='Order'"):
        pfsp.Instance(frame)
    assert pfsp.Instance(frame, job_names="Order").job_names == [7, 8]


def test_two_columns_that_name_no_objective_are_points_as_they_stand():
    assert pfsp.hypervolume(pd.DataFrame({"f1": [10], "f2": [1]}), [20, 2]) == 10


def test_an_error_about_a_shop_without_a_name_begins_with_its_place():
    with pytest.raises(ValueError, match="^the keyword buffers"):
        pfsp.solve([[1, 2], [3, 4]], buffers="x")


@pytest.mark.parametrize(
    "index", [[0, 3, 1], pd.Index([7, 9, 8], name="Lot"), ["x", "y", "z"], pd.RangeIndex(101, 104)]
)
def test_the_index_that_arrow_keeps_is_no_machine(index):
    frame = pd.DataFrame({"Cut": [10, 25, 15], "Paint": [20, 50, 30]}, index=index)
    table = pa.Table.from_pandas(frame)
    for shop in pfsp.Instance(table), pfsp.read(table):
        assert shop.machine_names == ["Cut", "Paint"] and shop.job_names == list(index)
        assert pfsp.solve(shop, iterations=3).points[0, 0] == 110


def test_jobs_without_labels_keep_their_numbers_when_others_are_done():
    times = [[10, 20], [15, 30], [20, 40]]
    plan = pfsp.solve(times, replan=pfsp.solve(times, iterations=3)[0], at=12, done=[0])[0]
    assert sorted(plan.job_names) == [1, 2]
    last = pfsp.solve(plan.instance, replan=plan, at=30, done=pfsp.Labels([1]))[0]
    assert last.job_names == [2] and last.instance.times.tolist() == [[20, 40]]


def test_a_job_does_not_inherit_the_past_of_one_whose_label_differs_in_case():
    frame = pd.DataFrame([[10, 20], [15, 30], [20, 40]], ["a", "A", "b"], ["Cut", "Paint"])
    earlier = pfsp.solve(frame, iterations=3)[0]
    plan = pfsp.solve(frame.iloc[1:], replan=earlier, at=5, iterations=3)[0]
    assert (plan.schedule()[0].start, plan.schedule()[0].end) == (5, 20)
