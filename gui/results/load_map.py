"""The page that shows each machine's load, or the demand on it, as a heat map. A cell leads to the chart."""

from collections.abc import Callable
from html import escape
from itertools import pairwise
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QHeaderView, QLabel, QTableView, QVBoxLayout, QWidget

from core.language import format_number, joined, marked, tr, tr_as, tr_count
from core.model.time import DAY, WEEK
from gui.charts.drawing.ink import blend, ink_of
from gui.charts.drawing.shapes import CENTRE
from gui.charts.facts.describe import facts_html
from gui.charts.lazy import LazyRefresh
from gui.charts.plan_data import PlanData, plan_data
from gui.document import Document
from gui.results.daily_load import PeriodLoad, demand_load, period_load
from gui.results.machine_load import CLEANING_SHARE
from gui.results.plan_table import NO_PLAN
from gui.results.table import Index, Role
from gui.theme import is_dark

HINT = marked("Work and changeovers as a share of working time. Click a cell to see it on the chart.")
HELD_HINT = marked(
    "Work, changeovers and the time for which a machine is still occupied, as a share of working time. "
    "Click a cell to see it on the chart."
)
DEMAND_HINT = marked(
    "The work that the due dates require in each week, as if no order had to wait for a machine. "
    "Above 100 %, some work must be done sooner, on another machine or in overtime, or it will be late."
)
CLOSED_DAYS = marked("Days on which the whole shop is closed are left out.")
CLOSED_WEEKS = marked("Weeks in which the whole shop is closed are left out.")
DEMAND = 0  # In place of the length of a period.
# The fuller, the further from the page's own lightness, so that it also reads for colour-blind readers.
HEAT = ((0, "#fffef6"), (0.5, "#fee391"), (0.8, "#fdb250"), (1, "#ee7038"))
DARK_HEAT = ((0, "#1b1e23"), (0.5, "#463b1c"), (0.8, "#75500f"), (1, "#a0560d"))
OVERLOADED, DARK_OVERLOADED = "#a81c0c", "#ff8a7a"
_TOP = QModelIndex()


