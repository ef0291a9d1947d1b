"""What will be planned, in the figures by which a planner can tell that the files were read right."""

from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPlainTextEdit, QWidget

from core.io.importing.applying.apply import Reading
from core.io.importing.overview import Load, loads, overview_of, rows_left_out, worked_time
from core.language import format_number, tr, tr_as, unit_text
from core.model import ShopProblem
from gui.importing.widgets import ListView

_BOLD = 700


class OverviewPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setAccessibleName(tr("What will be planned"))
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.machines = ListView(
            (tr("Machine"), tr_as("hours of work on a machine", "Work"), tr("Time until the last due date"))
        )
        self.machines.setToolTip(
            tr("If several machines can do an operation, each gets an equal share of its time in this list.")
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.text, 7)
        layout.addWidget(self.machines, 6)

    def show_problem(self, reading: Reading, problem: ShopProblem) -> None:
        overview = overview_of(problem)
        lines = [
            tr(
                "Orders: {orders}. Operations: {operations}. Hours of work: {hours}.",
                orders=format_number(overview.orders),
                operations=format_number(overview.operations),
                hours=format_number(overview.hours, ",.1f"),
            ),
            overview.due_dates,
            *filter(None, [rows_left_out(reading)]),
            *overview.route[:1],
            *(f"    {line}" for line in overview.route[1:]),
        ]
        dues = [job.due for job in problem.jobs if job.due is not None]
        has_dues = bool(dues)
        if has_dues and max(dues) <= 0:
            lines.insert(
                2, tr("All due dates are before the start of the plan. Check the start at the bottom right.")
            )
        self.machines.show()
        self.text.clear()
        bold, cursor = QTextCharFormat(), self.text.textCursor()
        bold.setFontWeight(_BOLD)
        if worked := worked_time(reading):
            cursor.insertText(f"{worked}\n", bold)
        cursor.insertText("\n".join(lines), QTextCharFormat())
        self.text.moveCursor(cursor.MoveOperation.Start)
        self.machines.show_rows(
            [(load.machine, _hours(load.hours, ",.1f"), _room(load, has_dues)) for load in loads(problem)]
        )

    def show_waiting(self, reading: Reading) -> None:
        findings = reading.findings
        task = tr("Answer the questions on the right.") if findings.questions else tr("Correct the errors.")
        is_in_doubt = findings.is_open("role", "kind", "sheet", "steps")
        worked = "" if is_in_doubt else worked_time(reading)
        # Translators: {example} shows how the time of one operation is calculated.
        example = tr("So far, times are read like this: {example}", example=worked)
        self.text.setPlainText(f"{task}\n{example}" if worked else task)
        self.machines.show_rows([])
        self.machines.hide()


def _room(load: Load, has_dues: bool) -> str:
    if load.capacity is None:
        return tr("All due dates are past") if has_dues else tr("No due dates")
    if load.capacity <= 0:
        return tr("No time is left")
    percent = format_number(100 * load.hours / load.capacity, ",.0f")
    return tr("{duration} ({percent}% full)", duration=_hours(load.capacity, ",.0f"), percent=percent)


def _hours(hours: float, spec: str) -> str:
    return f"{format_number(hours, spec)} {unit_text('h')}"
