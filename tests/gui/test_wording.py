import pytest

from core.io.plan_words import MEASURE_NAMES, figures, gap_text, measure_name, measure_text, status_text
from core.model import MEASURES, Result
from gui.wording import GOAL_NAMES, MEASURE_NOTES, goal_text, measured_text
from tests.support.cases import case, job, shop


def test_every_measure_has_words():
    assert set(MEASURES) == set(GOAL_NAMES) == set(MEASURE_NOTES) <= set(MEASURE_NAMES)


def test_figures_have_units():
    problem = shop([job("A", {"M": 1})], time_unit="min", start="2027-03-01T06:00")
    assert measure_text(problem, "changeover_time", 45) == "45 min"
    assert measure_text(problem, "changeover_time", 690) == "11.5 h"
    assert measure_text(problem, "makespan", 90) == "Mon 1 Mar 2027 07:30"
    assert measure_text(case("product-mix")[0], "labour", 1200) == "1,200 h"


def test_a_studys_values_are_named_with_their_unit():
    assert measured_text(shop([], time_unit="min")) == "The values are: Time to finish (min)."


def test_goal_lists_its_levels():
    problem = shop([], objective=[{"weighted_tardiness": 1}, {"changeover_time": 1}])
    assert goal_text(problem) == "Least lateness, then: Least changeover time"


@pytest.mark.parametrize(
    ("value", "bound", "text"),
    [
        (102, 100, "within 2 % of the best possible"),
        (102.01, 100, "within 2.1 % of the best possible"),
        (189, 100, ""),
        (99, 100, "within 1 % of the best possible"),
        (100, 100, "the best possible for the main goal"),
        (100, 0, ""),
        (100, None, ""),
    ],
)
def test_the_gap_is_never_understated(value, bound, text):
    result = Result(status="feasible", objective=(value,), bound=bound)
    assert gap_text(result) == text
    assert status_text(result) == f"A valid plan, {text or 'not proven to be the best'}."


@pytest.mark.parametrize(("weight", "name"), [(1, "Total lateness"), (3, "Lateness, weighted")])
def test_a_weighted_figure_says_so(weight, name):
    problem = shop([job("A", {"M": 1}, weight=weight)])
    assert measure_name(problem, "weighted_tardiness") == name
    assert figures(problem, Result(measures={"weighted_tardiness": 2}))[0].label == name
    assert measure_name(problem, "makespan") == "Finish"
