"""What will be planned, in the figures by which a planner can tell that the files were read right."""

from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPlainTextEdit, QWidget

from core.io.importing.applying.apply import Reading
from core.io.importing.overview import Load, loads, overview_of, rows_left_out, worked_time
from core.model import ShopProblem
from gui.importing.widgets import ListView

_BOLD = 700


class OverviewPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setAccessibleName("What will be planned")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.machines = ListView(("Machine", "Work", "Time until the last due date"))
        self.machines.setToolTip("Work that several machines can do is shared evenly among them here.")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.text, 8)
        layout.addWidget(self.machines, 5)

    def show_problem(self, reading: Reading, problem: ShopProblem) -> None:
        overview = overview_of(problem)
        orders, operations, hours = overview.orders, overview.operations, overview.hours
        lines = [
            f"Orders: {orders:,}. Operations: {operations:,}. Hours of work: {hours:,.1f}.",
            overview.due_dates,
            *filter(None, [rows_left_out(reading)]),
            *overview.route[:1],
            *(f"    {line}" for line in overview.route[1:]),
        ]
        dues = [job.due for job in problem.jobs if job.due is not None]
        has_dues = bool(dues)
        if has_dues and max(dues) <= 0:
            lines.insert(2, "All due dates lie before the plan's start. Check the start, below on the right.")
        self.machines.show()
        self.text.clear()
        bold, cursor = QTextCharFormat(), self.text.textCursor()
        bold.setFontWeight(_BOLD)
        if worked := worked_time(reading):
            cursor.insertText(f"{worked}\n", bold)
        cursor.insertText("\n".join(lines), QTextCharFormat())
        self.text.moveCursor(cursor.MoveOperation.Start)
        self.machines.show_rows(
            [(load.machine, f"{load.hours:,.1f} h", _room(load, has_dues)) for load in loads(problem)]
        )

    def show_waiting(self, reading: Reading) -> None:
        findings = reading.findings
        task = "Answer the questions on the right." if findings.questions else "Mend the errors."
        is_in_doubt = findings.is_open("role", "kind", "sheet", "steps")
        worked = "" if is_in_doubt else worked_time(reading)
        self.text.setPlainText(f"{task}\nAs it is read so far: {worked}" if worked else task)
        self.machines.show_rows([])
        self.machines.hide()


def _room(load: Load, has_dues: bool) -> str:
    if load.capacity is None:
        return "None: all are past" if has_dues else "No due dates"
    if load.capacity <= 0:
        return "None is left"
    return f"{load.capacity:,.0f} h ({load.hours / load.capacity:.0%} full)"
