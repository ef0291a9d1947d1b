"""Beside the chart, one machine's queue as a list that the planner reorders and locks."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QDropEvent, QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from core.language import tr
from gui.charts.drawing.ink import ink_of
from gui.charts.facts.describe import bar_title, bar_tooltip
from gui.charts.facts.state_words import state_text
from gui.charts.gestures.editing import PlanEditor
from gui.charts.gestures.turn_taking import waiting_on, wishes_for_place
from gui.charts.lazy import LazyRefresh
from gui.charts.plan_data import PlanData, plan_data
from gui.icons import icon

MOST_LISTED = 300
LEAST_WIDTH = 236
BAR = Qt.ItemDataRole.UserRole
FIXED_STATES = ("running", "frozen")


class QueueList(QListWidget):
    """It never reorders itself: it asks for the move, and then shows the plan that comes of it."""

    move_wanted = Signal(int)  # The selected rows are to go before this one.

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("The machine's queue"))
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAlternatingRowColors(True)

    @property
    def selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.selectedIndexes())

    def dropEvent(self, event: QDropEvent) -> None:
        point = event.position().toPoint()
        index = self.indexAt(point)
        is_below = index.isValid() and point.y() > self.visualRect(index).center().y()
        event.setDropAction(Qt.DropAction.IgnoreAction)
        event.accept()
        self.stopAutoScroll()
        self.setState(QListWidget.State.NoState)
        self.viewport().update()
        self.move_wanted.emit(index.row() + is_below if index.isValid() else self.count())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        rows = self.selected_rows
        is_move = rows and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if is_move and event.key() == Qt.Key.Key_Up:
            self.move_wanted.emit(max(0, rows[0] - 1))
        elif is_move and event.key() == Qt.Key.Key_Down:
            self.move_wanted.emit(min(self.count(), rows[-1] + 2))
        else:
            super().keyPressEvent(event)


class QueuePane(QWidget):
    def __init__(self, editor: PlanEditor) -> None:
        super().__init__()
        self._editor, self._document = editor, editor.document
        self._data: PlanData | None = None
        self._fixed: list[int] = []  # The running and frozen bars, which head the list.
        self._waiting: list[int] = []
        self._is_picking = False
        self.machine, self.list = QComboBox(maxVisibleItems=24), QueueList()
        self.machine.setAccessibleName(tr("Machine"))
        # Translators: A button beside a machine's queue; little room.
        self.lock = QPushButton(icon("lock-outline"), tr("Lock to here"))
        self.lock.setToolTip(
            tr("Locks the queue down to the selected row. Every plan does this work next, in this sequence.")
        )
        self.unlock = QPushButton(tr("Unlock"))
        self._arrange()
        self._lazy = LazyRefresh(self, self._refresh, self._document.result_changed)
        self.machine.activated.connect(self._refresh)
        self.list.itemSelectionChanged.connect(self._pick)
        self.list.move_wanted.connect(self._move)
        self.lock.clicked.connect(self._lock)
        self.unlock.clicked.connect(lambda: editor.lock_queue(self.machine.currentText(), []))
        self._document.selection_changed.connect(self.follow_selection)

    def show_machine(self, name: str) -> None:
        self._lazy.flush()
        self.machine.setCurrentText(name)
        self._refresh()

    def follow_selection(self) -> None:
        document = self._document
        if self._is_picking or not self.isVisible() or document.selected is None:
            return
        self._lazy.flush()
        data = self._data
        bar = data.find(*document.selected, document.selected_lot) if data else None
        if data is not None and bar is not None and not data.is_outside[data.machine[bar]]:
            self.show_machine(data.machines[data.machine[bar]])
            self._choose({bar})

    def _arrange(self) -> None:
        buttons = QHBoxLayout()
        buttons.addWidget(self.lock, 1)
        buttons.addWidget(self.unlock)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 0, 6, 2)
        column.setSpacing(4)
        column.addWidget(self.machine)
        column.addLayout(buttons)
        column.addWidget(QLabel(tr("Drag a row to change the sequence."), wordWrap=True))
        column.addWidget(self.list, 1)
        self.setFixedWidth(
            max(LEAST_WIDTH, self.lock.sizeHint().width() + self.unlock.sizeHint().width() + 16)
        )

    def _refresh(self) -> None:
        before = self._data
        selected = {before.key(bar) for bar in self._selected_bars()} if before else set()
        data = self._data = plan_data(self._document.planned_problem, self._document.result)
        names = [name for at, name in enumerate(data.machines) if not data.is_outside[at]] if data else []
        if names != [self.machine.itemText(at) for at in range(self.machine.count())]:
            self.machine.clear()
            self.machine.addItems(names)
        self._fixed, self._waiting, scrolled = [], [], self.list.verticalScrollBar().value()
        with QSignalBlocker(self.list):
            self.list.clear()
        if data is not None and data.shop is not None and names:
            machine = data.machine_index[self.machine.currentText()]
            self._fixed = [
                bar for bar in data.on_machine[machine].tolist() if data.state[bar] in FIXED_STATES
            ]
            self._waiting = waiting_on(data, machine)[:MOST_LISTED]
            locked = set(data.locked_bars.get(machine, ()))
            for bar in (*self._fixed, *self._waiting):
                self.list.addItem(self._item(data, bar, bar in locked))
            self.list.doItemsLayout()
            self.list.verticalScrollBar().setValue(scrolled)
            self._choose({bar for bar in self._waiting if data.key(bar) in selected})
        self._enable_buttons()

    def _item(self, data: PlanData, bar: int, is_locked: bool) -> QListWidgetItem:
        when = state_text(data.state[bar]) or data.clock_text(data.start[bar])
        title = bar_title(data, bar)
        title = tr("{operation} (late)", operation=title) if data.is_late[bar] else title
        facts = " · ".join(filter(None, (when, data.products[data.order[bar]])))
        item = QListWidgetItem(f"{title}\n{facts}")
        item.setData(BAR, bar)
        item.setToolTip(bar_tooltip(data, bar))
        item.setIcon(icon("lock" if is_locked else "progress-clock" if data.state[bar] else "drag-vertical"))
        if data.state[bar]:
            item.setFlags(Qt.ItemFlag.NoItemFlags)
        elif data.is_late[bar]:
            item.setForeground(ink_of(self).late)
        return item

    def _choose(self, bars: set[int]) -> None:
        items = [self.list.item(row) for row in range(self.list.count())]
        chosen = [item for item in items if item.data(BAR) in bars]
        with QSignalBlocker(self.list):
            self.list.clearSelection()
            if chosen:
                self.list.setCurrentItem(chosen[0])
            for item in chosen:
                item.setSelected(True)
        self._enable_buttons()

    def _selected_bars(self) -> list[int]:
        return [self.list.item(row).data(BAR) for row in self.list.selected_rows]

    def _enable_buttons(self) -> None:
        data = self._data
        self.lock.setEnabled(bool(self.list.selected_rows))
        self.unlock.setEnabled(
            data is not None and data.machine_index.get(self.machine.currentText()) in data.locked_bars
        )

    def _pick(self) -> None:
        self._enable_buttons()
        if self._data is not None and (bars := self._selected_bars()):
            self._is_picking = True
            self._document.select(*self._data.key(bars[0]))
            self._is_picking = False

    def _move(self, row: int) -> None:
        """The repair must leave the list above the change as the planner has put it."""
        self._lazy.flush()
        data, bars, place = self._data, self._selected_bars(), max(0, row - len(self._fixed))
        if data is None or not bars:
            return
        if wishes := wishes_for_place(data, int(data.machine[bars[0]]), bars, place):
            reach = max(place, self._waiting.index(bars[-1]) + 1)
            self._editor.move_all(wishes, map(data.key, self._waiting[:reach]))

    def _lock(self) -> None:
        self._lazy.flush()
        if self._data is not None and (bars := self._selected_bars()):
            keys = list(map(self._data.key, self._waiting[: self._waiting.index(bars[-1]) + 1]))
            self._editor.lock_queue(self.machine.currentText(), keys)
