import dataclasses

import pytest
from PySide6.QtCore import Qt

from core.model import Project
from core.solvers.registry import METHODS
from core.solvers.settings import Settings
from gui.document import Document
from gui.solving.goal_form import with_level
from gui.solving.panel import SolverPanel
from gui.solving.time_box import TimeBox, seconds_in
from tests.support.cases import job, shop

LATE, SOON, CHEAP = {"weighted_tardiness": 1}, {"makespan": 1}, {"operating_cost": 1}


def panel_for(qtbot, *objective):
    document = Document(Project(shop([job("A", {"M": 1}, due=1)], objective=objective)))
    panel = SolverPanel(document)
    qtbot.addWidget(panel)
    panel.show()
    return document, panel


def test_the_advanced_settings_start_folded_and_change_nothing(qtbot):
    _, panel = panel_for(qtbot, LATE)
    assert not panel.advanced.isVisible()
    assert panel.settings() == Settings()


def test_choosing_a_goal_is_an_edit_that_can_be_undone(qtbot):
    document, panel = panel_for(qtbot, LATE)
    qtbot.keyClick(panel.goal.first, Qt.Key.Key_Down)
    assert (panel.goal.first.currentText(), panel.goal.second.currentText()) == (
        "Fewest late orders",
        "Nothing else",
    )
    assert document.problem.objective == ({"weighted_late_jobs": 1},)
    document.undo_stack.undo()
    assert panel.goal.first.currentText() == "Least lateness"


def test_a_weighted_goal_is_shown_in_words(qtbot):
    _, panel = panel_for(qtbot, {"makespan": 1, "changeover_time": 3})
    assert panel.goal.first.currentText() == "Earliest finish + Least changeover time"


@pytest.mark.parametrize(
    ("objective", "position", "measure", "expected"),
    [
        ((LATE, SOON), 0, "operating_cost", (CHEAP, SOON)),
        ((LATE, SOON), 0, "makespan", (SOON, LATE)),
        ((LATE,), 1, "makespan", (LATE, SOON)),
        ((LATE, SOON, CHEAP), 1, "", (LATE,)),
        (({"makespan": 2},), 0, "makespan", ({"makespan": 2},)),
    ],
)
def test_a_chosen_goal_takes_one_level(objective, position, measure, expected):
    assert with_level(objective, position, measure) == expected


def test_every_parameter_of_every_method_can_be_set(qtbot):
    _, panel = panel_for(qtbot, LATE)
    for method in METHODS.values():
        panel.use(method.name, {})
        assert panel.settings() == Settings(method=method.name)
        for field in dataclasses.fields(method.parameters):
            ends = (True, False) if field.type is bool else (field.metadata["least"], field.metadata["most"])
            other = next(value for value in ends if value != field.default)
            panel.use(method.name, {field.name: other})
            assert getattr(method.parameters_from(panel.settings().parameters), field.name) == other


def test_a_method_that_does_not_fit_says_so_before_planning(qtbot):
    document, panel = panel_for(qtbot, LATE)
    misfit = next(method for method in METHODS.values() if method.lacks(document.problem))
    panel.use(misfit.name, {})
    assert misfit.lacks(document.problem)[0] in panel.advanced.summary.text()


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("45", 45),
        ("2 min", 120),
        ("1,5 Minutes", 90),
        ("1h", 3600),
        ("0", 0),
        ("soon", 0),
        ("-3 s", 0),
        ("5 ms", 0),
    ],
)
def test_times_are_read_as_typed(text, seconds):
    assert seconds_in(text) == seconds


def test_the_time_is_remembered_and_nonsense_is_not():
    box = TimeBox()
    box.setEditText("45")
    assert box.seconds() == 45
    box.setEditText("soon")
    assert (box.seconds(), box.currentText(), TimeBox().currentText()) == (45, "45 s", "45 s")


def test_starting_work_when_needed_is_one_choice_beside_the_goal(qtbot):
    document, panel = panel_for(qtbot, LATE, CHEAP)
    qtbot.keyClick(panel.goal.start, Qt.Key.Key_Down)
    assert document.problem.objective == (LATE, {"weighted_time_in_shop": 1}, CHEAP)
    assert panel.goal.second.currentText() == "Lowest operating cost"
    panel.goal.margin.setValue(2)
    assert document.problem.rules.margin_days == 2
    qtbot.keyClick(panel.goal.start, Qt.Key.Key_Up)
    assert (document.problem.objective, document.problem.rules.margin_days) == ((LATE, CHEAP), 0)
