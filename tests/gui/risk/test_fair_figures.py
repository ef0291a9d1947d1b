"""The window reports only the difference that an event makes."""

from msgspec.structs import replace

import core
from core.evaluate import checked_result
from tests.core.what_if.test_comparing import HOUR, badly_planned
from tests.gui.driving import PATIENCE, click, click_page, plan_by_rule, wait_until_planned
from tests.gui.replan.test_replanning import fill_in


def badly_planned_project():
    problem, plan = badly_planned()
    return core.Project(problem, checked_result(problem, plan))


def test_a_breakdown_shows_what_it_costs_though_the_plan_before_was_worse(qtbot, window):
    window.open_project(badly_planned_project())
    plan_by_rule(window)
    fill_in(machine="M", **{"from": 0}, to=2 * HOUR, has_happened=False)
    window.commands["machine_down"].trigger()
    wait_until_planned(qtbot, window)
    headline = window.workspace.headline
    qtbot.waitUntil(
        lambda: [each.change for each in headline.figures[:2]] == ["+1", "+2 h"], timeout=PATIENCE
    )
    assert not any(each.is_better for each in headline.figures)


def test_scenarios_that_differ_by_luck_are_compared_in_one_click(qtbot, window):
    project = core.keep_scenario(badly_planned_project(), "Base")
    down = core.machine_down(project.problem, "M", 3 * HOUR, 4 * HOUR)
    window.open_project(replace(project, problem=down, result=core.solve(down, core.Settings(method="edd"))))
    click_page(window, "scenarios")
    page = window.workspace.panels["scenarios"]
    assert "luckier" in page.hint.text() and "(" not in "".join(page.table.row_texts(1))
    click(page.compare)
    assert window.document.project.scenarios[0].result.objective == (0,)
    qtbot.waitUntil(lambda: "luckier" not in page.hint.text())
