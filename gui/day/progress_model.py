"""The operations that the floor may have worked on, with what is known of each. Its cells can be typed in."""

from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QWidget

from core.daily.morning import Day
from core.daily.progress_changes import short_moment
from core.daily.typed_progress import TITLES, Field, with_cell
from core.io.progress.states import STATE_WORDS
from core.language import format_number, tr
from core.model import Fact, InputError, Placement, ShopProblem, ShopSchedule
from core.model.routing import StepKey
from core.model.time import DAY, number_text
from core.replan.account.reports import FloorReport
from core.replan.account.tally import tally_of
from core.replan.moves import operation_text
from core.replan.progress import now_of
from gui.notation import system_notation

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()


class Column(NamedTuple):
    title: str  # Marked.
    field: Field | None = None  # None: it cannot be changed.
    sample: str = ""  # As wide as its cells must be, unless they hold a moment or a status.


def _typed_column(field: Field, sample: str = "") -> Column:
    return Column(TITLES[field], field, sample)


ORDER, OPERATION = Column(TITLES["order"], None, "0" * 11), Column(TITLES["operation"], None, "0" * 15)
QUANTITY, PLANNED = Column(TITLES["quantity"], None, "000,000"), Column(TITLES["planned_start"])
STATUS, WITH = _typed_column("state"), _typed_column("with_", "0" * 6)
COLUMNS = (
    ORDER, OPERATION, QUANTITY, _typed_column("machine", "0" * 11), PLANNED, STATUS,
    _typed_column("made", "00000"), _typed_column("remaining", "00000"), _typed_column("scrapped", "000"),
    _typed_column("rework", "000"), _typed_column("start"), _typed_column("end"),
)  # fmt: skip


