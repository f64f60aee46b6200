"""Keywords are the command's settings, and messages spell them as keywords."""

import io

import pytest

import pfsp

PLAN = "Order,Prep,Saw,Qty\nCargo,1,5,3\nRacer,2,7,2\nCity,1,4,1\n"


def test_a_message_offers_keywords_and_no_flags():
    with pytest.raises(ValueError) as caught:
        pfsp.read(io.StringIO(PLAN))
    message = str(caught.value)
    assert 'the keyword quantity="Qty"' in message and 'ignore="Qty"' in message
    assert "--" not in message


def test_any_setting_is_a_keyword():
    line = pfsp.read(io.StringIO(PLAN), quantity="Qty", role={"Prep": "setup of Saw"}, struck=False)
    assert (line.times.tolist(), line.job_setups.tolist()) == ([[15], [14], [4]], [[1], [2], [1]])
    with pytest.raises(TypeError, match="'seed'"):
        pfsp.read("ta001", seed=1)


def test_names_match_as_they_do_in_the_command():
    line = pfsp.read(io.StringIO(PLAN), ignore="Qty")
    assert pfsp.solve(line, first=["cargo", 2])[0].order == (0, 2, 1)
    assert pfsp.evaluate(line, ["CITY", "racer", "Cargo"]).order == (2, 1, 0)


def test_a_start_without_a_time_is_that_days_first_shift():
    line = pfsp.Instance([[60]], start="2027-01-12", hours="Mon-Fri 22:00-06:00", unit="minutes")
    assert str(pfsp.evaluate(line).schedule()[0].start_at) == "2027-01-12 22:00:00"
