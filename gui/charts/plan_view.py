"""The document's plan as a Gantt chart that can be searched and changed."""

from collections.abc import Callable, Iterable
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import QHBoxLayout, QMenu, QVBoxLayout, QWidget

from core.language import marked, marked_count, tr, tr_count
from core.model import ShopProblem
from core.model.routing import StepKey
from gui.charts.chart_tools import ChartTools
from gui.charts.gantt_chart import GanttChart, Target
from gui.charts.gestures.dragging import OperationDragger
from gui.charts.gestures.editing import PlanEditor
from gui.charts.gestures.person_menu import add_person_entries
from gui.charts.gestures.pin_menu import add_pin_entries, pinnable
from gui.charts.gestures.revealing import reveal_machine
from gui.charts.gestures.selecting import Selector
from gui.charts.gestures.splitting import add_split_entries
from gui.charts.gestures.turn_taking import waiting_on
from gui.charts.lazy import LazyRefresh
from gui.charts.message_line import MessageLine
from gui.charts.plan_data import PlanData
from gui.charts.queue_pane import QueuePane
from gui.document import Document
from gui.icons import icon
from gui.theme import warning_background

HINT = marked("Click a bar to see its routing, drag it to move it, right-click for more. Ctrl+wheel zooms.")
SELECTED_HINT = marked(
    "Arrow keys select another operation. Ctrl+arrow key moves it. Ctrl+click selects more."
)
GROUP_HINT = marked_count(
    "{count} operation is selected. To move it, drag it or press Ctrl+arrow key.",
    "{count} operations are selected. To move them all, drag one or press Ctrl+arrow key.",
)
BATCH_HINT = marked(
    "Drag the bar to move the whole batch. Drag an order from its list to move only that order."
)
MIX_HINT = marked("Click a run to see all runs of its product. Ctrl+wheel zooms.")


