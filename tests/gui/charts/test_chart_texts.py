"""One unit to a view, a language to a surface, and room for long texts."""

import re

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter
from PySide6.QtTest import QTest

from core.language import Language, in_language
from gui.charts.drawing.ink import Ink
from gui.charts.drawing.labels import _write_upright
from gui.charts.drawing.legend import legend_entries
from gui.charts.drawing.ticks import time_ticks
from gui.charts.facts.describe import bar_tooltip, machine_tooltip
from gui.charts.gantt import ChartOptions, Gantt
from gui.charts.legend_strip import LegendStrip
from gui.charts.plan_data import PlanData
from gui.charts.rows.bar_labels import Label
from gui.results.key_figures import KeyFigures
from tests.gui.languages.chart_plans import by_rule
from tests.gui.languages.screen_texts import drawn_texts
from tests.support.cases import job, shop
from tests.support.plans import HOUR, workshop

GERMAN_REGION = Language("en", "de", ",", ".")


def units_in(*texts):
    return set(re.findall(r"\d (min|h)\b", " ".join(texts)))


@pytest.mark.parametrize(
    ("minutes", "keys", "unit"),
    [(490, {"start": "2027-03-01T06:00"}, "h"), (90, {"start": "2027-03-01T06:00"}, "min"), (490, {}, "min")],
)
def test_views_take_the_unit_of_the_headline(minutes, keys, unit):
    """Each order is late by less than 10 hours. Together they may be late by more."""
    orders = [job("A", {"M": minutes}, due=0), job("B", {"N": 25}, {"N": minutes}, due=0)]
    problem, result = by_rule(shop(orders, ["M", "N"], [{"weighted_tardiness": 1}], time_unit="min", **keys))
    data = PlanData(problem, result)
    headline = [figure.value for figure in KeyFigures(problem, result).figures(None)]
    tooltips = [bar_tooltip(data, data.find("B", "op1")), machine_tooltip(data, 0, "")]
    note = Gantt(data, ChartOptions("order")).row_note(0)
    for view in (headline, tooltips, [note], [data.column_text(data.delay)(data.delay[0])]):
        assert units_in(*view) == {unit}


def test_a_tooltip_has_one_unit():
    order = job("A", {"M": 15}, due=3000)
    data = PlanData(*by_rule(shop([order], time_unit="min", start="2027-03-01T06:00")))
    assert units_in(tooltip := bar_tooltip(data, 0)) == {"h"}
    assert "0.25 h" in tooltip and "49.8 h early" in tooltip


def test_one_chart_is_worded_in_each_language_that_draws_it():
    order = job("A", {"M": 1.5}, quantity=1200, due=1, extra={"Width": 2.5})
    data = PlanData(*by_rule(shop([order], start="2027-03-01T06:00")))
    gantt = Gantt(data, ChartOptions(colour_by="column:Width", explain="late_work"))

    def texts():
        day = time_ticks(0, HOUR, 10, "h", data.start_date)[0][0].labels[-1]
        return gantt.label(0).quantity, gantt.row_note(0), legend_entries(gantt)[0][0], day

    english = texts()
    assert english == ("×1,200", "0.5 h done late", "2.5", "Mon 1")
    with in_language(GERMAN_REGION):
        assert texts() == ("×1.200", "0,5 h done late", "2,5", "Mo., 1.")
    assert texts() == english


@pytest.mark.parametrize("lines", [2, 3])
def test_a_long_message_neither_covers_the_legend_nor_shifts_the_chart(show, lines):
    view = show(*workshop()).view
    legend, message, canvas = view.findChild(LegendStrip), view.message, view.chart.canvas

    def say(text):
        view.say(text)
        QTest.qWait(10)
        assert legend.mapTo(view, legend.rect().bottomLeft()).y() < message.y()
        return canvas.geometry(), view.chart.overview.height()

    chart, overview = say("Short.")
    assert say("\n".join(["Long."] * lines))[0] == chart
    assert message.height() > lines * message.fontMetrics().height()
    assert say("Short.") == (chart, overview)


@pytest.mark.parametrize(("name", "drawn"), [("A7", ["A7"]), ("订单7", ["订", "单", "7"])])
def test_chinese_on_a_narrow_bar_is_written_downwards_and_not_turned(qapp, name, drawn):
    ink = Ink(QFont(), 12)

    def draw(device):
        with QPainter(device) as painter:
            _write_upright(painter, QRectF(0, 0, 20, 80), Label((name,)), ink.small, ink.text)

    assert drawn_texts(draw) == drawn


def test_a_text_without_spaces_is_wrapped_whole(qapp):
    lettering, text = Ink(QFont(), 12).small, "这道工序不能在这台设备上加工" * 3
    lines = lettering.wrapped(text, lettering.width(text) / 3)
    assert len(lines) >= 3 and "".join(lines) == text
