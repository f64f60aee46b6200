"""What can be done with a result."""

import doctest
import pathlib
import re
import subprocess
import sys
from datetime import timedelta

import matplotlib.figure
import numpy as np
import pytest

import pfsp

ROOT = pathlib.Path(__file__).parents[2]


@pytest.fixture(scope="module")
def plan():
    return pfsp.solve(ROOT / "examples" / "plan.csv")


def test_the_front_in_every_form(plan):
    minutes = [[525, 2635], [535, 2550], [540, 2515], [545, 2450], [570, 2415]]
    assert (plan.points / np.timedelta64(1, "m")).tolist() == minutes
    assert plan.proved and plan.knee is plan.front[3] and plan.knee.tardiness is None
    frame = plan.to_frame()
    assert list(frame) == ["makespan", "flowtime", "order", "job_names"]
    assert frame["makespan"][0] == timedelta(minutes=525)
    axes = plan.plot(matplotlib.figure.Figure().subplots())
    assert (axes.get_ylabel(), axes.lines[0].get_xdata()[0]) == ("flow time (hours)", 8.75)
    assert "3 (knee)  9:05:00" in repr(plan)
    assert pfsp.evaluate(plan.instance, plan.knee.job_names) == plan.knee


def test_files_open_again(plan, tmp_path):
    for name, instance in [("plan.json", None), ("plan.csv", plan.instance)]:
        plan.save(tmp_path / name)
        assert pfsp.load(tmp_path / name, instance).front == plan.front
    with pytest.raises(ValueError, match="instance="):
        pfsp.load(tmp_path / "plan.csv")
    with pytest.raises(OSError, match="folder does not exist"):
        plan.save(tmp_path / "missing" / "plan.json")
    old = pfsp.load(ROOT / "crates" / "pfsp-io" / "tests" / "fixtures" / "result_v1.json")
    assert old.instance.times[0].tolist() == [0.5, 9.25, 8]

    page = plan.report(tmp_path / "plan.html", point=-1)
    assert '"opening":4' in page and "machines: Cut" in (tmp_path / "plan.html").read_text("utf8")
    schedule = plan[0].schedule()
    for name, start in [("t.csv", b"position,job"), ("t.xlsx", b"PK"), ("t.svg", b"<svg")]:
        schedule.save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    assert list(schedule.to_frame().iloc[1, :4]) == [0, "Child", "Weld", timedelta(minutes=15)]


def test_a_notebook_gets_a_table_and_a_chart_in_which_names_stay_text():
    result = pfsp.solve(pfsp.Instance([[1, 2], [2, 1]], job_names=["<script>", "B"], name="<b>"))
    shown = result._repr_html_()
    assert "<table>" in shown and "<svg" in shown and "&lt;script&gt;" in shown
    assert "<script>" not in shown + result[0].schedule()._repr_svg_() and "<b>" not in shown


def test_indicators():
    front, other = np.array([[1.0, 5], [2, 3]]), [[1.5, 5]]
    assert pfsp.hypervolume(front, [3, 6]) == 4
    assert (pfsp.additive_epsilon(other, front), pfsp.igd_plus(other, front)) == (2, 1.25)
    assert (pfsp.coverage(front, other), pfsp.coverage(other, front)) == (1, 0)
    assert pfsp.knee([[9, 0], [1, 1], [0, 9]]).tolist() == [1, 1]
    runs = [[[10, 50], [20, 40]], [[12, 45], [18, 42]], [[9, 60]]]
    assert pfsp.attainment(runs).tolist() == [[10, 60], [12, 50], [20, 42]]
    assert pfsp.wilcoxon([2, 4, 6, 8, 10, 12], [1, 2, 3, 4, 5, 6]) == (0, 2 / 64)
    assert pfsp.holm([0.25, 0.125]).tolist() == [0.25, 0.25]
    for bad in [[], [[1, 2, 3]], [[1, np.nan]], [[-1, 2]]]:
        with pytest.raises(ValueError, match="front"):
            pfsp.hypervolume(bad, [3, 6])


def test_compare_takes_results_arrays_files_and_folders(plan, tmp_path):
    (tmp_path / "theirs.txt").write_text("8:45:30 43:55:10\n9:30:00 40:15:00\n")
    found = pfsp.compare({"ours": plan, "ends": plan.points[::4], "file": tmp_path / "theirs.txt"})
    assert (found.unit, found[0]["covers"], found[2]["covers"][1]) == ("seconds", [1, 1, 1], 0.5)
    assert list(found.to_frame().index) == ["ours", "ends", "file"]
    fixed = pfsp.compare([[15, 50]], reference=[[10, 50], [20, 30]], ideal=[0, 0], nadir=[40, 100])
    assert (fixed[0]["normalised_epsilon"], fixed.nadir) == (0.2, [40, 100])

    for folder, lead in [("ours", 0), ("theirs", 1)]:
        (tmp_path / folder).mkdir()
        for number in range(1, 7):
            (tmp_path / folder / f"ta00{number}.txt").write_text(
                f"{10 + lead * number} 50\n30 40\n"
            )
    study = pfsp.compare_campaigns(tmp_path / "ours", tmp_path / "theirs")
    assert [study.tests[0][key] for key in ["size", "wins", "p_holm"]] == ["20x5", 6, 2 / 64]
    assert len(study.to_frame("instances")) == 12


def test_numpy_is_the_only_dependency():
    blocked = "import sys; sys.modules.update(pandas=None, matplotlib=None); import pfsp;"
    script = f"{blocked} result = pfsp.solve([[1, 2]]); print(result._repr_html_()); result.plot()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert b"<table>" in done.stdout and b"pip install 'pfsp[matplotlib]'" in done.stderr


def test_the_docs_run(capsys):
    blocks = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf8"), re.DOTALL
    )
    assert len(blocks[0].splitlines()) == 5
    names = {}
    exec(blocks[0], names)  # noqa: S102
    assert capsys.readouterr().out.splitlines() == ["43 131 (3, 1, 0, 2)", "44 124 (3, 2, 1, 0)"]
    for block in blocks[1:]:
        exec(block, names)  # noqa: S102
    assert names["plan"][-1].tardiness == 0
    assert doctest.testmod(pfsp) == (0, 3)
