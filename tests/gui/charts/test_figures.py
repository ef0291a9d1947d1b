from datetime import datetime
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from core.evaluate import checked_result
from core.io.palette import BAR_COLOURS, SAFE_COLOURS, assign_colours
from core.model.time import DAY
from core.solvers.settings import Settings
from core.solvers.solve import solve
from gui.charts.drawing.ticks import time_ticks
from gui.charts.facts import figures
from gui.charts.gantt import ChartOptions, Gantt, usual_options
from gui.charts.plan_data import PlanData
from tests.support.cases import case
from tests.support.plans import HOUR, workshop
from tests.support.strategies import shops


def best(name):
    problem, result = case(name)
    return Gantt(PlanData(problem, checked_result(problem, result.schedule)), usual_options(problem))


@given(shops(hard_limits=False))
def test_the_charts_figures_add_up_to_the_checkers(problem):
    result = solve(problem, Settings(method="edd"))
    data, measures = PlanData(problem, result), result.measures
    weight = np.array([job.weight for job in problem.jobs])
    package_weight = {package.id: package.weight for package in problem.packages}
    spreads = figures.package_spreads(data)
    ours = {
        "changeover_time": figures.machine_load(data).changeover.sum() / HOUR,
        "operating_cost": figures.operating_cost(data).sum(),
        "weighted_late_work": figures.late_work(data) @ weight[data.order] / HOUR,
        "weighted_late_jobs": weight[data.order_is_late].sum(),
        "package_spread": sum(package_weight.get(p, 1) * (data.end[b] - data.end[a]) for p, a, b in spreads)
        / HOUR,
    }
    assert ours == pytest.approx({name: measures[name] for name in ours})


@pytest.mark.parametrize(
    ("name", "explain"),
    [
        ("packages-1", "packages"),
        ("late-work-6x2", "late_work"),
        ("no-idle-5x2", "runs"),
        ("operating-cost", "cost"),
    ],
)
def test_each_published_goal_opens_with_the_view_that_explains_it(name, explain):
    assert best(name).options.explain == explain


def test_runs_break_where_a_machine_idles():
    unbroken = best("no-idle-6x3")
    assert unbroken.runs[0].tolist() == np.unique(unbroken.data.machine).tolist()
    gantt = Gantt(PlanData(*workshop()), ChartOptions(explain="runs"))
    assert [gantt.row_note(row) for row in range(3)] == ["5 h in 1 run", "4 h in 1 run", "7 h in 2 runs"]


def test_bars_that_skip_a_stage_say_so():
    gantt = best("operating-cost")
    problem, performed = gantt.data.problem, len(gantt.data.order)
    assert gantt.skips and all(gantt.bar_label(bar).lines[0][0].startswith("skips ") for bar in gantt.skips)
    assert performed + sum(map(len, gantt.skips.values())) == sum(
        len(problem.operations_of(j)) for j in problem.jobs
    )


def test_ticks_fall_on_round_wall_clock_times():
    start = datetime(2027, 3, 27, 6, 20)  # Europe's clocks change in the night that follows.
    days, fine = time_ticks(0, DAY, 5, "min", start)
    assert [tick.labels[0] for tick in fine] == ["06:00", "12:00", "18:00", "00:00", "06:00"]
    assert (days[1].moment, days[1].labels[0]) == (DAY - 6 * HOUR - 1200, "Sun 28 Mar 2027")
    assert [tick.labels[0] for tick in time_ticks(0, 100 * DAY, 5, "d", start)[1]] == [
        "Mar",
        "Apr",
        "May",
        "Jun",
        "Jul",
    ]
    assert [tick.labels[0] for tick in time_ticks(0, HOUR, 2, "h", None)[1]] == ["0 h", "0.5 h", "1 h"]


def test_three_weeks_are_marked_by_day_numbers():
    _, fine = time_ticks(0, 21 * DAY, 14, "h", datetime(2027, 3, 1))
    assert [tick.labels[0] for tick in fine] == [str(day) for day in range(1, 23)]


def test_families_named_after_colours_get_those_colours():
    assert BAR_COLOURS[assign_colours(["Red", "Blue"])["Blue"]] == "#77aadd"
    assert assign_colours(["Blue", "Primer", "", "Blue"]) == {"Blue": 0, "Primer": 1}


def test_an_order_keeps_its_colour_when_others_are_gone():
    names = [f"WO-{1000 * number}" for number in range(40)]
    before, after = assign_colours(names), assign_colours(names[7:])
    assert after == {name: before[name] for name in after} and len(set(after.values())) > 5


# Viénot's simulation of the two common kinds of colour blindness, on linear RGB.
@pytest.mark.parametrize(
    "sight",
    [
        [[0.11238, 0.88762, 0], [0.11238, 0.88762, 0], [0.00401, -0.00401, 1]],
        [[0.29275, 0.70725, 0], [0.29275, 0.70725, 0], [-0.02234, 0.02234, 1]],
    ],
)
def test_the_colours_stay_apart_for_colour_blind_readers(sight):
    linear = (np.array([list(bytes.fromhex(colour[1:])) for colour in SAFE_COLOURS]) / 255) ** 2.2
    seen = 255 * np.clip(linear @ np.transpose(sight), 0, 1) ** (1 / 2.2)
    assert min(np.linalg.norm(one - other) for one, other in combinations(seen, 2)) > 25
