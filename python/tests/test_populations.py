"""Many orders at once."""

from datetime import timedelta

import numpy as np
import pytest

import pfsp

ORDERS = np.random.default_rng(1).permuted(np.tile(np.arange(20), (70, 1)), axis=1)


def one_by_one(instance, orders):
    solutions = [pfsp.evaluate(instance, pfsp.Positions(order)) for order in orders.tolist()]
    return [[getattr(solution, key) for key in instance.objectives] for solution in solutions]


@pytest.mark.parametrize("objectives", ["makespan,flowtime", "late_jobs,tardiness", "makespan"])
@pytest.mark.parametrize("scale", [1, 0.5, timedelta(minutes=1)])
def test_each_row_has_the_objectives_of_its_order(objectives, scale):
    times = [[scale * int(time) for time in row] for row in pfsp.read("ta001").times]
    due = [scale * 60 * job for job in range(20)]
    line = pfsp.Instance(times, due_dates=due, stations=[1, 2, 1, 1, 1], objectives=objectives)
    assert pfsp.evaluate(line, ORDERS).tolist() == one_by_one(line, ORDERS)


def test_any_array_of_whole_numbers_will_do():
    shop = pfsp.read("ta001")
    expected = one_by_one(shop, ORDERS)
    for orders in (ORDERS.astype(float), np.asfortranarray(ORDERS, np.uint8), ORDERS.tolist()):
        assert pfsp.evaluate(shop, orders).tolist() == expected
    assert pfsp.evaluate(shop, ORDERS[:0]).shape == (0, 2)


def test_rows_may_have_labels():
    shop = pfsp.Instance([[3, 2], [1, 4]], job_names=["Gate", "Post"])
    rows = [["Gate", "Post"], ["Post", "Gate"]]
    for orders in (rows, np.array(rows)):
        assert pfsp.evaluate(shop, orders).tolist() == [[9, 14], [7, 12]]


def test_a_shop_with_a_past_is_evaluated_too():
    earlier = pfsp.solve("ta001", iterations=1)
    shop = pfsp.solve("ta001", replan=earlier[0], at=300, iterations=1).instance
    assert pfsp.evaluate(shop, ORDERS).tolist() == one_by_one(shop, ORDERS)


@pytest.mark.parametrize("job", [ORDERS[41, 0], 20, -1, 0.5, np.nan])
def test_a_bad_order_is_named_by_its_row(job):
    orders = ORDERS.astype(float)
    orders[41, 7] = job
    with pytest.raises(ValueError, match="row 41"):
        pfsp.evaluate("ta001", orders)


def test_so_is_one_of_another_length():
    with pytest.raises(ValueError, match="row 1"):
        pfsp.evaluate([[3, 2], [1, 4]], [[0, 1], [0]])
    with pytest.raises(ValueError, match="row 0"):
        pfsp.evaluate("ta001", ORDERS[:, :19])


def test_five_seeds_can_tell_two_searches_apart():
    assert pfsp.rank_sum([6, 7, 8, 9, 10], [1, 2, 3, 4, 5]) == pytest.approx((25, 2 / 252, 1))