class LoadMap(QWidget):
    period_chosen = Signal(str, float, float)  # A machine, and the begin and end of its day or week.

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.length = QComboBox()
        self.length.setAccessibleName(tr("What each column stands for"))
        # Translators: The machines' load as planned, with a column for each day.
        self.length.addItem(tr("Planned, by day"), DAY)
        self.length.addItem(tr("Planned, by week"), WEEK)
        self.length.addItem(tr("Demand, by week"), DEMAND)
        self.hint = QLabel(wordWrap=True)
        self.table = QTableView()
        self.model = _Model(self.table)
        self.table.setModel(self.model)
        self.table.setFrameShape(QTableView.Shape.NoFrame)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.setTabKeyNavigation(False)
        self.table.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 14)
        self.table.verticalHeader().setMaximumWidth(240)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setHighlightSections(False)
        head = QHBoxLayout()
        head.setContentsMargins(6, 4, 6, 4)
        head.setSpacing(10)
        head.addWidget(self.length)
        head.addWidget(self.hint, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(head)
        layout.addWidget(self.table, 1)
        self.setFocusProxy(self.table)
        self.table.clicked.connect(self._choose)
        self.table.activated.connect(self._choose)
        self._lazy = LazyRefresh(
            self, self._refresh, document.result_changed, self.length.currentIndexChanged
        )

    def _refresh(self) -> None:
        data = plan_data(self._document.planned_problem, self._document.result)
        length = self.length.currentData()
        if data is None or data.shop is None:
            self.hint.setText(tr(NO_PLAN))
            self.model.show(None)
        else:
            load = demand_load(data) if length == DEMAND else period_load(data, length)
            closed = CLOSED_DAYS if length == DAY else CLOSED_WEEKS
            has_gaps = bool((load.begin[1:] > load.end[:-1]).any())
            hint = DEMAND_HINT if length == DEMAND else HELD_HINT if data.rules.has_holds else HINT
            self.hint.setText(f"{tr(hint)} {tr(closed)}" if has_gaps else tr(hint))
            self.model.show((data, load))
            self._size_columns(data, load)

    def _size_columns(self, data: PlanData, load: PeriodLoad) -> None:
        texts = {line for title in load.titles for line in title.splitlines()} | {
            _percent(8.88),
            _closed_text(),
        }
        if data.is_outside.any():
            texts.add(_outside_text(load.operations[data.is_outside].max(initial=0)))
        widest = max(map(self.fontMetrics().horizontalAdvance, texts))
        self.table.horizontalHeader().setDefaultSectionSize(widest + 16)

    def _choose(self, index: QModelIndex) -> None:
        if self.model.shown is not None:
            (data, load), at = self.model.shown, index.column()
            self.table.clearSelection()
            self.period_chosen.emit(data.machines[index.row()], load.begin[at], load.end[at])


class _Model(QAbstractTableModel):
    def __init__(self, table: QWidget) -> None:
        super().__init__(table)
        self._table = table
        self.shown: tuple[PlanData, PeriodLoad] | None = None
        self._share = np.zeros((0, 0))

    def show(self, shown: tuple[PlanData, PeriodLoad] | None) -> None:
        self.beginResetModel()
        self.shown, self._share = shown, shown[1].share if shown else np.zeros((0, 0))
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return self._share.shape[0]

    def columnCount(self, parent: Index = _TOP) -> int:
        return self._share.shape[1]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or self.shown is None:
            return None
        data, load = self.shown
        names = load.titles if orientation == Qt.Orientation.Horizontal else data.machines
        return names[section] if section < len(names) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self.shown is None:
            return None
        (data, load), cell, ink = self.shown, (index.row(), index.column()), ink_of(self._table)
        share, is_outside = float(self._share[cell]), data.is_outside[index.row()]
        has_heat, dark = share > 0 and not is_outside, is_dark(self._table.window().palette())
        is_overloaded = has_heat and round(100 * share) > 100
        if role == Role.DisplayRole:
            if np.isnan(share):
                return _closed_text()
            return _outside_text(load.operations[cell]) if is_outside else _percent(share)
        if role == Role.BackgroundRole:
            return _heat(share, dark) if has_heat else ink.margin if np.isnan(share) else None
        if role == Role.ForegroundRole:
            return ink.paper if is_overloaded else ink.text if has_heat else ink.quiet
        if role == Role.FontRole and is_overloaded:
            font = QFont(self._table.font())
            font.setBold(True)
            return font
        if role == Role.ToolTipRole:
            return _tooltip(data, load, cell)
        return CENTRE if role == Role.TextAlignmentRole else None


def _closed_text() -> str:
    return tr_as("a machine on a day without working time", "closed")


def _outside_text(operations: float) -> str:
    # Translators: In a narrow cell: how many operations are out at a supplier on that day.
    return tr("{number} out", number=format_number(operations, ",.0f"))


def _percent(share: float) -> str:
    return f"{max(round(100 * share), share > 0):d} %"


def _heat(share: float, dark: bool) -> QColor:
    if round(100 * share) > 100:
        return QColor(DARK_OVERLOADED if dark else OVERLOADED)
    steps = pairwise(DARK_HEAT if dark else HEAT)
    (low, pale), (high, deep) = next(pair for pair in steps if min(share, 1) <= pair[1][0])
    return blend(QColor(pale), QColor(deep), (min(share, 1) - low) / (high - low))


def _tooltip(data: PlanData, load: PeriodLoad, cell: tuple[int, int]) -> str:
    work, changeover, available = load.work[cell], load.changeover[cell], load.available[cell]
    text = data.column_text(np.array([available, work]))
    # Translators: Beside the label "Work".
    done = tr_count(
        "{duration} in {count} operation",
        "{duration} in {count} operations",
        int(load.operations[cell]),
        duration=text(work),
    )
    facts = [(tr("Work"), done)]
    if not data.is_outside[cell[0]]:
        free = available - work - changeover - load.held[cell]
        rarer = (tr(CLEANING_SHARE), load.cleaning[cell]), (tr("Still occupied"), load.held[cell])
        facts += [
            (tr("Changeovers"), text(changeover)),
            *((name, text(each)) for name, each in rarer if each),
        ]
        facts.append((tr("Working time"), text(available)))
        facts.append(
            (tr_as("working time without work", "Free") if free >= 0 else tr("Overload"), text(abs(free)))
        )
        facts += _demand_facts(load, cell, text)
    title = joined([data.machines[cell[0]], " ".join(load.titles[cell[1]].split())])
    return f"<div style='white-space:pre'><b>{escape(title)}</b>{facts_html(facts)}</div>"


def _demand_facts(
    load: PeriodLoad, cell: tuple[int, int], text: Callable[[float], str]
) -> list[tuple[str, str]]:
    """The share from now on says whether the weeks before have room for a peak."""
    if load.behind is None:
        return []
    so_far = cell[0], slice(cell[1] + 1)
    share = (load.work + load.changeover + load.held)[so_far].sum() / max(load.available[so_far].sum(), 1)
    # Translators: Before a length of time: work that should have begun already to meet its due date.
    facts = [(tr("Already behind"), text(load.behind[cell]))] if load.behind[cell] else []
    return [*facts, (tr("Load from now to the end of that week"), _percent(float(share)))]