class PlanView(QWidget):
    menu_opening = Signal(QMenu, object)  # With a `Target`: add your entries to the menu.

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.chart = GanttChart(opens_on_next_days=True)
        self.editor = PlanEditor(document, self)
        self._buttons: list[QAction] = []
        self._told_about: object = None
        self._planning_note = ""
        self.pin_action = self._action(tr("Pin or unpin the selection (P)"), "pin-outline", self.toggle_pin)
        self.pin_action.setCheckable(True)
        self.pin_action.setShortcut(QKeySequence("P"))
        self.pin_action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.chart.addAction(self.pin_action)
        self.queue = QueuePane(self.editor)
        self.queue.hide()
        self.queue_action = self._action(tr("Queue"), "format-list-numbered", self._show_queue)
        self.queue_action.setToolTip(tr("Show a machine's queue as a list, to reorder it or lock it"))
        self.queue_action.setCheckable(True)
        self._action(tr("Zoom out (−)"), "magnify-minus-outline", self.zoom_out)
        self._action(tr("Zoom in (+)"), "magnify-plus-outline", self.zoom_in)
        # Translators: Home is the key of that name.
        self._action(tr("Fit the whole plan (Home)"), "arrow-expand-horizontal", self.fit)
        self.tools = ChartTools(self._buttons, named=[self.queue_action])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.tools)
        row = QHBoxLayout()
        row.addWidget(self.chart, 1)
        row.addWidget(self.queue)
        layout.addLayout(row, 1)
        self.message = MessageLine(self, layout, self.chart.overview)
        self._connect()

    def _connect(self) -> None:
        document, chart, tools = self.document, self.chart, self.tools
        changes = (document.result_changed, document.solving_changed, tools.options_changed)
        self._lazy = LazyRefresh(self, self._refresh, *changes)
        chart.pointer.dragger = OperationDragger(chart.canvas, self.editor)
        chart.pointer.selector = Selector(chart, self.editor)
        chart.picked.connect(self._pick)
        chart.menu_opening.connect(self._fill_menu)
        document.selection_changed.connect(self._follow_selection)
        document.solving_changed.connect(self._show_planning_note)
        self.editor.told.connect(self._tell)
        self.editor.detailed.connect(lambda text: self.message.setToolTip(f"<p>{escape(text)}</p>"))
        tools.search.textChanged.connect(self._search)
        tools.search.returnPressed.connect(self.find_next)

    def current_chart(self) -> GanttChart:
        """The chart, brought up to date even if it is hidden."""
        self._lazy.flush()
        return self.chart

    def light(self, chain: Iterable[StepKey]) -> None:
        """Light these bars until the selection changes."""
        self.chart.light(chain)

    def show_machine(self, machine: str, begin: float, end: float) -> None:
        """Zoom to those times, with the machine's row lit."""
        self.tools.rows.setCurrentIndex(0)
        self.document.select(None)
        chart = self.current_chart()
        if chart.gantt is not None and machine in chart.gantt.data.machine_index:
            reveal_machine(chart.canvas, chart.gantt.data.machine_index[machine], begin, end)

    def say_after_planning(self, text: str) -> None:
        """Under the chart, during the solve that is about to start and after it."""
        self._planning_note = text

    def say(self, text: str) -> None:
        """Under the chart, until the project changes. What was said about the moves by hand stays."""
        self._tell(f"{text} {self._planning_note}".strip(), False)

    def show_queue(self, machine: str) -> None:
        self.queue_action.setChecked(True)
        self._show_queue()
        self.queue.show_machine(machine)

    def fit(self) -> None:
        self.chart.fit()

    def zoom_in(self) -> None:
        self.chart.zoom_in()

    def zoom_out(self) -> None:
        self.chart.zoom_out()

    def focus_search(self) -> None:
        self.tools.search.setFocus()
        self.tools.search.selectAll()

    def find_next(self) -> None:
        found, selected = self.chart.search(self.tools.search.text()), self.document.selected
        if found:
            after = found.index(selected[0]) + 1 if selected and selected[0] in found else 0
            self.document.select(found[after % len(found)])
            self.chart.reveal_selection()

    def toggle_pin(self) -> None:
        """For the selected operation with the rest of its batch, or all of the selected order."""
        data, bars = self._selected_bars()
        if data is not None and bars:
            if data.is_pinned[bars].all():
                self.editor.unpin(map(data.key, bars))
            else:
                self.editor.pin(data.placements[bar] for bar in bars)
        self._show_pin_state()

    def _action(self, text: str, sign: str, slot: Callable[[], None]) -> QAction:
        action = QAction(icon(sign), text, self)
        action.triggered.connect(slot)
        self._buttons.append(action)
        return action

    def _refresh(self) -> None:
        document, result = self.document, self.document.result
        self.tools.suit(document.planned_problem or document.problem)
        waiting = (
            tr("Looking for a first plan…")
            if document.is_solving
            else tr("No plan yet. Press Plan to make one.")
        )
        self.chart.canvas.empty_text = result.message if result and result.message else waiting
        self.chart.show_plan(document.planned_problem, result, self.tools.options)
        self._show_selection()
        self.queue_action.setEnabled(isinstance(document.problem, ShopProblem))
        self.tools.setEnabled(self.chart.gantt is not None)
        self._show_pin_state()
        is_news = self._told_about is document.project and not document.is_solving
        if not is_news and not (self._planning_note and document.is_solving):
            self._tell("", False)

    def _show_planning_note(self) -> None:
        if self._planning_note:
            self._tell(self._planning_note, False)

    def _tell(self, text: str, is_refusal: bool) -> None:
        palette = QPalette()
        if is_refusal:
            palette.setColor(QPalette.ColorRole.Window, warning_background(self.palette()))
        self._told_about = self.document.project if text else None
        self.message.setPalette(palette)
        self.message.setForegroundRole(
            QPalette.ColorRole.WindowText if text else QPalette.ColorRole.PlaceholderText
        )
        self.message.setToolTip("")
        self.message.setText(text or self._hint())

    def _hint(self) -> str:
        gantt, bar = self.chart.gantt, self.chart.canvas.marks.bar
        if gantt is None or gantt.data.shop is None:
            return "" if gantt is None else tr(MIX_HINT)
        if (count := len(self.chart.canvas.marks.selected_bars)) > 1:
            return tr_count(*GROUP_HINT, count)
        if bar is None:
            return tr(HINT)
        return tr(BATCH_HINT if gantt.has_batches and len(gantt.data.batch(bar)) > 1 else SELECTED_HINT)

    def _show_queue(self) -> None:
        self.queue.setVisible(self.queue_action.isChecked())
        self.queue.follow_selection()

    def _pick(self, job: str | None, operation: str | None, lot: int | None) -> None:
        self.document.select(job, operation, lot)
        self._tell("", False)

    def _show_selection(self) -> None:
        job, operation = self.document.selected or (None, None)
        self.chart.select(job, operation, self.document.selected_lot)

    def _follow_selection(self) -> None:
        self.chart.light(())
        self._show_selection()
        if not self.chart.pointer.is_in_use:
            self.chart.reveal_selection()
        self._show_pin_state()

    def _search(self, text: str) -> None:
        count = len(self.chart.search(text))
        # Translators: Beside the search field: how many orders match. Little room.
        found = tr_count("{count} found", "{count} found", count)
        self.tools.found.setText(found if text.strip() else "")

    def _selected_bars(self) -> tuple[PlanData | None, list[int]]:
        gantt, marks = self.chart.gantt, self.chart.canvas.marks
        if gantt is None or gantt.data.shop is None or marks.order is None:
            return None, []
        data = gantt.data
        bars = [each for bar in marks.selected_bars for each in data.batch(bar)]
        return data, pinnable(data, bars or data.route(marks.order))

    def _show_pin_state(self) -> None:
        data, bars = self._selected_bars()
        self.pin_action.setEnabled(bool(bars))
        self.pin_action.setChecked(data is not None and bool(bars) and bool(data.is_pinned[bars].all()))

    def _fill_menu(self, menu: QMenu, target: Target) -> None:
        gantt = self.chart.gantt
        if gantt is not None and gantt.data.shop is not None:
            add_pin_entries(menu, gantt.data, target, self.editor)
            self._add_queue_entries(menu, gantt.data, target)
            add_person_entries(menu, gantt.data, target, self.editor)
            add_split_entries(menu, gantt.data, target, self.editor, self)
            menu.addAction(tr("Close gaps in the plan"), self.editor.close_gaps)
            for action in menu.actions():
                action.setEnabled(not self.document.is_solving)
            menu.addSeparator()
        self.menu_opening.emit(menu, target)

    def _add_queue_entries(self, menu: QMenu, data: PlanData, target: Target) -> None:
        name = target.machine
        if name is None or data.is_outside[machine := data.machine_index[name]]:
            return
        queue = waiting_on(data, machine)
        bar = None if target.job is None else data.find(target.job, target.operation, target.lot)
        if bar in queue:
            keys = list(map(data.key, queue[: queue.index(bar) + 1]))
            menu.addAction(tr("Lock the queue up to here"), lambda: self.editor.lock_queue(name, keys))
        if machine in data.locked_bars:
            menu.addAction(tr("Unlock the queue"), lambda: self.editor.lock_queue(name, []))
        menu.addAction(tr("Show the queue as a list"), lambda: self.show_queue(name))
        menu.addSeparator()
