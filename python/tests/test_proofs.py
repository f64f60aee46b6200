"""Proofs, and how far the ends can be from their optima."""

import numpy as np
import pytest

import pfsp

TIMES = np.random.default_rng(1).integers(1, 99, (14, 4))


def test_a_proved_front_has_no_gaps():
    result = pfsp.solve(TIMES, prove=True, memory_limit="10MB")
    assert result.proved and result.gaps == {"makespan": 0, "flowtime": 0}
    assert result.lower_bounds == {"makespan": result[0].makespan, "flowtime": result[-1].flowtime}


def test_a_stopped_proof_keeps_its_front_and_says_that_it_is_not_proved():
    result = pfsp.solve("ta023", prove=True, iterations=20)
    assert not result.proved and result.lower_bounds["makespan"] <= 2326 <= result[0].makespan
    assert result.gaps["flowtime"] == result[-1].flowtime - result.lower_bounds["flowtime"] > 0
    assert "not proved" in repr(result)


def test_too_large_a_shop_is_refused_with_keywords():
    with pytest.raises(ValueError, match="at most 18 jobs.*memory_limit"):
        pfsp.solve("ta021", prove=True, memory_limit=50_000_000)