class ProgressModel(QAbstractTableModel):
    typed_changed = Signal()
    refused = Signal(str)

    def __init__(self, view: QWidget, known: ShopProblem, plan: ShopSchedule) -> None:
        """`known` is the problem before the morning's news."""
        super().__init__(view)
        self.typed: dict[StepKey, FloorReport] = {}
        self.keys: list[StepKey] = []
        self.columns = (*COLUMNS, WITH) if any(placed.with_ for placed in plan) else COLUMNS
        self.problem, self.plan = known, plan
        self._view, self._before = view, known.fact_by_key
        self._planned: dict[StepKey, Placement] = {placed.key: placed for placed in plan}
        self._facts: dict[StepKey, Fact] = self._before
        self._reports: dict[StepKey, FloorReport] = {}
        self._counted: set[StepKey] = set()  # The steps of which a quantity is known.
        self._wanted, self._shows_all = "", False

    def show_day(self, day: Day) -> None:
        self.problem, self._facts = day.account, day.account.fact_by_key
        self._reports = {
            each.key: each for each in day.reports if each.has_begun or each.state == "not_started"
        }
        runs = self.problem.progress.runs if self.problem.progress else ()
        self._counted = {run.key for run in runs if run.quantity or run.scrapped or run.remaining_quantity}
        self._list_rows()

    def narrow(self, text: str, shows_all: bool) -> None:
        self._wanted, self._shows_all = text.casefold().strip(), shows_all
        self._list_rows()

    def enter(self, row: int, column: int, text: str) -> None:
        """Raises `InputError`."""
        key, field = self.keys[row], self.columns[column].field
        if field is None:
            return
        fact = self._facts.get(key)
        shown = FloorReport(key, "not_started" if fact is None else "running" if fact.end is None else "done")
        old = self.typed.get(key) or self._reports.get(key) or shown
        if new := with_cell(self.problem, self.plan, old, field, text, system_notation()):
            self.typed[key] = new
        else:
            self.typed.pop(key, None)

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.keys)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_title = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return tr(self.columns[section].title) if is_title else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self.columns[index.column()].field else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        key, column = self.keys[index.row()], self.columns[index.column()]
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(key, column)
        is_reported = key in self.typed or key in self._reports
        if role == Role.FontRole and is_reported and column is STATUS:
            font = QFont(self._view.font())
            font.setBold(True)
            return font
        assumed = self._facts[key].assumed if key in self._facts else None
        is_guess = (column.field, assumed) in (("start", "start"), ("start", "times"), ("end", "times"))
        if (
            role == Role.ForegroundRole
            and column.field not in (None, "machine")
            and (is_guess or not is_reported)
        ):
            return self._view.palette().color(QPalette.ColorRole.PlaceholderText)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) == self.data(index) and self.columns[index.column()] is not STATUS:
            return False
        try:
            self.enter(index.row(), index.column(), str(value))
        except InputError as error:
            self.refused.emit(str(error.issues[0]))
            return False
        self.typed_changed.emit()
        return True

    def text(self, key: StepKey, column: Column) -> str:
        step, fact, planned = self.problem.step_by_key[key], self._facts.get(key), self._planned.get(key)
        if column is ORDER or column is OPERATION:
            return key[0] if column is ORDER else operation_text(self.problem, key)
        if column is QUANTITY:
            return number_text(tally_of(self.problem, key).needed if key in self._counted else step.quantity)
        if column is PLANNED:
            return short_moment(self.problem, planned.start) if planned else ""
        if column.field in ("machine", "with_"):
            return getattr(fact or planned, column.field, None) or ""
        report = self.typed.get(key) or self._reports.get(key)
        if column is STATUS and fact is None:
            if key in self._counted:
                return tr(STATE_WORDS["stopped"])
            return tr(STATE_WORDS["not_started"]) if report else ""
        if column is STATUS and fact is not None:
            status = tr(STATE_WORDS["running" if fact.end is None else "done"])
            return f"{status}?" if fact.is_assumed else status
        if column.field in ("start", "end"):
            times = (fact.start, fact.end or fact.expected_end) if fact else (None, None)
            moment = times[0] if column.field == "start" else times[1]
            return "" if moment is None else short_moment(self.problem, moment)
        if column.field == "rework":
            return system_notation().typed(report.rework) if report and report.rework else ""
        if key not in self._counted:
            return ""
        tally = tally_of(self.problem, key)
        amount = {"made": tally.made, "remaining": tally.left, "scrapped": tally.scrapped}[column.field or ""]
        return system_notation().typed(round(amount, 2)) if amount else ""

    def widest_texts(self, column: Column) -> list[str]:
        """Its title, and texts as wide as its cells may be."""
        if column is STATUS:
            cells = [f"{tr(word)}?" for word in STATE_WORDS.values()]
        elif column is QUANTITY:
            cells = [
                column.sample,
                format_number(max((job.quantity for job in self.problem.jobs), default=0), ",.1f"),
            ]
        elif column.sample:
            cells = [column.sample]
        else:
            cells = [short_moment(self.problem, now_of(self.problem) + days * DAY) for days in range(-7, 14)]
        return [tr(column.title), *cells]

    def _list_rows(self) -> None:
        """By machine, in the chart's order, unless an order is sought. Typing moves no row."""
        until, planned = now_of(self.problem) + DAY, self._planned
        rank = {name: at for at, name in enumerate(self.problem.machine_by_id)}

        def is_shown(key: StepKey) -> bool:
            placed = planned.get(key)
            if self._wanted:
                return self._wanted in f"{key[0]}\n{placed.machine if placed else ''}".casefold()
            is_open = key not in self._before or self._before[key].end is None
            is_near = placed is not None and placed.start < until
            return (is_open and (is_near or self._shows_all)) or key in self._reports or key in self.typed

        orders = {name for name in self.problem.job_by_id if self._wanted and self._wanted in name.casefold()}

        def place(key: StepKey) -> tuple[int, int]:
            placed = planned.get(key)
            if key[0] in orders:  # They stay in the order of their routings.
                return -1, 0
            return (rank.get(placed.machine, 0), placed.start) if placed else (len(rank), 0)

        keys = sorted(filter(is_shown, self.problem.step_by_key), key=place)
        if keys != self.keys:
            self.beginResetModel()
            self.keys = keys
            self.endResetModel()
