from datetime import datetime

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from core.model import Project, Result
from core.solvers.settings import Update
from gui.charts import ConvergenceView
from gui.document import Document
from tests.support.plans import workshop


@pytest.fixture
def document():
    return Document(Project(workshop()[0]))


@pytest.fixture
def view(qtbot, document):
    view = ConvergenceView(document)
    qtbot.addWidget(view)
    view.show()
    document.begin_solve()
    return view


def points(curve):
    QApplication.processEvents()
    x, y = curve.getOriginalDataset()
    return [] if x is None else list(zip(x, y, strict=True))


def test_the_best_plan_and_the_bound_are_steps_against_time(view, document):
    view.add_update(Update(seconds=1, result=Result(objective=(9,))))
    view.add_update(Update(seconds=2, bound=3))
    view.add_update(Update(seconds=4, result=Result(objective=(5,)), bound=3))
    document.end_solve(Result(status="optimal", objective=(5,), bound=5, seconds=6), document.problem)
    assert points(view.best_curve) == [(1, 9), (4, 9), (4, 5), (6, 5)]
    assert points(view.other_curve) == [(2, 3), (6, 3), (6, 5), (6, 5)]
    assert "Total lateness (h)" in view.caption.text() and not view.against.isVisible()
    document.begin_solve()
    assert not points(view.best_curve)


def test_many_minutes_are_plotted_in_hours_and_a_bound_of_zero_is_left_out(view, document):
    document.edit("Edit", replace(document.problem, time_unit="min", start=datetime(2027, 3, 1)))
    document.begin_solve()
    view.add_update(Update(seconds=1, result=Result(objective=(900,)), bound=0))
    assert (points(view.best_curve), points(view.other_curve)) == ([(1, 15), (1, 15)], [])
    assert "Total lateness (h)" in view.caption.text()


def test_once_the_main_goal_is_met_the_second_is_plotted(view, document):
    document.edit("Edit", replace(document.problem, objective=({"weighted_tardiness": 1}, {"makespan": 1})))
    document.begin_solve()
    for seconds, objective in enumerate([(4, 20), (0, 30), (0, 25)]):
        view.add_update(Update(seconds=seconds, result=Result(objective=objective)))
    assert points(view.best_curve) == [(1, 30), (2, 30), (2, 25), (2, 25)]
    assert "Time to finish (h)" in view.caption.text()


def test_a_population_method_shows_best_and_mean_by_generation(view):
    view.add_update(Update(seconds=0.5, result=Result(objective=(8,))))
    for number in range(3):
        view.add_update(Update(seconds=1 + number, generation=(number, 8 - number, 12 - number)))
    assert points(view.best_curve) == [(0, 8), (1, 7), (2, 6)]
    assert points(view.other_curve) == [(0, 12), (1, 11), (2, 10)]
    view.against.setCurrentIndex(0)
    assert points(view.best_curve) == [(0.5, 8), (3, 8)]
