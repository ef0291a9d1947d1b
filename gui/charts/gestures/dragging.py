"""Dragging an operation, or all that are selected: where they would land, and whether they may."""

import math

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, QTimer

from core.language import joined, tr
from core.model.time import SECONDS_PER
from core.solvers.adjust import Refused, Wish
from core.solvers.adjust.effects import needs_repair
from gui.background import Task
from gui.charts.canvas import Canvas
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.marks import Ghost
from gui.charts.facts.describe import bar_title
from gui.charts.gestures.editing import PlanEditor
from gui.charts.gestures.outcome_words import landing_text
from gui.wording import change_text

SNAP_PIXELS = 7
RESTING_MILLISECONDS = 80
ROUND_STEPS = (3600, 1800, 900, 300, 60, 10, 1)


class OperationDragger(QObject):
    def __init__(self, canvas: Canvas, editor: PlanEditor) -> None:
        super().__init__(canvas)
        self._canvas, self._editor = canvas, editor
        self._resting = QTimer(self, singleShot=True, interval=RESTING_MILLISECONDS)
        self._resting.timeout.connect(self._try_out)
        self._trial: Task | None = None

    def begin(self, bar: int, point: QPointF) -> bool:
        gantt = self._canvas.gantt
        assert gantt is not None
        data = gantt.data
        self._gantt, self._bar, self._key = gantt, bar, data.key(bar)
        try:
            self._adjuster = self._editor.adjuster()
            self._adjuster.require_movable(self._key)
        except Refused as refusal:
            text = tr("{operation} cannot be moved.", operation=bar_title(data, bar))
            self._editor.told.emit(f"{text} {refusal}", True)
            return False
        frame, slot = self._canvas.frame(), self._canvas.slot_at(point)
        is_listed = slot is None or self._canvas.listed_bar_at(point) is not None
        slot = int(gantt.rows.slot_of[bar]) if is_listed or slot is None else slot
        self._row, self._lane = int(gantt.rows.row[slot]), int(gantt.rows.lane[slot])
        self._grip = frame.place_at(point.x()) - frame.scale.place(data.start[bar])
        self._alone = is_listed or gantt.options.by_order  # Else the rest of its batch goes with it.
        self._bars = [
            each for each in data.batch(bar) if each == bar or (not self._alone and data.steps[each])
        ]
        selected = self._canvas.marks.selected_bars
        self._others = [each for each in selected if each not in self._bars] if bar in selected else []
        # Only a selection on one machine can go to another.
        is_on_one = all(data.machine[each] == data.machine[bar] for each in self._others)
        self._changes_rows = gantt.options.by_machine and is_on_one
        allowed = (set(self._adjuster.allowed_machines(data.key(each))) for each in self._bars + self._others)
        machines = frozenset(data.machine_index[name] for name in set.intersection(*allowed))
        own_rows = frozenset([self._row, *gantt.rows.row[gantt.rows.slot_of[self._others]].tolist()])
        self._allowed = machines if self._changes_rows else own_rows
        self._editor.repairer.pause()
        self._editor.document.select(*self._key)
        self._editor.told.emit(tr("Drop it on a green row, or press Esc to leave it where it was."), False)
        self._adjuster.prepare(self._key)
        return True

    def move(self, point: QPointF) -> None:
        gantt, data, bar, frame = self._gantt, self._gantt.data, self._bar, self._canvas.frame()
        rows = frame.rows(len(gantt.rows.names))
        row = min(max(frame.row_at(point.y()), rows.start), rows.stop - 1)
        row, machine = (row, row) if self._changes_rows else (self._row, int(data.machine[bar]))
        start = self._snapped(frame.place_at(point.x()) - self._grip, machine, frame)
        if (ghost := self._canvas.marks.ghost) and (ghost.row, ghost.start) == (row, start):
            return
        others = tuple(self._ghost_beside(each, row, start) for each in self._others)
        self._wishes = [Wish(self._key, data.machines[machine], start, self._alone)]
        for other in others:
            name = data.machines[machine if self._changes_rows else data.machine[other.bar]]
            self._wishes.append(Wish(data.key(other.bar), name, int(other.start), self._alone))
        try:
            for wish in self._wishes:
                self._adjuster.require_possible(wish.key, wish.machine, wish.start, wish.alone)
            is_possible, text = True, joined([data.machines[machine], data.moment_text(start)])
        except Refused as refusal:
            is_possible, text = False, str(refusal)
        end = self._end_on(machine, start)
        lane = self._lane if row == self._row else 0
        self._canvas.mark(ghost=Ghost(bar, row, start, end, self._allowed, is_possible, text, lane, others))
        self._resting.start()

    def drop(self) -> None:
        ghost, data = self._canvas.marks.ghost, self._gantt.data
        self.cancel()
        home = (self._row, data.start[self._bar])
        is_current = self._editor.document.result is data.result
        if ghost is not None and is_current and (ghost.row, ghost.start) != home:
            self._editor.move_all(self._wishes)

    def cancel(self) -> None:
        self._resting.stop()
        if self._trial is not None:
            self._trial.wait()
        self._canvas.mark(ghost=None)
        self._editor.told.emit("", False)
        self._editor.repairer.resume()

    def _ghost_beside(self, bar: int, row: int, start: int) -> Ghost:
        """It moves as far across the chart as the bar that is held."""
        data, scale, rows = self._gantt.data, self._gantt.scale, self._gantt.rows
        shift = scale.place(start) - scale.place(data.start[self._bar])
        begin, end = (round(scale.moment(scale.place(edge[bar]) + shift)) for edge in (data.start, data.end))
        row = row if self._changes_rows else int(rows.row[rows.slot_of[bar]])
        return Ghost(bar, row, begin, end, self._allowed, True, "")

    def _try_out(self) -> None:
        """Once the pointer rests, the move is worked out: to show its effect, and for a quick drop."""
        ghost, wishes = self._canvas.marks.ghost, self._wishes
        if self._trial is not None:
            self._resting.start()
        elif ghost is not None and ghost.is_possible:
            self._trial = Task(lambda: (ghost, self._foretold(ghost, wishes)), self._editor.document)
            self._trial.finished.connect(self._show_trial, Qt.ConnectionType.QueuedConnection)
            self._trial.start()

    def _foretold(self, ghost: Ghost, wishes: list[Wish]) -> Ghost:
        adjuster = self._adjuster
        try:
            pushed = adjuster.move_all(wishes)
        except Refused as refusal:
            return ghost._replace(is_possible=False, text=str(refusal))
        landing = landing_text(adjuster.problem, pushed.result, self._key, len(self._bars))
        effect = change_text(adjuster.problem, adjuster.result, pushed.result) or tr("No change to the goal")
        if needs_repair(adjuster.result, pushed):
            # Translators: While a bar is dragged. The effect is such as "Total lateness +2 h".
            effect = tr("{effect} (before the other work is rearranged)", effect=effect)
        return ghost._replace(text=f"{landing}: {effect}")

    def _show_trial(self) -> None:
        trial, self._trial = self._trial, None
        assert trial is not None
        trial.deleteLater()
        tried, foretold = trial.outcome()
        if self._canvas.marks.ghost is tried:
            self._canvas.mark(ghost=foretold)

    def _end_on(self, machine: int, start: int) -> int:
        """The work pauses with the machine and its people."""
        data, lengths = self._gantt.data, []
        for bar in self._bars:
            step = data.steps[bar]
            option = step.operation.option_on(data.machines[machine]) if step else None
            lengths.append(option.seconds_for(step.quantity) if step and option else round(data.work[bar]))
        return data.clock_on(self._bar, machine).end_of(start, max(lengths))

    def _snapped(self, place: float, machine: int, frame: Frame) -> int:
        """To its old start, its earliest start or a neighbour's edge if one is near; else to a round time."""
        data, scale = self._gantt.data, frame.scale
        others = np.setdiff1d(data.on_machine[machine], self._bars + self._others)
        earliest = max(self._adjuster.earliest_start(data.key(bar))[0] for bar in self._bars)
        reach = SNAP_PIXELS * frame.seconds_per_pixel
        if abs(place - scale.place(data.start[self._bar])) <= reach / 2:
            return int(data.start[self._bar])
        past_earliest = place - scale.place(earliest)
        if past_earliest < reach and (earliest <= data.now or past_earliest >= -2 * reach):
            return earliest
        edges = np.concatenate(
            (data.end[others], data.setup_start[others], data.machine_clocks[machine].breaks[:, 1])
        )
        edges = edges[edges >= data.now]
        distances = np.abs(scale.place(edges) - place)
        if distances.min(initial=np.inf) <= reach:
            return int(edges[distances.argmin()])
        step = next((step for step in ROUND_STEPS if step <= reach), 1)
        if data.start_date is None and reach >= SECONDS_PER[data.unit]:
            step = SECONDS_PER[data.unit] * 10 ** math.floor(math.log10(reach / SECONDS_PER[data.unit]))
        return int(scale.opening(np.array([round(scale.moment(place) / step) * step]))[0])
