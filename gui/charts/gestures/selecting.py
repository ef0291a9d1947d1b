"""Selecting several bars, and stepping between bars and moving them with the keys."""

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt

from core.language import tr
from core.solvers.adjust import Wish
from gui.charts.gantt import Gantt
from gui.charts.gantt_chart import GanttChart
from gui.charts.gestures.editing import NOT_MOVED, PlanEditor
from gui.charts.gestures.turn_taking import waiting_on, wishes_for_machine, wishes_for_place

Key, Modifier = Qt.Key, Qt.KeyboardModifier
ALONG = {Key.Key_Left: -1, Key.Key_Right: 1}
ACROSS = {Key.Key_Up: -1, Key.Key_Down: 1}


class Selector(QObject):
    """The document's selection is one bar. The chart's `group` holds it and any that were added to it."""

    def __init__(self, chart: GanttChart, editor: PlanEditor) -> None:
        super().__init__(chart)
        self._chart, self._editor = chart, editor

    def add_at(self, point: QPointF, is_range: bool) -> None:
        """Adds the bar or takes it out. A range adds all between it and the selected bar of its row."""
        gantt, bar, present = (
            self._chart.gantt,
            self._chart.canvas.bar_at(point),
            self._chart.canvas.marks.bar,
        )
        if gantt is None or bar is None:
            return
        group, row = self._chart.canvas.marks.selected_bars, _bars_in_row_of(gantt, bar)
        if is_range and present in row:
            first, last = sorted((row.index(present), row.index(bar)))
            self._select(gantt, bar, [*group, *row[first : last + 1]])
        elif bar in group and len(group) > 1:
            rest = [each for each in group if each != bar]
            self._select(gantt, rest[-1], rest)
        else:
            self._select(gantt, bar, [*group, bar])

    def take_key(self, key: Qt.Key, modifiers: Qt.KeyboardModifier) -> bool:
        """False for a key that means nothing here. With no bar selected, the arrows scroll."""
        gantt, bar = self._chart.gantt, self._chart.canvas.marks.bar
        if gantt is None or gantt.data.shop is None:
            return False
        if bar is None and key in (Key.Key_Return, Key.Key_Enter):
            self._step_to(gantt, self._first_in_view(gantt))
        elif bar is None or not (key in ALONG or key in ACROSS):
            return False
        elif modifiers & Modifier.ControlModifier:
            self._move(gantt, key)
        elif key in ACROSS:
            self._step_to(gantt, _nearest_in_next_row(gantt, bar, ACROSS[key]))
        else:
            is_along_route = modifiers & Modifier.AltModifier
            bars = gantt.data.route(gantt.data.order[bar]) if is_along_route else _bars_in_row_of(gantt, bar)
            place = bars.index(bar) + ALONG[key] if bar in bars else -1
            adds = bool(modifiers & Modifier.ShiftModifier)
            self._step_to(gantt, bars[place] if 0 <= place < len(bars) else None, adds)
        return True

    def _step_to(self, gantt: Gantt, bar: int | None, adds: bool = False) -> None:
        if bar is None:
            return
        group, present = self._chart.canvas.marks.selected_bars, self._chart.canvas.marks.bar
        if bar in group:  # Stepping back takes the last step out again.
            group = [each for each in group if each != present]
        self._select(gantt, bar, [*group, bar] if adds else [])

    def _select(self, gantt: Gantt, bar: int, group: list[int]) -> None:
        self._editor.document.select(*gantt.data.key(bar))
        self._chart.select_group(map(gantt.data.key, group))
        self._editor.told.emit("", False)

    def _first_in_view(self, gantt: Gantt) -> int | None:
        """Of the selected order, if there is one."""
        data, canvas = gantt.data, self._chart.canvas
        is_wanted = (
            data.end > max(canvas.span[0], data.now)
            if canvas.marks.order is None
            else data.order == canvas.marks.order
        )
        bars = np.flatnonzero(is_wanted & (gantt.rows.slot_of >= 0))
        return int(bars[data.start[bars].argmin()]) if len(bars) else None

    def _move(self, gantt: Gantt, key: Qt.Key) -> None:
        data = gantt.data
        bars = sorted(self._chart.canvas.marks.selected_bars, key=data.start.__getitem__)
        machine = int(data.machine[bars[0]])
        queue = waiting_on(data, machine)
        wishes: list[Wish]
        if any(data.state[bar] for bar in bars):
            wishes, refusal = [], tr("Work that has begun or is frozen stays where it is.")
        elif any(data.machine[bar] != machine for bar in bars):
            wishes, refusal = [], tr("Select operations of one machine, or drag them with the mouse.")
        elif key in ACROSS:
            wishes, refusal = (
                wishes_for_machine(data, bars, ACROSS[key]),
                tr("No machine in that direction can do this work."),
            )
        else:
            starts = [data.start[bar] for bar in queue]
            earlier = [start for start in starts if start < data.start[bars[0]]]
            later = [start for start in starts if start > data.start[bars[-1]]]
            if key == Key.Key_Left:
                place = starts.index(earlier[-1]) if earlier else None
            else:
                place = sum(start <= later[0] for start in starts) if later else None
            wishes = [] if place is None else wishes_for_place(data, machine, bars, place)
            refusal = tr("This work is already at that end of the queue.")
        if wishes:
            self._editor.move_all(wishes)
        else:
            self._editor.told.emit(f"{tr(NOT_MOVED)} {refusal}", True)


def _bars_in_row_of(gantt: Gantt, bar: int) -> list[int]:
    """The earliest first."""
    slot_of = gantt.rows.slot_of
    bars = np.flatnonzero((slot_of >= 0) & (gantt.rows.row[slot_of] == gantt.rows.row[slot_of[bar]]))
    return bars[np.argsort(gantt.data.start[bars], kind="stable")].tolist()


def _nearest_in_next_row(gantt: Gantt, bar: int, step: int) -> int | None:
    """Empty rows are passed over."""
    data, slot_of = gantt.data, gantt.rows.slot_of
    rows_away = step * (gantt.rows.row[slot_of] - gantt.rows.row[slot_of[bar]]) * (slot_of >= 0)
    if not (rows_away > 0).any():
        return None
    bars = np.flatnonzero(rows_away == rows_away[rows_away > 0].min())
    middle = (data.start[bar] + data.end[bar]) / 2
    return int(bars[np.maximum(data.start[bars] - middle, middle - data.end[bars]).argmin()])
